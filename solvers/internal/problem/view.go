package problem

import "slices"

// A View is the network as it stands in one scenario. Moving it to another costs only as much as
// the two scenarios differ from nominal.
type View struct {
	Base, Gain []float64
	Demand     []float64
	Scenario   *Scenario // nil at first, when the view is nominal
	problem    *Problem
}

// NewView returns a view of the nominal network.
func (p *Problem) NewView() *View {
	return &View{Base: slices.Clone(p.Base), Gain: slices.Clone(p.Gain), Demand: slices.Clone(p.Demand), problem: p}
}

// Enter moves the view to scenario k, and returns it.
func (v *View) Enter(k int) *View {
	p, next := v.problem, &v.problem.Scenarios[k]
	if last := v.Scenario; last != nil {
		if len(last.Changes) > len(v.Base)/8 {
			copy(v.Base, p.Base)
			copy(v.Gain, p.Gain)
		} else {
			for _, c := range last.Changes {
				v.Base[c.Index], v.Gain[c.Index] = p.Base[c.Index], p.Gain[c.Index]
			}
		}
		v.leaveDemands(last)
	}
	for _, c := range next.Changes {
		v.Base[c.Index], v.Gain[c.Index] = c.Base, c.Gain
	}
	v.enterDemands(next)
	v.Scenario = next
	return v
}

func (v *View) enterDemands(s *Scenario) {
	for _, d := range s.Demands {
		v.Demand[d.Node] = d.Value
	}
}

func (v *View) leaveDemands(s *Scenario) {
	for _, d := range s.Demands {
		v.Demand[d.Node] = v.problem.Demand[d.Node]
	}
}

// Ample is a capacity that no flow of this scenario needs. Solvers cut larger ones down to it,
// so that 1e18 never meets 1e-3 in a sum.
func (v *View) Ample() float64 { return 2 * v.Scenario.Total }
