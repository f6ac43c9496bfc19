package separation

import (
	"slices"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// shared copies a cut that was found under one outage to the outage of the strongest arc on its border, which the plan
// fails by more. Pricing would not find that one, since by then it has repaired the cut.
func (o *Oracle) shared(cut repair.Expanded, plan []float64) (other repair.Expanded, found bool) {
	c := cut.Set.Case
	if !o.parameters.Share || c.LostCount() != 1 || o.p.Outages() != 1 {
		return other, false
	}
	if o.view == nil {
		o.view = o.p.NewView()
	}
	view, lost := o.view.Enter(c.Scenario), c.Lost(0)
	if view.Gain[lost] == 0 || view.Base[lost] >= view.Ample() {
		return other, false
	}
	capacity := func(j int32) float64 { return view.Base[j] + view.Gain[j]*plan[j] }
	place, most := -1, capacity(lost)+o.p.CutTolerance(c.Scenario)
	for i, j := range cut.Arcs {
		if int(j) < o.p.Losable() && capacity(j) > most && view.Base[j] < view.Ample() && !o.p.LeavesOut(c.Scenario, []int32{j}) {
			place, most = i, capacity(j)
		}
	}
	if place < 0 || !o.enters(lost, cut.Set) {
		return other, false
	}
	j := cut.Arcs[place]
	other = repair.Expanded{Cut: new(*cut.Cut), Set: cut.Set, Arcs: slices.Clone(cut.Arcs), Gains: slices.Clone(cut.Gains)}
	other.Set.Case = problem.Outage(c.Scenario, []int32{j})
	other.Arcs[place], other.Gains[place] = lost, view.Gain[lost]
	other.Need += view.Base[j] - view.Base[lost]
	other.Violation += most - capacity(lost)
	other.Key += repair.KeyOf(lost, view.Gain[lost]) - repair.KeyOf(j, view.Gain[j])
	return other, true
}

// enters reports whether an arc can bring flow into a set.
func (o *Oracle) enters(j int32, set dual.Cut) bool {
	ends, feeds := 0, false
	for v := range set.All() {
		if v == o.p.Tail(int(j)) || v == o.p.Head(int(j)) {
			ends++
			feeds = o.p.Feeds(j, v)
		}
	}
	return ends == 1 && feeds
}
