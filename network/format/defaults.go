package format

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"netsynth/internal/files/caveats"
	"netsynth/network"
)

// A costColumn watches for an empty cell among costs. Its default of 1 is seldom meant, and makes the link nearly free.
type costColumn struct {
	filled bool
	holes  []int // links that could be invested in
}

func (c *costColumn) see(r *record, column string, link int, capacity network.Capacity) {
	if r.number(column) != nil {
		c.filled = true
	} else if capacity.Gain > 0 && capacity.Limit > 0 {
		c.holes = append(c.holes, link)
	}
}

// warnings are about defaults that probably stand where a value was meant.
func (b *builder) warnings() (notes []string) {
	arc := func(j int) string { return b.in.Arcs[j].ID }
	node := func(i int) string { return b.in.Nodes[i].ID }
	if b.arcCosts.filled && len(b.arcCosts.holes) > 0 {
		notes = append(notes, "Warning: other arcs have a cost, but it is missing, and so 1, for "+someOf(b.arcCosts.holes, arc))
	}
	if b.supplyCosts.filled && len(b.supplyCosts.holes) > 0 {
		notes = append(notes, "Warning: other producers have a supply_cost, but it is missing, and so 1, for "+someOf(b.supplyCosts.holes, node))
	}
	if len(b.zeroSupplies) > 0 {
		notes = append(notes, fmt.Sprintf("Warning: a supply_base of 0 makes a producer that can be expanded at cost 1, of %s; "+
			"for a node that produces nothing, leave the cell empty", someOf(b.zeroSupplies, node)))
	}
	if b.gapGroup != "" {
		notes = append(notes, fmt.Sprintf("Warning: the arcs whose risk_group is %q are lost together; for an arc in no group, leave the cell empty", b.gapGroup))
	}
	return append(notes, b.twinScenarios()...)
}

// twinScenarios warns of ids that a reader would take for one. Any row may start a scenario, so a slip splits one in two.
func (b *builder) twinScenarios() []string {
	first := map[string]string{}
	for _, s := range b.in.Scenarios {
		key := strings.ToLower(norm.NFKC.String(s.ID))
		if twin, seen := first[key]; seen {
			return []string{fmt.Sprintf("Warning: %+q and %+q %s", shorten(twin), shorten(s.ID), caveats.TwinScenarios)}
		}
		first[key] = s.ID
	}
	return nil
}

func someOf(items []int, id func(int) string) string {
	const named = 5
	var names []string
	for _, i := range items[:min(named, len(items))] {
		names = append(names, fmt.Sprintf("%q", shorten(id(i))))
	}
	if len(items) > named {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(items)-named)
	}
	return strings.Join(names, ", ")
}

// weightWarnings are about scenarios without a weight among those with one. Beside thousands of hours, their 1 counts for nothing.
func (p *tablesParser) weightWarnings() (notes []string) {
	var blank, unlisted []int
	for k, s := range p.in.Scenarios {
		if k >= p.weighed {
			unlisted = append(unlisted, k)
		} else if s.Weight == nil {
			blank = append(blank, k)
		}
	}
	id := func(k int) string { return p.in.Scenarios[k].ID }
	if 0 < len(blank) && len(blank) < p.weighed {
		notes = append(notes, "Warning: "+caveats.BlankWeights+", and so 1, for "+someOf(blank, id))
	}
	if p.weighed > 0 && len(unlisted) > 0 {
		notes = append(notes, fmt.Sprintf("Warning: scenarios.csv lacks %s, so each has the weight 1", someOf(unlisted, id)))
	}
	return notes
}
