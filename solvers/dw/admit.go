package dw

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// The master holds its cuts written out, at up to 32 bytes for an arc and 4 for a node. These bound
// the arcs of all columns and of one round's, with nodes counted by their share of that memory.
const (
	heldEntries   = 24 << 20
	roundEntries  = 4 << 20
	leastEntries  = roundEntries / 16 // a full master still takes some, and so moves on and drops others
	nodesPerEntry = 16
)

func entriesOf(cut *repair.Cut) int { return cut.Length + cut.Size()/nodesPerEntry }

// take adds the best of a round's cuts, and returns them.
func (m *master) take(found []*repair.Cuts) []problem.Cut {
	candidates := m.strongest(found)
	m.withinBudget(candidates)
	m.taken = m.taken[:0]
	for _, cuts := range found {
		cuts.Expand(func(cut repair.Expanded) {
			if m.add(cut) {
				m.taken = append(m.taken, cut.Set)
			}
		})
	}
	m.added += len(m.taken)
	return m.taken
}

// strongest leaves chosen only the cuts that the plan violates, and of those with the same arcs and
// gains the one that needs most. A cut that the master has is never taken again, so that rounding
// cannot make the method loop.
func (m *master) strongest(found []*repair.Cuts) (candidates []*repair.Cut) {
	places := map[uint64]int{}
	for _, cuts := range found {
		for i := range cuts.List {
			cut := &cuts.List[i]
			tolerance := m.tolerance(cut.Scenario)
			held, present := m.needs[cut.Key]
			cut.Chosen = cut.Violation > 2*tolerance && (!present || cut.Need > held+tolerance)
			if !cut.Chosen {
				continue
			}
			at, rivalled := places[cut.Key]
			switch {
			case !rivalled:
				places[cut.Key] = len(candidates)
				candidates = append(candidates, cut)
			case cut.Need > candidates[at].Need:
				candidates[at].Chosen = false
				candidates[at] = cut
			default:
				cut.Chosen = false
			}
		}
	}
	return candidates
}

// withinBudget prefers the cuts that are farthest from the plan for the memory that they take.
func (m *master) withinBudget(candidates []*repair.Cut) {
	budget, wanted := max(leastEntries, min(roundEntries, heldEntries-m.entries)), 0
	for _, cut := range candidates {
		wanted += entriesOf(cut)
	}
	if wanted <= budget {
		return
	}
	worth := func(cut *repair.Cut) float64 {
		return cut.Violation / math.Sqrt(float64(cut.Length)) / float64(entriesOf(cut))
	}
	slices.SortStableFunc(candidates, func(a, b *repair.Cut) int { return cmp.Compare(worth(b), worth(a)) })
	for _, cut := range candidates {
		cut.Chosen = budget > 0
		budget -= entriesOf(cut)
	}
}
