package dw

import (
	"context"
	"time"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// solveOneScenario needs no master: the cheapest repair of the least plan is optimal, and its
// potentials are the prices.
func (d *solver) solveOneScenario(ctx context.Context) {
	began := time.Now()
	r := repair.NewRouter(d.p, d.NewFlow())
	r.Switch(0)
	r.Route()
	a := &d.answer
	a.Bottleneck = r.Buy(ctx)
	a.Stats.Rounds, a.Stats.Flows, a.Stats.PricingSeconds = 1, 1, time.Since(began).Seconds()
	if a.Bottleneck != nil || ctx.Err() != nil {
		return
	}
	a.Prices = [][]problem.Price{r.Prices()}
	r.Commit()
	a.Plan = r.Plan
	if d.Report != nil {
		cost := d.p.PlanCost(a.Plan)
		d.Report(problem.Round{Stats: a.Stats, Lower: cost, Upper: cost, Plan: a.Plan})
	}
}
