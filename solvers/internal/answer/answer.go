// Package answer works out what a built-in solver's answer proves, as a checker will.
package answer

import (
	"netsynth/solvers/internal/problem"
)

// Gap proves an answer that has a plan, and returns the share of its cost left unproved.
func Gap(p *problem.Problem, a *problem.Answer) float64 { return GapOf(p, Cost(p, a), Bound(p, a)) }

// Cost is that of an answer's plan, to build and to run.
func Cost(p *problem.Problem, a *problem.Answer) float64 { return p.PlanCost(a.Plan) + a.Running }

// GapOf is the share of a cost that a bound leaves unproved.
func GapOf(p *problem.Problem, cost, bound float64) float64 {
	if cost <= bound {
		return 0
	}
	return (cost - bound) / p.CostScale(cost)
}
