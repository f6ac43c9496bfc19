package problem

import (
	"math"
	"slices"

	"netsynth/network"
)

func (p *Problem) readModules() {
	if !p.instance.HasModules() {
		return
	}
	for j := range p.Arcs() {
		p.module = append(p.module, p.capacityOf(j).Module)
	}
}

// HasModules reports whether some investment must be whole.
func (p *Problem) HasModules() bool { return p.module != nil }

// Module returns an arc's, or 0.
func (p *Problem) Module(j int) float64 {
	if p.module == nil {
		return 0
	}
	return p.module[j] / p.investUnit[j]
}

// Modules returns the fewest and the most of an arc's that are allowed and can help.
func (p *Problem) Modules(j int) (fewest, most float64) {
	const rounding = 1e-9 // three modules of 0.1 do lift −0.3
	fewest = math.Ceil(p.floor[j] / p.Module(j) * (1 - rounding))
	return fewest, max(fewest, min(math.Ceil(p.enough[j]/p.Module(j)), math.Round(p.limit[j]/p.Module(j))))
}

// MostModules is how many of an arc's the instance allows.
func (p *Problem) MostModules(j int) float64 { return p.capacityOf(j).MostModules() }

// HasWholeCost reports whether an arc has modules, and their size and cost are whole numbers in the instance.
func (p *Problem) HasWholeCost(j int) bool {
	c := p.capacityOf(j)
	return c.Module > 0 && c.Module == math.Trunc(c.Module) && c.Cost == math.Trunc(c.Cost)
}

// Instance returns the one that the problem was made from.
func (p *Problem) Instance() *network.Instance { return p.instance }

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

// NegligibleInvestment buys far less than the shortfall that a proof allows the least consumer.
func (p *Problem) NegligibleInvestment() float64 { return 2e-9 * p.leastDemand }
