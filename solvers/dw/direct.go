package dw

import (
	"context"
	"slices"
	"time"

	"netsynth/solvers/dw/internal/benders"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/mincost"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// solveOneScenario needs no master: the cheapest repair of the least plan is optimal, and its
// potentials are the prices.
func solveOneScenario(ctx context.Context, p *problem.Problem, s problem.Settings) *problem.Answer {
	began := time.Now()
	a := mincost.Solve(ctx, p, s.NewFlow())
	a.Stats.Rounds, a.Stats.Flows = 1, 1
	a.Stats.PricingSeconds = time.Since(began).Seconds()
	if a.Plan != nil && s.Report != nil {
		cost := p.PlanCost(a.Plan)
		s.Report(problem.Round{Stats: a.Stats, Lower: cost, Upper: cost, Plan: a.Plan})
	}
	return a
}

// SolveRunning is Solve for a problem with running costs, in which some plan serves all that must be served.
// Of the steps, it has direct, halfway and warm.
func SolveRunning(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	if p.Scenarios() == 1 && !p.HasEvents() && !slices.Contains(s.Without, "direct") {
		if a := mincost.SolveRunning(ctx, p, s); a.Plan != nil && answer.Gap(p, a) <= tolerance.Optimality {
			return a, nil
		}
	}
	return benders.Solve(ctx, p, s), nil
}
