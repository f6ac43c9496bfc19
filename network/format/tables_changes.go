package format

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/limits"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
	"netsynth/network"
)

// A target is an arc, or a producer by its node.
type target struct {
	supply bool
	index  int
}

type changeKey struct {
	target
	owner       int // a scenario, or a contingency
	contingency bool
}

// change returns a scenario's entry for a target, which it starts from the nominal values. The pointer
// holds until the next call.
func (p *tablesParser) change(k int, t target) *network.Change {
	list := &p.in.Scenarios[k].Arcs
	var nominal *network.Capacity
	if t.supply {
		list, nominal = &p.in.Scenarios[k].Supply, p.in.Nodes[t.index].Supply
	} else {
		nominal = &p.in.Arcs[t.index].Capacity
	}
	key := changeKey{target: t, owner: k}
	if _, listed := p.places[key]; !listed {
		p.places[key] = len(*list)
		*list = append(*list, network.Change{Index: t.index, Base: nominal.Base, Gain: nominal.Gain})
	}
	return &(*list)[p.places[key]]
}

func (p *tablesParser) requireProducer(i int) error {
	if p.in.Nodes[i].Supply == nil {
		return fmt.Errorf("node %q is not a producer: give it a supply_base in nodes.csv", shorten(p.in.Nodes[i].ID))
	}
	return nil
}

// A heading finds the ids in a header, which may be in another letter case if that is unambiguous.
type heading struct {
	ids    index
	folded map[string][]int
}

func newHeading(ids index) heading {
	h := heading{ids, map[string][]int{}}
	for id, i := range ids {
		h.folded[strings.ToLower(id)] = append(h.folded[strings.ToLower(id)], i)
	}
	return h
}

func (h heading) find(cell string) (int, bool) {
	id := sheet.Name(cell)
	if i, known := h.ids[id]; known {
		return i, true
	}
	if alike := h.folded[strings.ToLower(id)]; len(alike) == 1 {
		return alike[0], true
	}
	return 0, false
}

// isHeader takes a line with a known id after its first cell, or the start of a table of nothing but
// scenarios. A title has no such id, and fewer cells than a header with a slip in it.
func (h heading) isHeader(cells []string) bool {
	filled := 0
	for _, cell := range cells[1:] {
		if _, known := h.find(cell); known {
			return true
		} else if cell != "" {
			filled++
		}
	}
	return filled > 1 || sheet.Key(cells[0]) == "scenario" || (filled == 1 && !strings.Contains(cells[0]+cells[1], " "))
}

// readWide reads a table with a row for each scenario, and a column for each node or arc that varies.
func (p *tablesParser) readWide(table string, t *text.File) error {
	subject, value, _ := strings.Cut(strings.TrimSuffix(table, ".csv"), "_")
	kind, h := "node", newHeading(p.nodes)
	if subject == "arc" {
		kind, h = "arc", newHeading(p.arcs)
	}
	s, err := sheet.Parse(t, "the scenarios' column and then "+kind+"s' ids", h.isHeader)
	if err != nil {
		return err
	}
	idColumn, header := 0, s.Header.Cells
	if len(header) > 1 && sheet.IsIndex(header[0]) {
		// Row numbers come first if the next column is no node's or arc's, nor nearly so.
		if _, known := h.find(header[1]); !known && (sheet.Key(header[1]) == "scenario" || suggest.Hint(header[1], maps.Keys(h.ids)) == "") {
			idColumn = 1
		}
	}
	if _, known := h.find(header[idColumn]); known && !slices.Contains([]string{"scenario", "id"}, sheet.Key(header[idColumn])) {
		return s.Errorf(s.Header, `the first column must name the scenarios, but %q is a %s: add that column, or head it "scenario"`, header[idColumn], kind)
	}
	var columns, indices []int
	taken := map[int]bool{}
	for column := idColumn + 1; column < len(header); column++ {
		i, known := h.find(header[column])
		switch {
		case !known:
			_, err = h.ids.find(kind, header[column])
		case taken[i]:
			err = fmt.Errorf("there are two columns for %q", shorten(header[column]))
		case subject == "supply":
			err = p.requireProducer(i)
		}
		if err != nil {
			return s.Errorf(s.Header, "%w", err)
		}
		columns, indices, taken[i] = append(columns, column), append(indices, i), true
	}
	if err := s.LearnNumerals(columns); err != nil {
		return err
	}
	listed := map[int]int{}
	for _, row := range s.Rows {
		k, err := p.scenario(sheet.Name(row.Cells[idColumn]))
		if err == nil && listed[k] > 0 {
			err = fmt.Errorf("scenario %q is on line %d too", shorten(p.in.Scenarios[k].ID), listed[k])
		}
		listed[k] = row.Line
		for n := 0; n < len(columns) && err == nil; n++ {
			err = p.setValue(s, row.Cells[columns[n]], k, subject, value, indices[n])
			if err != nil {
				err = fmt.Errorf("column %q: %w", shorten(header[columns[n]]), err)
			}
		}
		if err != nil {
			return s.Errorf(row, "%w", err)
		}
	}
	return nil
}

