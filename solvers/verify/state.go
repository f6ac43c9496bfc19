package verify

import (
	"slices"

	"netsynth/network"
)

// A state is the network as it stands in one case. Moving it costs only what the two change.
type state struct {
	*model
	base, gain, demand []float64
	now                *scenario
	replaced           []network.Change // what an event has replaced of the scenario, oldest first
	inside             []bool           // for balance; false between calls
}

func (m *model) newState() *state {
	s := &state{
		model: m, base: make([]float64, len(m.links)), gain: make([]float64, len(m.links)),
		demand: make([]float64, m.source+1), now: &scenario{},
	}
	for j, l := range m.links {
		s.base[j], s.gain[j] = l.Base, l.Gain
	}
	for i := range m.in.Nodes {
		s.demand[i] = m.in.Nodes[i].Demand
	}
	return s
}

func (s *state) enter(next *scenario) {
	s.rewind(0)
	if next == s.now {
		return
	}
	for _, c := range s.now.changes {
		s.base[c.Index], s.gain[c.Index] = s.links[c.Index].Base, s.links[c.Index].Gain
	}
	for _, d := range s.now.demands {
		s.demand[d.Node] = s.in.Nodes[d.Node].Demand
	}
	for _, c := range next.changes {
		s.base[c.Index], s.gain[c.Index] = c.Base, c.Gain
	}
	for _, d := range next.demands {
		s.demand[d.Node] = d.Value
	}
	s.now = next
}

func (s *state) enterCase(c network.Case) {
	s.enter(&s.scenarios[c.Scenario])
	if c.Contingency > 0 {
		s.override(s.contingencies[c.Contingency-1])
	}
	for _, j := range c.Lost {
		s.set(network.Change{Index: j})
	}
}

func (s *state) override(overrides []network.Override) {
	for _, o := range overrides {
		s.set(o.Over(s.base[o.Index], s.gain[o.Index]))
	}
}

func (s *state) set(c network.Change) {
	j := c.Index
	s.replaced = append(s.replaced, network.Change{Index: j, Base: s.base[j], Gain: s.gain[j]})
	s.base[j], s.gain[j] = c.Base, c.Gain
}

func (s *state) rewind(keep int) {
	for _, c := range slices.Backward(s.replaced[keep:]) {
		s.base[c.Index], s.gain[c.Index] = c.Base, c.Gain
	}
	s.replaced = s.replaced[:keep]
}
