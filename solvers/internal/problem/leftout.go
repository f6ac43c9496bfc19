package problem

import "slices"

// LeavingOut returns the problem without some cases, in place of any that it left out.
func (p *Problem) LeavingOut(l LeftOut) *Problem {
	q := *p
	q.leftOut = l
	return &q
}

// LeavesOut reports whether losing some arcs in scenario k, in any order, is left out.
func (p *Problem) LeavesOut(k int, lost []int32) bool { return p.leftOut.Covers(k, lost) }

// LeftOut holds the outage cases that no plan can serve. Losing more arcs never helps, so it keeps
// only the smallest sets. The zero value is empty.
type LeftOut struct {
	Proofs []Bottleneck
	byLast map[[2]int32][]int // by scenario and last lost arc: places in Proofs
}

// add takes the proof for a case.
func (l *LeftOut) add(b Bottleneck) {
	if l.byLast == nil {
		l.byLast = map[[2]int32][]int{}
	}
	key := [2]int32{int32(b.Scenario), b.Lost(b.LostCount() - 1)}
	l.byLast[key] = append(l.byLast[key], len(l.Proofs))
	l.Proofs = append(l.Proofs, b)
}

// Covers reports whether losing some arcs, in any order, is left out.
func (l *LeftOut) Covers(k int, lost []int32) bool {
	for _, last := range lost {
		for _, at := range l.byLast[[2]int32{int32(k), last}] {
			if l.Proofs[at].within(lost) {
				return true
			}
		}
	}
	return false
}

func (c Case) within(lost []int32) bool {
	for i := range c.LostCount() {
		if !slices.Contains(lost, c.Lost(i)) {
			return false
		}
	}
	return true
}

// Smallest returns the set of the given proofs, in order, without those that others cover.
func Smallest(proofs []Bottleneck) LeftOut {
	slices.SortStableFunc(proofs, func(a, b Bottleneck) int { return a.Compare(b.Case) })
	var l LeftOut
	var lost []int32
	for _, b := range proofs {
		lost = lost[:0]
		for i := range b.LostCount() {
			lost = append(lost, b.Lost(i))
		}
		if !l.Covers(b.Scenario, lost) {
			l.add(b)
		}
	}
	return l
}
