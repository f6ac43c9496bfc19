// Package dw is the fast Dantzig–Wolfe solver. docs/method.md explains each of its steps.
package dw

import (
	"context"
	"math"
	"slices"
	"time"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

const (
	// closedGap ends the search. The master's perturbation alone may leave 2e-8.
	closedGap = 5e-8
	// partialRounds is the most rounds in a row that price only the scenarios lately short.
	partialRounds = 4
)

type solver struct {
	problem.Settings
	p      *problem.Problem
	steps  Steps
	pricer *pricer
	master *master
	answer problem.Answer

	floor  []float64
	upper  float64   // the cost of answer.Plan
	lower  float64   // the best bound reported; the rough master's own can fall
	anchor []float64 // a good plan that serves at least the scenarios lately priced
	start  []float64

	sinceAll int  // rounds since every scenario was priced
	stuck    bool // the last round gave no column
	roughGap float64
	roughFor int // rounds since roughGap last fell by a tenth
}

// Solve runs the decomposition without the given steps.
func Solve(ctx context.Context, p *problem.Problem, s problem.Settings, without Steps) (*problem.Answer, error) {
	if p.Stuck != nil {
		return &problem.Answer{Bottleneck: p.Stuck}, nil
	}
	d := &solver{Settings: s, p: p, steps: ^without, floor: p.Freebies(), upper: math.Inf(1), roughGap: math.Inf(1)}
	if len(p.Scenarios) == 1 && d.steps.has(directStep) && d.steps.has(repairStep) {
		d.solveOneScenario(ctx)
		return &d.answer, nil
	}
	d.pricer, d.start = newPricer(p, s, d.steps), slices.Clone(d.floor)
	if !d.steps.has(repairStep) { // then pricing can neither find a first plan nor see that there is none
		if d.answer.Plan, d.answer.Bottleneck = repair.Complete(p, nil, s.NewFlow()); d.answer.Plan == nil {
			return &d.answer, nil
		}
		d.upper = p.PlanCost(d.answer.Plan)
	}
	for goOn := true; goOn; {
		goOn = d.round(ctx)
	}
	return d.finish(), nil
}

// round prices and then solves the master, and reports whether to go on.
func (d *solver) round(ctx context.Context) bool {
	stats := &d.answer.Stats
	stats.Rounds++
	// Only a round over all scenarios yields a feasible plan, and only one at the master's own
	// plan can show that no column is left.
	atMaster := d.chooseStart()
	all := d.pricer.choose(stats.Rounds, d.master == nil || d.stuck || d.sinceAll >= partialRounds || d.closes(d.anchor))
	if !d.price(ctx, all) || (d.master == nil && !d.openMaster(ctx)) {
		return false
	}

	began := time.Now()
	var added []problem.Cut
	goOn := !d.closes(d.answer.Plan)
	if goOn {
		added = d.master.take(d.pricer.cuts)
		d.stuck = len(added) == 0
		if d.stuck && d.master.rough == nil {
			goOn = !atMaster || !all
		} else {
			goOn = d.solveMaster(ctx) == nil && !d.closes(d.answer.Plan)
		}
	}
	stats.MasterSeconds += time.Since(began).Seconds()
	d.report(added)
	return goOn
}

// chooseStart sets the plan to price at, and reports whether that is the master's own.
func (d *solver) chooseStart() bool {
	if d.master == nil {
		return false
	}
	atMaster := d.stuck || !d.steps.has(halfwayStep) || !d.steps.has(repairStep)
	for j, x := range d.master.plan() {
		if x = max(d.floor[j], min(x, d.p.Useful(j))); !atMaster {
			x += (d.anchor[j] - x) / 2
		}
		d.start[j] = x
	}
	return atMaster
}

// price takes note of the plan that pricing ends with, and reports whether it ran to its end.
func (d *solver) price(ctx context.Context, all bool) bool {
	began, stats := time.Now(), &d.answer.Stats
	for _, l := range d.pricer.lanes {
		l.router.Hasty = d.steps.has(hasteStep) && d.steps.has(proximalStep) && (d.master == nil || d.master.rough != nil)
	}
	plan, bottleneck := d.pricer.price(ctx, stats.Rounds, d.start)
	stats.Flows += len(d.pricer.chosen)
	stats.PricingSeconds += time.Since(began).Seconds()
	if d.answer.Bottleneck = bottleneck; bottleneck != nil || ctx.Err() != nil {
		return false
	}
	if d.sinceAll++; all {
		d.sinceAll = 0
	}
	serves := d.steps.has(repairStep) || d.pricer.entries() == 0
	if cost := d.p.PlanCost(plan); all && serves && cost < d.upper {
		d.upper, d.answer.Plan = cost, slices.Clone(plan)
	}
	if all || !serves {
		plan = d.answer.Plan
	}
	d.anchor = append(d.anchor[:0], plan...)
	return true
}

// closes reports whether a plan is as near the master's bound as was asked for.
func (d *solver) closes(plan []float64) bool {
	cost := d.p.PlanCost(plan)
	return cost-d.master.bound <= max(d.Gap-1e-8, closedGap)*cost
}

// solveMaster decides how exactly to solve. The rough master serves until the plans on either side
// of the optimum are close, or stop closing in. Pivots grow dear with size much faster than passes
// do, so a larger network waits for a smaller gap.
func (d *solver) solveMaster(ctx context.Context) error {
	if d.master.rough == nil {
		return d.master.solve(ctx, 0)
	}
	gap := math.Abs(1 - d.p.PlanCost(d.master.plan())/d.p.PlanCost(d.anchor))
	if d.roughFor++; gap < 0.9*d.roughGap {
		d.roughGap, d.roughFor = gap, 0
	}
	passes := int(min(200, max(20, 1.5/math.Sqrt(gap))))
	if gap < d.Gap { // the plan is good enough, and only the weights lag
		passes = max(passes, 150)
	}
	if err := d.master.solve(ctx, passes); err != nil {
		return err
	}
	size := max(1, float64(d.p.Arcs())/400)
	if d.stuck || float64(d.roughFor) > 15+2*size || (gap < 3e-3/(size*size) && !d.closes(d.anchor)) {
		d.master.sharpen(ctx)
		d.stuck = false
		return d.master.solve(ctx, 0)
	}
	return nil
}

func (d *solver) report(added []problem.Cut) {
	stats := &d.answer.Stats
	if stats.Columns = d.master.added; d.master.exact != nil {
		stats.Iterations = d.master.exact.Pivots
	}
	if d.lower = max(d.lower, d.master.bound); d.Report == nil {
		return
	}
	d.Report(problem.Round{Stats: *stats, Lower: min(d.lower, d.upper), Upper: d.upper, Plan: d.master.plan(), Cuts: added})
}

func (d *solver) finish() *problem.Answer {
	a := &d.answer
	if a.Bottleneck != nil || a.Plan == nil {
		a.Plan = nil
		return a
	}
	if d.master != nil {
		a.Prices = d.master.prices()
	}
	if !slices.Equal(d.floor, d.p.Floor) { // give back the free investment that is not needed
		if trimmed, _ := repair.Complete(d.p, a.Plan, d.NewFlow()); trimmed != nil && d.p.PlanCost(trimmed) <= d.upper*(1+1e-9) {
			a.Plan = trimmed
		}
	}
	return a
}
