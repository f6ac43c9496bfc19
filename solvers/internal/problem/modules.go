package problem

import (
	"math"
	"slices"

	"netsynth/solvers/internal/tolerance"
)

func (p *Problem) readModules() {
	if !p.instance.HasModules() {
		return
	}
	for j := range p.Arcs() {
		p.data.Module = append(p.data.Module, p.Capacity(j).Module)
	}
}

// HasModules reports whether some investment must be whole.
func (p *Problem) HasModules() bool { return p.data.Module != nil }

// Module returns an arc's, or 0.
func (p *Problem) Module(j int) float64 {
	if p.data.Module == nil {
		return 0
	}
	return p.data.Module[j] / p.units.invest[j]
}

// Modules returns the fewest and the most of an arc's that are allowed and can help.
func (p *Problem) Modules(j int) (fewest, most float64) {
	fewest = math.Ceil(p.data.Floor[j] / p.Module(j) * (1 - tolerance.Reading)) // three modules of 0.1 do lift −0.3
	return fewest, max(fewest, min(math.Ceil(p.data.Enough[j]/p.Module(j)), math.Round(p.data.Limit[j]/p.Module(j))))
}

// RoundedUp returns a plan in whole modules. It has as much of everything, but for a share that is only rounding.
func (p *Problem) RoundedUp(plan []float64, share float64) []float64 {
	plan = slices.Clone(plan)
	for j, x := range plan {
		if module := p.Module(j); module > 0 {
			fewest, most := p.Modules(j)
			plan[j] = module * max(fewest, min(math.Ceil(x/module-share), most))
		}
	}
	return plan
}
