package problem

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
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
	fewest = math.Ceil(p.floor[j] / p.Module(j) * (1 - tolerance.Reading)) // three modules of 0.1 do lift −0.3
	return fewest, max(fewest, min(math.Ceil(p.enough[j]/p.Module(j)), math.Round(p.limit[j]/p.Module(j))))
}

// IsFine reports whether an arc has a module of which it would take millions to carry all demand. A MIP solver's tolerances hide one.
func (p *Problem) IsFine(j int) bool { return p.Module(j) > 0 && p.Module(j) < 1e-7*p.maxDemand }

// WithoutFineModules is a relaxation, whose plans cost little more once they are rounded up.
func (p *Problem) WithoutFineModules() *Problem {
	q := *p
	q.module = slices.Clone(p.module)
	for j := range q.module {
		if p.IsFine(j) {
			q.module[j] = 0
		}
	}
	return &q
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
