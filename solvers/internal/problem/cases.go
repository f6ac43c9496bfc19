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

// CaseOf undoes Public.
func CaseOf(public network.Case) Case {
	lost := make([]int32, len(public.Lost))
	for i, j := range public.Lost {
		lost[i] = int32(j)
	}
	c := Outage(public.Scenario, lost)
	c.Contingency = public.Contingency
	return c
}

// LostCount is the number of lost arcs.
func (c Case) LostCount() int { return len(c.lost) / 4 }

// Lost returns the i-th lost arc.
func (c Case) Lost(i int) int32 { return int32(binary.BigEndian.Uint32([]byte(c.lost[4*i:][:4]))) }

// Loses reports whether an arc is among the lost.
func (c Case) Loses(j int32) bool {
	for i := range c.LostCount() {
		if c.Lost(i) == j {
			return true
		}
	}
	return false
}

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
func (p *Problem) HasEvents() bool { return p.Outages() > 0 || len(p.data.Contingencies) > 0 }

// Contingencies returns the number of contingencies.
func (p *Problem) Contingencies() int { return len(p.data.Contingencies) }

// Outages returns the most arcs that one case loses.
func (p *Problem) Outages() int { return min(p.instance.Outages, len(p.instance.Arcs)) }

// Cases counts all cases, those left out included.
func (p *Problem) Cases() float64 { return p.instance.CaseCount() }

// Losable is the number of arcs that an outage can take: all but the producers', which come last.
func (p *Problem) Losable() int { return len(p.instance.Arcs) }

// Changes counts the numbers that all scenarios hold.
func (p *Problem) Changes() (count int) {
	for k := range p.data.Scenarios {
		count += len(p.data.Scenarios[k].Changes) + len(p.data.Scenarios[k].Demands)
	}
	return count
}

// IsEvent reports whether a case is more than its scenario.
func (c Case) IsEvent() bool { return c.Contingency > 0 || c.lost != "" }

// EachOutage visits a scenario's that are not left out.
func (p *Problem) EachOutage(k int, visit func(Case)) {
	var more func(lost []int32, first int32)
	more = func(lost []int32, first int32) {
		for j := first; len(lost) < p.Outages() && int(j) < p.Losable(); j++ {
			if lost := append(lost, j); !p.LeavesOut(k, lost) {
				visit(Outage(k, lost))
				more(lost, j+1)
			}
		}
	}
	more(make([]int32, 0, p.Outages()), 0)
}
