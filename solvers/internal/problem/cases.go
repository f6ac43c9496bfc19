package problem

import (
	"cmp"
	"encoding/binary"
	"slices"

	"netsynth/network"
)

// A Case is a scenario, alone or with one event. Unlike a network.Case it can be a map's key.
type Case struct {
	Scenario    int
	Contingency int    // its index plus one, or 0 for none
	lost        string // the lost arcs in ascending order, four bytes each
}

// Outage returns the case of a scenario with some arcs lost, which may be in any order.
func Outage(k int, lost []int32) Case {
	var arcs [8]int32
	var text [4 * len(arcs)]byte // both stay on the stack
	sorted, packed := append(arcs[:0], lost...), text[:0]
	slices.Sort(sorted)
	for _, j := range sorted {
		packed = binary.BigEndian.AppendUint32(packed, uint32(j))
	}
	return Case{Scenario: k, lost: string(packed)}
}

// LostCount is the number of lost arcs.
func (c Case) LostCount() int { return len(c.lost) / 4 }

// Lost returns the i-th lost arc.
func (c Case) Lost(i int) int32 { return int32(binary.BigEndian.Uint32([]byte(c.lost[4*i:][:4]))) }

// Compare orders cases by scenario, and then as an expanded instance lists them.
func (c Case) Compare(d Case) int {
	return cmp.Or(c.Scenario-d.Scenario, len(c.lost)-len(d.lost), cmp.Compare(c.lost, d.lost), c.Contingency-d.Contingency)
}

// Public returns the case in the instance's terms.
func (c Case) Public() network.Case {
	public := network.Case{Scenario: c.Scenario, Contingency: c.Contingency}
	for i := range c.LostCount() {
		public.Lost = append(public.Lost, int(c.Lost(i)))
	}
	return public
}

// HasEvents reports whether there are cases besides the scenarios.
func (p *Problem) HasEvents() bool { return p.Outages > 0 || len(p.Contingencies) > 0 }

// Cases counts all cases, those left out included.
func (p *Problem) Cases() float64 { return p.instance.CaseCount() }

// Losable is the number of arcs that an outage can take: all but the producers', which come last.
func (p *Problem) Losable() int { return len(p.instance.Arcs) }

// LeftOut holds the outage cases that no plan can serve. Losing more arcs never helps, so it keeps
// only the smallest sets. The zero value is empty.
type LeftOut struct {
	Proofs []Bottleneck
	byLast map[[2]int32][]int // by scenario and last lost arc: places in Proofs
}

// Add takes the proof for a case.
func (l *LeftOut) Add(b Bottleneck) {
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
			l.Add(b)
		}
	}
	return l
}
