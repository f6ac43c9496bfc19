package format

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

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
	return append(notes, b.twinScenarios()...)
}

// twinScenarios warns of ids that a reader would take for one. Any row may start a scenario, so a slip splits one in two.
func (b *builder) twinScenarios() []string {
	first := map[string]string{}
	for _, s := range b.in.Scenarios {
		key := strings.ToLower(norm.NFKC.String(s.ID))
		if twin, seen := first[key]; seen {
			return []string{fmt.Sprintf("Warning: %+q and %+q are spelt differently, and so are two scenarios", shorten(twin), shorten(s.ID))}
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
