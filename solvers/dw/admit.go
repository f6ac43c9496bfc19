package dw

import (
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
)

// take adds the best of a round's cuts, and returns them.
func (m *master) take(found *separation.Result) []problem.Cut {
	m.taken = m.taken[:0]
	found.Take(m.wants, max(m.leastEntries, min(m.roundEntries, m.heldEntries-m.entries)), func(cut repair.Expanded) {
		if m.add(cut) {
			m.taken = append(m.taken, cut.Set)
		}
	})
	m.added += len(m.taken)
	return m.taken
}

// wants a cut that the plan violates. One that the master has is never taken again, so that rounding
// cannot make the method loop.
func (m *master) wants(cut *repair.Cut) bool {
	allowed := m.p.CutTolerance(cut.Scenario)
	held, present := m.needs[cut.Key]
	return cut.Violation > 2*allowed && (!present || cut.Need > held+allowed)
}
