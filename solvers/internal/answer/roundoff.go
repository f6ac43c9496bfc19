package answer

import (
	"math"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// RoundOff closes a gap that is only rounding, and otherwise changes nothing.
//
// When nearly all capacity is installed, the cost is a small difference of large numbers, and the
// rounding in a plan can be much of it. If every capacity keeps the share 1 − η, then so does every
// consumer. Each may also lose its part of η times the least demand, for a speck on an arc that had nothing.
// RoundOff takes the least η that brings the cost to its bound.
func RoundOff(p *problem.Problem, a *problem.Answer) {
	d := p.Data()
	reach := make([]float64, p.Arcs()) // what η = 1 would take off each investment
	invested := 1.0
	for j := range reach {
		reach[j] = math.Inf(1)
		if a.Plan[j] > d.Floor[j] {
			invested++
		}
	}
	speck := min(p.LeastDemand(), p.MaxDemand()) / invested
	p.EachVariant(func(_ problem.Case, j int, base, gain float64) {
		if gain > 0 {
			reach[j] = min(reach[j], max(speck/gain, min(base/gain+a.Plan[j], p.MaxDemand()/gain)))
		}
	})
	lowered := make([]float64, p.Arcs())
	closes := func(share float64) bool {
		for j, x := range a.Plan {
			lowered[j] = min(x, max(d.Floor[j], x-share*reach[j]))
		}
		return GapOf(p, p.PlanCost(lowered), boundBeside(p, a, lowered, share)) <= tolerance.Optimality/10
	}
	low, high := 0.0, tolerance.RoundOff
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
	a.Proof.RoundedOff = p.PlanCost(a.Plan) - p.PlanCost(lowered)
	a.Plan, a.Proof.RoundedShare = lowered, high
}
