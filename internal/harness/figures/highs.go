package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

// fastest returns the fastest of some contenders. If none finished, it has no name, and is the one that
// was given least time.
func fastest(c *results.Case, among func(name string) bool) (name string, best *results.Cell) {
	for _, other := range slices.Sorted(maps.Keys(c.Cells)) {
		switch cell := c.Cells[other]; {
		case !among(other):
		case cell.Finished() && (name == "" || cell.Seconds() < best.Seconds()):
			name, best = other, cell
		case name == "" && (best == nil || cell.Limit() < best.Limit()):
			best = cell
		}
	}
	return name, best
}

func isHiGHS(name string) bool { return strings.HasPrefix(name, "highs-") }

// atLeast is a cell's time, or what that is known to exceed.
func atLeast(cell *results.Cell) float64 {
	if cell.Finished() {
		return cell.Seconds()
	}
	return cell.Limit()
}

// lead is how many times faster than HiGHS auto was. After a time-out it is a bound.
func lead(c *results.Case) float64 {
	_, rival := fastest(c, isHiGHS)
	return atLeast(rival) / atLeast(c.Cells["auto"])
}

func timeText(cell *results.Cell) string { return strings.TrimPrefix(cell.Text(), "timeout ") }

func raceRow(c *results.Case, ours ...string) []string {
	method, rival := fastest(c, isHiGHS)
	row := []string{instanceName(c), timeText(rival), cmp.Or(strings.TrimPrefix(method, "highs-"), "none"), timeText(c.Cells["auto"])}
	for _, name := range ours {
		row = append(row, results.Ratio(rival, c.Cells[name]))
	}
	return row
}

var raceHeader = []string{"instance", "HiGHS", "by", "auto", "speed-up"}

func raceTable(s *results.Section) *table.Table {
	t := &table.Table{Header: append(slices.Clone(raceHeader), "on one thread", "of dw")}
	for _, c := range s.Cases {
		t.Add(raceRow(c, "auto", "auto threads=1", "dw")...)
	}
	t.Notes = []string{fmt.Sprintf("The geometric mean is %s with few scenarios, and %s with many.", meanLead(inGroup(s.Cases, "few")), meanLead(inGroup(s.Cases, "many")))}
	return t
}

func fewTable(s *results.Section) *table.Table {
	t := &table.Table{Header: append(slices.Clone(raceHeader), "of dw")}
	for _, c := range s.Cases {
		t.Add(raceRow(c, "auto", "dw")...)
	}
	t.Add("geometric mean", "", "", "", meanLead(s.Cases), "")
	return t
}

// meanLead is auto's, which must have finished every case.
func meanLead(cases []*results.Case) string {
	var leads []float64
	mark := ""
	for _, c := range cases {
		if !c.Cells["auto"].Finished() {
			return "-"
		}
		if method, _ := fastest(c, isHiGHS); method == "" {
			mark = "> "
		}
		leads = append(leads, lead(c))
	}
	return mark + table.Ratio(results.GeometricMean(leads).Value)
}

func byLead(a, b *results.Case) int { return cmp.Compare(lead(a), lead(b)) }

func plantedTable(s *results.Section) *table.Table {
	t := &table.Table{Header: raceHeader}
	for _, c := range s.Cases {
		row := raceRow(c, "auto")
		row[0] += " seed=" + c.Value("seed")
		t.Add(row...)
	}
	t.Add("geometric mean", "", "", "", meanLead(s.Cases))
	return t
}

func inGroup(cases []*results.Case, group string) []*results.Case {
	return slices.DeleteFunc(slices.Clone(cases), func(c *results.Case) bool { return c.Value("group") != group })
}

// decided are the cases that a HiGHS method finished, worst for auto first.
func decided(cases []*results.Case) []*results.Case {
	cases = slices.DeleteFunc(slices.Clone(cases), func(c *results.Case) bool {
		method, _ := fastest(c, isHiGHS)
		return method == ""
	})
	slices.SortStableFunc(cases, byLead)
	return cases
}

func huntTable(s *results.Section) *table.Table {
	const shown, near = 5, 1.5
	t := &table.Table{Header: raceHeader}
	worst := decided(s.Cases)
	for _, c := range worst[:min(shown, len(worst))] {
		t.Add(raceRow(c, "auto")...)
	}
	misjudged, regret, regretted := 0, 0.0, ""
	for _, c := range s.Cases {
		if !c.Cells["auto"].Finished() {
			continue
		}
		name, best := fastest(c, func(name string) bool { return !isHiGHS(name) })
		ratio := c.Cells["auto"].Seconds() / best.Seconds()
		if ratio > near {
			misjudged++
		}
		if ratio > regret {
			regret, regretted = ratio, name+" on "+instanceName(c)
		}
	}
	t.Notes = []string{
		tally(s.Cases),
		fmt.Sprintf("On %d, auto took over %g times as long as our best method; at most, %s as long as %s.", misjudged, near, table.Ratio(regret), regretted),
	}
	return t
}

// tally counts apart the instances that nobody finished, which say nothing of either side.
func tally(cases []*results.Case) string {
	wins, losses := 0, 0
	for _, c := range cases {
		method, _ := fastest(c, isHiGHS)
		switch {
		case c.Cells["auto"].Finished() && lead(c) > 1:
			wins++
		case method != "":
			losses++
		}
	}
	return fmt.Sprintf("Of %d instances, auto is faster on %d and HiGHS on %d; on the other %d, neither finished.", len(cases), wins, losses, len(cases)-wins-losses)
}

func worstCase(sections ...*results.Section) string {
	var cases []*results.Case
	for _, s := range sections {
		cases = append(cases, s.Cases...)
	}
	c := decided(cases)[0]
	method, rival := fastest(c, isHiGHS)
	return fmt.Sprintf("%s\nIts worst is `%s`, where it takes %s and `%s` %s: a speed-up of %s.",
		tally(cases), instanceName(c), timeText(c.Cells["auto"]), method, timeText(rival), results.Ratio(rival, c.Cells["auto"]))
}
