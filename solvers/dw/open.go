package dw

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/dw/internal/sketch"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
)

// open prices the least plan and sets up the master. It reports whether to go on.
func (d *solver) open(ctx context.Context) bool {
	d.oracle = separation.New(d.p, d.terms, d.Settings, d.pricing)
	d.cases = separation.NewSelection(d.p, d.pricing)
	if !d.steps.has(repairStep) { // then pricing can neither find a first plan nor see that there is none
		plan, bottleneck := repair.Complete(ctx, d.p, nil, d.NewFlow())
		if plan == nil {
			d.answer.Bottleneck = bottleneck
			return false
		}
		d.offer(plan)
	}
	d.answer.Stats.Rounds = 1
	d.query.plan = slices.Clone(d.terms.Floor)
	d.chooseCases(true)
	if !d.priceFirst(ctx) || d.givesUp() {
		return false
	}
	if !d.sketchPays() {
		d.master = d.newMaster(d.terms.Floor, d.boldSteps)
		return true
	}
	d.startFromSketch(ctx)
	return d.price(ctx)
}

func (d *solver) priceFirst(ctx context.Context) bool {
	if !d.p.MayLeaveOut() { // otherwise a survey has been made, to find those left out
		defer d.surveyIfSlow(ctx)()
	}
	return d.price(ctx)
}

func (d *solver) sketchPays() bool {
	scenarios := d.p.Scenarios()
	return d.steps.has(sketchStep) && scenarios <= d.fewScenarios && !d.p.HasEvents() && d.priced.Entries() >= d.longCuts*d.p.Arcs()*scenarios
}

// startFromSketch gives the master its first plan and columns from a rough solution of the full LP.
func (d *solver) startFromSketch(ctx context.Context) {
	defer clock(&d.answer.Stats.MasterSeconds)()
	iterations := min(d.mostIterations, int(d.iterationsPerArc*float64(d.p.Arcs())))
	if d.Gap >= d.looseGap {
		iterations /= d.looseShortcut
	}
	rough := sketch.Draw(ctx, d.p, d.terms, iterations)
	d.sketched = float64(iterations) * float64(d.p.Arcs()*d.p.Scenarios())
	for j, x := range rough.Plan {
		d.query.plan[j] = min(x, d.p.Useful(j))
	}
	d.master = d.newMaster(d.query.plan, d.carefulSteps)
	for k, prices := range rough.Prices {
		for v, price := range prices {
			prices[v] = math.Round(price*d.priceLevels) / d.priceLevels
		}
		d.oracle.Decompose(k, prices).Expand(func(cut repair.Expanded) {
			if d.master.entries < d.heldEntries {
				d.master.add(cut)
			}
		})
	}
}
