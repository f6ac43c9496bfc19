package dw

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/dw/internal/sketch"
	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/repair"
)

// open prices the least plan and sets up the master. It returns the first columns, and whether to go on.
func (d *solver) open(ctx context.Context) (decomposition.Rows, bool) {
	if !d.steps.has(repairStep) { // then pricing can neither find a first plan nor see that there is none
		plan, bottleneck := repair.Complete(ctx, d.p, nil, d.settings.NewFlow())
		if plan == nil {
			d.Bottleneck = bottleneck
			return nil, false
		}
		d.Best.Offer(plan, 0)
	}
	q := decomposition.Query{Plan: slices.Clone(d.terms.Floor), Master: d.terms.Floor, Scope: decomposition.EveryCase}
	columns, priced := d.priceFirst(ctx, q)
	if !priced || d.givesUp(columns.Entries()) {
		return nil, false
	}
	if !d.sketchPays(columns.Entries()) {
		d.master = d.newMaster(d.terms.Floor, d.boldSteps)
		return columns, true
	}
	q.Plan = d.startFromSketch(ctx)
	q.Master = d.master.plan()
	return d.loop.Separate(ctx, q)
}

func (d *solver) priceFirst(ctx context.Context, q decomposition.Query) (decomposition.Rows, bool) {
	if !d.p.MayLeaveOut() { // otherwise a survey has been made, to find those left out
		defer d.surveyIfSlow(ctx)()
	}
	return d.loop.Separate(ctx, q)
}

func (d *solver) sketchPays(entries int) bool {
	scenarios := d.p.Scenarios()
	return d.steps.has(sketchStep) && scenarios <= d.fewScenarios && !d.p.HasEvents() && entries >= d.longCuts*d.p.Arcs()*scenarios
}

// startFromSketch gives the master its first plan and columns from a rough solution of the full LP, and returns that plan.
func (d *solver) startFromSketch(ctx context.Context) []float64 {
	defer decomposition.Clock(&d.Stats.MasterSeconds)()
	iterations := min(d.mostIterations, int(d.iterationsPerArc*float64(d.p.Arcs())))
	if d.settings.Gap >= d.looseGap {
		iterations /= d.looseShortcut
	}
	rough := sketch.Draw(ctx, d.p, d.terms, iterations)
	d.sketched = float64(iterations) * float64(d.p.Arcs()*d.p.Scenarios())
	for j, x := range rough.Plan {
		rough.Plan[j] = min(x, d.p.Useful(j))
	}
	d.master = d.newMaster(rough.Plan, d.carefulSteps)
	for k, prices := range rough.Prices {
		for v, price := range prices {
			prices[v] = math.Round(price*d.priceLevels) / d.priceLevels
		}
		d.oracle.Decompose(k, prices, func(row decomposition.Row, weight float64) {
			if d.master.entries < d.heldEntries {
				d.master.addRow(column{reason: row.Reason}, row, weight)
			}
		})
	}
	return rough.Plan
}
