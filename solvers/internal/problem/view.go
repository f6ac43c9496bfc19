package problem

import (
	"slices"

	"netsynth/network"
)

// A View is the network as it stands in one case. Moving it to another costs only as much as the two
// differ from nominal, or within a scenario from that.
type View struct {
	Base, Gain []float64
	Demand     []float64
	scenario   *Scenario        // nil at first, when the view is nominal
	Replaced   []network.Change // the values that Set has replaced, oldest first
	problem    *Problem
}

// NewView returns a view of the nominal network.
func (p *Problem) NewView() *View {
	return &View{Base: slices.Clone(p.data.Base), Gain: slices.Clone(p.data.Gain), Demand: slices.Clone(p.data.Demand), problem: p}
}

// Enter moves the view to scenario k, and returns it.
func (v *View) Enter(k int) *View {
	v.Rewind(0)
	next := &v.problem.data.Scenarios[k]
	if next == v.scenario {
		return v
	}
	if v.scenario != nil {
		v.leaveArcs(v.scenario)
		v.leaveDemands(v.scenario)
	}
	for _, c := range next.Changes {
		v.Base[c.Index], v.Gain[c.Index] = c.Base, c.Gain
	}
	v.enterDemands(next)
	v.scenario = next
	return v
}

// EnterCase moves the view to any case, and returns it.
func (v *View) EnterCase(c Case) *View {
	v.Enter(c.Scenario).AddEvent(c)
	return v
}

// AddEvent makes a case's changes on top of its scenario's.
func (v *View) AddEvent(c Case) {
	if c.Contingency > 0 {
		for _, o := range v.problem.data.Contingencies[c.Contingency-1] {
			v.Set(o.Over(v.Base[o.Index], v.Gain[o.Index]))
		}
	}
	for i := range c.LostCount() {
		v.Set(network.Change{Index: int(c.Lost(i))})
	}
}

// Set makes one change that Rewind can take back.
func (v *View) Set(c network.Change) {
	j := c.Index
	v.Replaced = append(v.Replaced, network.Change{Index: j, Base: v.Base[j], Gain: v.Gain[j]})
	v.Base[j], v.Gain[j] = c.Base, c.Gain
}

// Rewind takes back all but the first few changes of Set.
func (v *View) Rewind(keep int) {
	for _, c := range slices.Backward(v.Replaced[keep:]) {
		v.Base[c.Index], v.Gain[c.Index] = c.Base, c.Gain
	}
	v.Replaced = v.Replaced[:keep]
}

// copyingGain is about how many entries a copy restores in the time of one scattered write.
const copyingGain = 8

func (v *View) leaveArcs(s *Scenario) {
	p := v.problem
	if copyingGain*len(s.Changes) > len(v.Base) {
		copy(v.Base, p.data.Base)
		copy(v.Gain, p.data.Gain)
		return
	}
	for _, c := range s.Changes {
		v.Base[c.Index], v.Gain[c.Index] = p.data.Base[c.Index], p.data.Gain[c.Index]
	}
}

func (v *View) enterDemands(s *Scenario) {
	for _, d := range s.Demands {
		v.Demand[d.Node] = d.Value
	}
}

func (v *View) leaveDemands(s *Scenario) {
	if copyingGain*len(s.Demands) > len(v.Demand) {
		copy(v.Demand, v.problem.data.Demand)
		return
	}
	for _, d := range s.Demands {
		v.Demand[d.Node] = v.problem.data.Demand[d.Node]
	}
}

// Scenario returns the scenario that the view has entered.
func (v *View) Scenario() Scenario { return *v.scenario }

// Ample is a capacity that no flow of this scenario needs. Solvers cut larger ones down to it,
// so that 1e18 never meets 1e-3 in a sum.
func (v *View) Ample() float64 { return 2 * v.scenario.Total }
