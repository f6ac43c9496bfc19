package trusted

import (
	"math"
	"slices"

	"netsynth/network"
)

// A State is the network as it stands in one case. Moving it costs only what the two cases change.
type State struct {
	*Model
	Base, Gain, Demand []float64
	now                *Scenario
	replaced           []network.Change // what an event has replaced of the scenario, oldest first
}

// NewState starts at the nominal values.
func (m *Model) NewState() *State {
	s := &State{Model: m, Base: make([]float64, len(m.Links)), Gain: make([]float64, len(m.Links)), Demand: make([]float64, m.Source), now: &Scenario{}}
	for j := range m.Links {
		s.Base[j], s.Gain[j] = m.Links[j].Base, m.Links[j].Gain
	}
	for i := range m.In.Nodes {
		s.Demand[i] = m.In.Nodes[i].Demand
	}
	return s
}

// IsEvent is false for a scenario alone.
func IsEvent(c network.Case) bool { return c.Contingency > 0 || len(c.Lost) > 0 }

// Enter moves to a case.
func (s *State) Enter(c network.Case) {
	s.rewind(0)
	if next := &s.Scenarios[c.Scenario]; next != s.now {
		for _, change := range s.now.Changes {
			s.Base[change.Index], s.Gain[change.Index] = s.Links[change.Index].Base, s.Links[change.Index].Gain
		}
		for _, d := range s.now.Demands {
			s.Demand[d.Node] = s.In.Nodes[d.Node].Demand
		}
		for _, change := range next.Changes {
			s.Base[change.Index], s.Gain[change.Index] = change.Base, change.Gain
		}
		for _, d := range next.Demands {
			s.Demand[d.Node] = d.Value
		}
		s.now = next
	}
	if c.Contingency > 0 {
		for _, o := range s.Contingencies[c.Contingency-1] {
			s.set(o.Over(s.Base[o.Index], s.Gain[o.Index]))
		}
	}
	for _, j := range c.Lost {
		s.set(network.Change{Index: j})
	}
}

func (s *State) set(c network.Change) {
	j := c.Index
	s.replaced = append(s.replaced, network.Change{Index: j, Base: s.Base[j], Gain: s.Gain[j]})
	s.Base[j], s.Gain[j] = c.Base, c.Gain
}

func (s *State) rewind(keep int) {
	for _, c := range slices.Backward(s.replaced[keep:]) {
		s.Base[c.Index], s.Gain[c.Index] = c.Base, c.Gain
	}
	s.replaced = s.replaced[:keep]
}

// Capacity is rounded once, so it is right to one part in 1e16 even where a negative base cancels.
func Capacity(base, gain, x float64) float64 {
	if gain == 0 { // x may be an infinite limit
		return base
	}
	return math.FMA(gain, x, base)
}

// Capacity is a link's, under an investment.
func (s *State) Capacity(j int, x float64) float64 { return Capacity(s.Base[j], s.Gain[j], x) }

// FlowCosts returns a case's by link, in the room given. It is nil where flow is free.
func (m *Model) FlowCosts(c network.Case, room []float64) []float64 {
	if !m.Running || IsEvent(c) {
		return nil
	}
	for j := range m.Links {
		room[j] = m.Links[j].FlowCost
	}
	for _, change := range m.In.Scenarios[c.Scenario].ArcFlowCosts {
		room[change.Index] = change.Value
	}
	for _, change := range m.In.Scenarios[c.Scenario].SupplyFlowCosts {
		room[m.SupplyAt[change.Index]] = change.Value
	}
	return room
}

// AnyScenario stands for all the scenarios that leave a link as it is.
const AnyScenario = -1

// EachVariant visits every base and gain that a link has in some case, outages aside, with a demand that no such case exceeds.
func (m *Model) EachVariant(visit func(link network.Change, c network.Case, total float64)) {
	overrides := map[int][][2]int{} // by link: the contingency, and the place in it
	for i, contingency := range m.Contingencies {
		for place, o := range contingency {
			overrides[o.Index] = append(overrides[o.Index], [2]int{i, place})
		}
	}
	visitAll := func(link network.Change, k int, total float64) {
		visit(link, network.Case{Scenario: k}, total)
		for _, at := range overrides[link.Index] {
			visit(m.Contingencies[at[0]][at[1]].Over(link.Base, link.Gain), network.Case{Scenario: k, Contingency: at[0] + 1}, total)
		}
	}
	changed, most := make([]int, len(m.Links)), 0.0
	for k, s := range m.Scenarios {
		most = max(most, s.Total)
		for _, link := range s.Changes {
			changed[link.Index]++
			visitAll(link, k, s.Total)
		}
	}
	for j := range m.Links {
		if changed[j] < len(m.Scenarios) {
			visitAll(network.Change{Index: j, Base: m.Links[j].Base, Gain: m.Links[j].Gain}, AnyScenario, most)
		}
	}
}
