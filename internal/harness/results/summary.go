package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"netsynth/internal/files/table"
	"netsynth/network"
)

func (s *Section) summary(base string) *table.Table {
	t := &table.Table{Title: "summary", Joined: []int{4}}
	t.Header = []string{"contender", "finished", "fastest on", "geometric mean ÷ " + base, "95% interval", "geometric mean time"}
	inexact := s.Gap() > 0
	if inexact {
		t.Header = append(t.Header, "largest gap", "dearest plan")
	}
	common := FinishedByAll(s.Cases, s.Contenders...)
	for _, name := range s.Contenders {
		r := s.standingOf(name)
		row := append([]string{name, fmt.Sprintf("%d of %d", r.finished, len(s.Cases)), strconv.Itoa(r.wins)}, s.means(common, name, base)...)
		if inexact {
			row = append(row, share(r.gap), share(r.excess))
		}
		if len(s.Contenders) == 1 {
			row = slices.Delete(row, 2, 5)
		}
		t.Add(row...)
	}
	if len(s.Contenders) == 1 {
		t.Header = slices.Delete(t.Header, 2, 5)
	}
	t.Notes = []string{Coverage(s.Cases, s.Contenders...) + " Their intervals are over those cases."}
	if s.PoolSeeds && len(s.shapes(common)) > 1 {
		t.Notes[0] += " The seeds of one shape count as one."
	}
	if inexact {
		t.Notes = append(t.Notes, `The gap is what a run left unproved. "Dearest plan" is how much more its plan cost, at worst, than the cheapest found.`)
	}
	return t
}

func share(part float64) string {
	if part <= 2*exactGap {
		return "0%"
	}
	return table.Percent(part)
}

func (s *Section) means(cases []*Case, name, base string) []string {
	if len(cases) == 0 {
		return []string{"-", "-", "-"}
	}
	mean := s.MeanRatio(cases, name, base)
	return []string{table.Ratio(mean.Value), mean.Interval(table.Figure), table.Seconds(s.meanTime(cases, name).Value)}
}

// A standing is over the cases that a contender finished.
type standing struct {
	finished, wins int
	gap, excess    float64
}

func (s *Section) standingOf(name string) (r standing) {
	for _, c := range s.Cases {
		cell := c.Cells[name]
		if !cell.Finished() {
			continue
		}
		r.finished++
		if cell.Seconds() == c.Fastest() {
			r.wins++
		}
		r.gap = max(r.gap, cell.Gap())
		least := c.leastCost()
		for _, run := range cell.Runs {
			if cost, has := run.Values["cost"]; has && cost > least {
				r.excess = max(r.excess, (cost-least)/network.CostScale(least-run.Values["constant"], run.Values["constant"]))
			}
		}
	}
	return r
}

func (c *Case) leastCost() float64 {
	least := math.Inf(1)
	for _, cell := range c.Cells {
		if costs := cell.Sample("cost").Values; cell.Finished() && len(costs) > 0 {
			least = min(least, costs[0])
		}
	}
	return least
}
