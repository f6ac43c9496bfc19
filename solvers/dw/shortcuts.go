package dw

import (
	"context"
	"math"
	"time"

	"netsynth/solvers/dw/internal/sketch"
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
	if a.Plan = r.Plan; d.Report != nil {
		cost := d.p.PlanCost(a.Plan)
		d.Report(problem.Round{Stats: a.Stats, Lower: cost, Upper: cost, Plan: a.Plan})
	}
}

// fewScenarios is the most for which a sketch is tried. At 100, it costs more than it saves.
const fewScenarios = 20

// openMaster sets up the master after the first pricing, and reports whether to go on.
//
// If the cuts have several times more entries than the full LP has flows, rounds are dear beside
// passes over that LP. A rough solution of it then gives the master its first plan and columns.
func (d *solver) openMaster(ctx context.Context) bool {
	if !d.steps.has(sketchStep) || len(d.p.Scenarios) > fewScenarios || d.pricer.entries() < 4*d.p.Arcs()*len(d.p.Scenarios) {
		d.master = newMaster(d.p, d.steps, d.floor, d.floor, d.answer.Plan, 1.5)
		return true
	}
	began, iterations := time.Now(), min(4000, 5*d.p.Arcs()/2)
	if d.Gap >= 1e-3 {
		iterations /= 3
	}
	rough := sketch.Draw(ctx, d.p, d.floor, iterations)
	for j, x := range rough.Plan {
		d.start[j] = min(x, d.p.Useful(j))
	}
	d.master = newMaster(d.p, d.steps, d.floor, d.start, d.answer.Plan, 0.3)
	for k, prices := range rough.Prices {
		// Rounding merges levels that differ only by the sketch's error. Costs are scaled to near 1.
		for v, price := range prices {
			prices[v] = math.Round(price*512) / 512
		}
		var cuts repair.Cuts
		d.pricer.lanes[0].router.CutsOf(k, prices, &cuts)
		for i := range cuts.List {
			if cuts.List[i].Need > 0 {
				d.master.add(&cuts.List[i])
			}
		}
	}
	d.answer.Stats.MasterSeconds += time.Since(began).Seconds()
	return d.price(ctx, true)
}
