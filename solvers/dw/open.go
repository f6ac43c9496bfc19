package dw

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/dw/internal/sketch"
	"netsynth/solvers/internal/repair"
)

const (
	// A sketch is tried with at most this many scenarios. At 100, it costs more than it saves.
	fewScenarios = 20
	// It pays once the first cuts have this many entries for each flow of the full LP, since rounds
	// are then dear beside passes over that LP.
	longCuts = 4

	// News crosses the network one arc in each iteration, so a larger one needs more, up to the
	// point where the master makes better use of the time.
	sketchIterationsPerArc = 2.5
	mostSketchIterations   = 4000
	// A requested gap from looseGap up is reached sooner from a sketch that is this many times shorter.
	looseGap      = 1e-3
	looseShortcut = 3

	// Rounding prices to 1/priceLevels merges levels that differ only by the sketch's error. Costs
	// are scaled to near 1.
	priceLevels = 512

	// The rough master's steps, in mean investments of the first feasible plan: long from the least
	// plan, and short from a sketch, which is near the optimum already.
	boldSteps    = 1.5
	carefulSteps = 0.3
)

// open prices the least plan and sets up the master. It reports whether to go on.
func (d *solver) open(ctx context.Context) bool {
	if d.p.Outages > 0 && !d.survey(ctx) {
		return false
	}
	d.pricer = newPricer(d.p, d.Settings, d.steps)
	if !d.steps.has(repairStep) { // then pricing can neither find a first plan nor see that there is none
		plan, bottleneck := repair.Complete(ctx, d.p, nil, d.NewFlow())
		if plan == nil {
			d.answer.Bottleneck = bottleneck
			return false
		}
		d.offer(plan)
	}
	d.answer.Stats.Rounds = 1
	d.query.plan = slices.Clone(d.floor)
	d.chooseCases(true)
	if !d.priceFirst(ctx) || d.givesUp() {
		return false
	}
	if !d.sketchPays() {
		d.master = newMaster(d.p, d.steps, d.floor, d.floor, d.answer.Plan, boldSteps)
		return true
	}
	d.startFromSketch(ctx)
	return d.price(ctx)
}

func (d *solver) priceFirst(ctx context.Context) bool {
	if d.fallback == nil {
		defer d.insure(ctx)()
	}
	return d.price(ctx)
}

func (d *solver) sketchPays() bool {
	scenarios := len(d.p.Scenarios)
	return d.steps.has(sketchStep) && scenarios <= fewScenarios && !d.p.HasEvents() && d.pricer.entries() >= longCuts*d.p.Arcs()*scenarios
}

// startFromSketch gives the master its first plan and columns from a rough solution of the full LP.
func (d *solver) startFromSketch(ctx context.Context) {
	defer clock(&d.answer.Stats.MasterSeconds)()
	iterations := min(mostSketchIterations, int(sketchIterationsPerArc*float64(d.p.Arcs())))
	if d.Gap >= looseGap {
		iterations /= looseShortcut
	}
	rough := sketch.Draw(ctx, d.p, d.floor, iterations)
	d.sketched = float64(iterations) * float64(d.p.Arcs()*len(d.p.Scenarios))
	for j, x := range rough.Plan {
		d.query.plan[j] = min(x, d.p.Useful(j))
	}
	d.master = newMaster(d.p, d.steps, d.floor, d.query.plan, d.answer.Plan, carefulSteps)
	for k, prices := range rough.Prices {
		for v, price := range prices {
			prices[v] = math.Round(price*priceLevels) / priceLevels
		}
		cuts := repair.Cuts{Against: d.floor}
		d.pricer.lanes[0].router.CutsOf(k, prices, &cuts)
		cuts.Expand(func(cut repair.Expanded) {
			if d.master.entries < heldEntries {
				d.master.add(cut)
			}
		})
	}
}
