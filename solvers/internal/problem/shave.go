package problem

import (
	"math"

	"netsynth/solvers/internal/tolerance"
)

// Shave closes a gap that is only rounding, and otherwise changes nothing.
//
// When nearly all capacity is installed, the cost is a small difference of large numbers, and the
// rounding in a plan can be much of it. If every capacity keeps the share 1 − η, then so does every
// consumer. Each may also lose its part of η times the least demand, for a speck on an arc that had nothing.
// Shave takes the least η that brings the cost to its bound.
func (p *Problem) Shave(a *Answer) {
	reach := make([]float64, p.Arcs()) // what η = 1 would take off each investment
	invested := 1.0
	for j := range reach {
		reach[j] = math.Inf(1)
		if a.Plan[j] > p.floor[j] {
			invested++
		}
	}
	speck := min(p.leastDemand, p.maxDemand) / invested
	p.eachVariant(func(_ Case, j int, base, gain float64) {
		if gain > 0 {
			reach[j] = min(reach[j], max(speck/gain, min(base/gain+a.Plan[j], p.maxDemand/gain)))
		}
	})
	shaved := make([]float64, p.Arcs())
	closes := func(share float64) bool {
		for j, x := range a.Plan {
			shaved[j] = min(x, max(p.floor[j], x-share*reach[j]))
		}
		return p.gapOf(p.PlanCost(shaved), p.boundBeside(a, shaved, share)) <= tolerance.Optimality/10
	}
	low, high := 0.0, tolerance.Shave
	if !closes(high) {
		return
	}
	for range 64 {
		if middle := (low + high) / 2; closes(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	closes(high)
	a.shaved = p.PlanCost(a.Plan) - p.PlanCost(shaved)
	a.Plan, a.shavedShare = shaved, high
}
