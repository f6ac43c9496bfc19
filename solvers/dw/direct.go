package dw

import (
	"context"
	"time"

	"netsynth/solvers/internal/mincost"
	"netsynth/solvers/internal/problem"
)

// solveOneScenario needs no master: the cheapest repair of the least plan is optimal, and its
// potentials are the prices.
func (d *solver) solveOneScenario(ctx context.Context) {
	began := time.Now()
	d.answer = *mincost.Solve(ctx, d.p, d.NewFlow())
	a := &d.answer
	a.Stats.Rounds, a.Stats.Flows = 1, 1
	a.Stats.PricingSeconds = time.Since(began).Seconds()
	if a.Plan != nil && d.Report != nil {
		cost := d.p.PlanCost(a.Plan)
		d.Report(problem.Round{Stats: a.Stats, Lower: cost, Upper: cost, Plan: a.Plan})
	}
}