func (p *tablesParser) setValue(s *sheet.Sheet, cell string, k int, subject, value string, i int) error {
	numeral, err := s.Numeral(cell)
	if numeral == "" {
		return err
	}
	v, err := parseNumber(cmp.Or(value, subject), numeral)
	if value != "base" {
		err = cmp.Or(err, limits.Amount(cmp.Or(value, subject), v))
	}
	switch value {
	case "base":
		p.change(k, target{subject == "supply", i}).Base = v
	case "gain":
		p.change(k, target{subject == "supply", i}).Gain = v
	default:
		p.in.Scenarios[k].Demand = append(p.in.Scenarios[k].Demand, network.Demand{Node: i, Value: v})
	}
	return err
}

// changesLayout is for tables with a row for each change.
func changesLayout(owner string) layout {
	return layout{required: []string{owner}, known: []string{owner, "arc", "supply", "base", "gain"}, numeric: []string{"base", "gain"}}
}

func (p *tablesParser) target(r *record) (target, error) {
	arc, supply := r.text("arc"), r.text("supply")
	if (arc == "") == (supply == "") {
		return target{}, errors.New("the row must name either an arc or a supply")
	}
	if arc != "" {
		j, err := p.arcs.find("arc", arc)
		return target{false, j}, err
	}
	i, err := p.nodes.find("node", supply)
	if err != nil {
		return target{}, err
	}
	return target{true, i}, p.requireProducer(i)
}

func (p *tablesParser) addChange(r *record) error {
	k, scenarioErr := p.scenario(r.text("scenario"))
	t, err := p.target(r)
	if err := cmp.Or(scenarioErr, err); err != nil {
		return err
	}
	if _, listed := p.places[changeKey{target: t, owner: k}]; listed {
		return errors.New("the scenario changes this already")
	}
	c := p.change(k, t)
	r.fill("base", &c.Base)
	r.fill("gain", &c.Gain)
	return nil
}

// keep in place of a contingency's base or gain leaves the scenario's.
const keep = "keep"

func (p *tablesParser) addOverride(r *record) error {
	id := r.text("id")
	if id == "" {
		return errors.New("the row has no id")
	}
	if _, known := p.contingencies[id]; !known {
		p.in.Contingencies = append(p.in.Contingencies, network.Contingency{ID: id})
		r.fail(p.contingencies.add("contingency", id, limits.Scenarios))
	}
	if r.text("arc")+r.text("supply") == "" && r.text("base") == keep { // a contingency that changes nothing
		return nil
	}
	t, err := p.target(r)
	key := changeKey{t, p.contingencies[id], true}
	if _, listed := p.places[key]; err != nil || listed {
		return cmp.Or(err, errors.New("the contingency changes this already"))
	}
	p.places[key] = 0
	value := func(column string) *float64 {
		if strings.EqualFold(r.text(column), keep) {
			return nil
		}
		v := 0.0
		r.fill(column, &v)
		return &v
	}
	c, o := &p.in.Contingencies[key.owner], network.Override{Index: t.index, Base: value("base"), Gain: value("gain")}
	if t.supply {
		c.Supply = append(c.Supply, o)
	} else {
		c.Arcs = append(c.Arcs, o)
	}
	return nil
}
