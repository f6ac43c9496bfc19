package problem

import (
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// findFloors finds what negative bases force, and those that cannot be lifted.
func (p *Problem) findFloors() {
	p.data.Floor, p.stuck, p.stuckCases = make([]float64, p.Arcs()), nil, nil
	p.EachVariant(func(c Case, j int, base, gain float64) {
		if base >= 0 {
			return
		}
		lifted := gain > 0 && base+gain*p.data.Limit[j] >= tolerance.Bottleneck*base
		optional := c.Contingency > 0 && p.LeavesOutContingencies()
		if lifted && !optional {
			p.data.Floor[j] = max(p.data.Floor[j], min(-base/gain, p.data.Limit[j]))
			return
		}
		if !optional && p.stuck != nil {
			return
		}
		for c.Scenario = range p.scenariosOf(c, j) {
			switch {
			case !optional:
				p.stuck = &Bottleneck{Case: c, Arc: j}
				return
			case p.LeavesOutCase(c):
			case lifted:
				p.data.Floor[j] = max(p.data.Floor[j], min(-base/gain, p.data.Limit[j]))
				return
			default:
				p.stuckCases = append(p.stuckCases, Bottleneck{Case: c, Arc: j})
			}
		}
	})
}

// scenariosOf yields those that a variant of arc j stands for.
func (p *Problem) scenariosOf(c Case, j int) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		if c.Scenario != nominal {
			yield(c.Scenario)
			return
		}
		for k, s := range p.data.Scenarios {
			if !slices.ContainsFunc(s.Changes, func(c network.Change) bool { return c.Index == j }) && !yield(k) {
				return
			}
		}
	}
}

// StuckCases returns the contingencies that are yet to be left out because some capacity cannot reach zero in them.
func (p *Problem) StuckCases() []Bottleneck { return slices.Clone(p.stuckCases) }

// FloorCases returns, for each arc with a floor, the case that forces it.
func (p *Problem) FloorCases() map[int]Case {
	cases, highest := map[int]Case{}, map[int]float64{}
	p.EachVariant(func(c Case, j int, base, gain float64) {
		if base >= 0 || gain == 0 || -base/gain <= highest[j] {
			return
		}
		for c.Scenario = range p.scenariosOf(c, j) {
			if !p.LeavesOutCase(c) {
				cases[j], highest[j] = c, -base/gain
				return
			}
		}
	})
	return cases
}
