package trusted

import (
	"fmt"
	"math"

	"netsynth/network"
)

// A Shortage is what a bottleneck needs in one case, and the most that any investment can provide. Each is right to a
// few parts in 1e16.
type Shortage struct {
	Need, Most float64
	Stuck      bool // it is of one link, which needs a capacity of zero, and not of a set
	Limited    bool // more investment, were it allowed, would provide more

	at   network.Case
	size float64
}

func (s Shortage) check() error {
	if s.Need-s.Most > (LeastShortage+2*allowance)*s.size {
		return nil
	}
	return fmt.Errorf("the bottleneck is none, or only rounding: it needs %g, and investment can provide %g", s.Need, s.Most)
}

// CheckInfeasible takes as a proof no case that would be left out.
func (m *Model) CheckInfeasible(s Shortage) error {
	switch id := m.In.CaseID(s.at); {
	case len(s.at.Lost) > 0:
		return fmt.Errorf("the case %q is an outage: if no plan can serve it, it is left out", id)
	case m.mayLeaveOut(s.at):
		return fmt.Errorf("the case %q is a contingency: with --leave-out, if no plan can serve it, it is left out", id)
	}
	return s.check()
}

// A Set is some nodes in one scenario, with their firm demand and the most that can enter them. It changes a node at a time,
// so that thousands of large sets that are much alike take little time.
type Set struct {
	state      *State
	scenario   int
	limits     []float64
	inside     []bool
	need, most Sum
	limited    int // of the links that enter it, those with a gain
}

// NewSet is empty, and in the first scenario.
func (m *Model) NewSet() *Set {
	return &Set{state: m.NewState(), limits: m.Limits(), inside: make([]bool, m.Source+1)}
}

// MoveTo empties the set, and takes it to a scenario.
func (s *Set) MoveTo(scenario int) {
	clear(s.inside)
	s.scenario, s.need, s.most, s.limited = scenario, s.need[:0], s.most[:0], 0
}

// Toggle puts a node in, or takes it out.
func (s *Set) Toggle(v int32) {
	m := s.state
	m.Enter(network.Case{Scenario: s.scenario})
	links := m.LinkOf[m.First[v]:m.First[v+1]]
	for _, j := range links {
		s.count(int(j), m.Base[j], m.Gain[j], -1)
	}
	s.inside[v] = !s.inside[v]
	for _, j := range links {
		s.count(int(j), m.Base[j], m.Gain[j], 1)
	}
	if m.IsFirm(v) && s.inside[v] {
		s.need.Add(m.Demand[v])
	} else if m.IsFirm(v) {
		s.need.Add(-m.Demand[v])
	}
}

// count adds a link, if it enters the set, or for the sign −1 takes it out.
func (s *Set) count(j int, base, gain float64, sign int) {
	if l := &s.state.Links[j]; s.inside[l.To] != s.inside[l.From] && (s.inside[l.To] || l.Undirected) {
		s.most.Add(float64(sign) * max(0, min(Capacity(base, gain, s.limits[j]), boundless)))
		if gain > 0 {
			s.limited += sign
		}
	}
}

// Shortage measures the set under an event: a case whose scenario is taken to be the set's.
func (s *Set) Shortage(event network.Case) Shortage {
	m := s.state
	event.Scenario = s.scenario
	m.Enter(event)
	swap := func(sign int) {
		for _, old := range m.replaced {
			s.count(old.Index, old.Base, old.Gain, -sign)
			s.count(old.Index, m.Base[old.Index], m.Gain[old.Index], sign)
		}
	}
	swap(1)
	defer swap(-1)
	return Shortage{Need: s.need.Rounded(), Most: s.most.Rounded(), Limited: s.limited > 0, at: event, size: s.need.Rounded()}
}

// Stuck measures a link whose capacity is said not to reach zero, likewise.
func (s *Set) Stuck(event network.Case, j int) Shortage {
	m := s.state
	event.Scenario = s.scenario
	m.Enter(event)
	return Shortage{Most: m.Capacity(j, s.limits[j]), Stuck: true, Limited: m.Gain[j] > 0, at: event, size: math.Abs(m.Base[j])}
}
