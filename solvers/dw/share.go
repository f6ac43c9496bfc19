package dw

import (
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// share copies a cut that was found under one outage to the outage of the strongest arc on its border, which the plan
// fails by more. Pricing would not find that one, since by then it has repaired the cut.
func (m *master) share(cut repair.Expanded) {
	c := cut.Set.Case
	if !m.steps.has(shareStep) || c.LostCount() != 1 || m.p.Outages() != 1 {
		return
	}
	if m.view == nil {
		m.view = m.p.NewView()
	}
	view, plan, lost := m.view.Enter(c.Scenario), m.plan(), c.Lost(0)
	if view.Gain[lost] == 0 || view.Base[lost] >= view.Ample() {
		return
	}
	capacity := func(j int32) float64 { return view.Base[j] + view.Gain[j]*plan[j] }
	place, most := -1, capacity(lost)+m.p.CutTolerance(c.Scenario)
	for i, j := range cut.Arcs {
		if int(j) < m.p.Losable() && capacity(j) > most && view.Base[j] < view.Ample() && !m.p.LeavesOut(c.Scenario, []int32{j}) {
			place, most = i, capacity(j)
		}
	}
	if place < 0 || !m.enters(lost, cut.Set) {
		return
	}
	j := cut.Arcs[place]
	other := repair.Expanded{Cut: new(*cut.Cut), Set: cut.Set, Arcs: slices.Clone(cut.Arcs), Gains: slices.Clone(cut.Gains)}
	other.Set.Case = problem.Outage(c.Scenario, []int32{j})
	other.Arcs[place], other.Gains[place] = lost, view.Gain[lost]
	other.Need += view.Base[j] - view.Base[lost]
	other.Violation += most - capacity(lost)
	other.Key += repair.KeyOf(lost, view.Gain[lost]) - repair.KeyOf(j, view.Gain[j])
	if m.wants(other.Cut) && m.add(other) {
		m.taken = append(m.taken, other.Set)
		m.shared = append(m.shared, other.Set.Case)
	}
}

// enters reports whether an arc can bring flow into a set.
func (m *master) enters(j int32, set problem.Cut) bool {
	ends, feeds := 0, false
	for v := range set.All() {
		if v == m.p.Tail(int(j)) || v == m.p.Head(int(j)) {
			ends++
			feeds = m.p.Feeds(j, v)
		}
	}
	return ends == 1 && feeds
}
