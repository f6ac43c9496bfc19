// Package dw is the fast Dantzig–Wolfe solver: column generation (Dantzig and Wolfe, 1960) in which
// each column is a node set that is short in some case. docs/method.md explains each step.
//
// The loop is that of package decomposition, and pricing is package separation. What to price is in strategy.go, the columns
// are in master.go, and how exactly to solve for their weights is in schedule.go.
//
// Programs run it through package solvers, as "dw".
package dw

import (
	"context"
	"slices"

	"netsynth/internal/option"
	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/internal/tolerance"
)

// Name is the method's in an answer. Package solvers adds the flow algorithm.
const Name = "dw"

type solver struct {
	*decomposition.State
	parameters
	settings problem.Settings
	p        *problem.Problem
	steps    stepSet
	terms    problem.Terms // their floors have all that is free

	loop     decomposition.Loop[decomposition.Rows]
	oracle   *separation.Oracle
	master   *master // nil until the first round is over
	schedule schedule
	strategy *strategy

	fallback []float64 // a feasible plan, for when the first round is stopped; may be nil
	sketched float64   // entries that the sketch read
}

// Prepare returns the problem without its dominated scenarios, unless the settings leave that step out.
func Prepare(p *problem.Problem, s problem.Settings) *problem.Problem {
	if r := reduce.Dominance(p); r != nil && !slices.Contains(s.Without, "dominance") {
		return r.Problem
	}
	return p
}

// Solve runs the decomposition, without the steps that the settings name. The problem must leave out the
// outages that no plan can serve.
func Solve(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	without, err := parseSteps(s.Without)
	if err != nil {
		return nil, err
	}
	if p.Stuck() != nil {
		return &problem.Answer{Bottleneck: p.Stuck()}, nil
	}
	if p.Scenarios() == 1 && !p.HasEvents() && !without.has(directStep|repairStep) {
		return solveOneScenario(ctx, p, s), nil
	}
	d := newSolver(p, s, ^without)
	d.generateColumns(ctx)
	return d.finish(ctx), nil
}

func newSolver(p *problem.Problem, s problem.Settings, steps stepSet) *solver {
	d := &solver{settings: s, parameters: defaults(steps), p: p, steps: steps, terms: p.TermsWithFreeCapacity()}
	d.fields().Set(s.Tuning)
	d.pricing.Seed = option.SeedOf(s.Tuning)
	d.State = decomposition.NewState(p, d.terms.Floor, max(s.Gap-tolerance.GapMargin, tolerance.ClosedGap), d.report)
	d.schedule = newSchedule(p, s.Gap, d.scheduleParameters)
	d.strategy = &strategy{solver: d}
	return d
}

// generateColumns alternates pricing, which gives columns and feasible plans, with the master,
// which gives a bound and the next plan to price.
func (d *solver) generateColumns(ctx context.Context) {
	d.oracle = separation.New(d.p, d.terms, d.settings, d.pricing)
	d.loop = decomposition.Loop[decomposition.Rows]{State: d.State, Subproblem: d.oracle, Master: scheduled{d}, Strategy: d.strategy}
	if columns, priced := d.open(ctx); priced {
		_ = d.loop.Resume(ctx, columns) // a master that fails leaves a sound bound, and the gap then shows it
	}
}

// report adds the round's node sets.
func (d *solver) report(round problem.Round) {
	if d.settings.Report == nil {
		return
	}
	for _, reason := range d.master.taken[:d.Added] {
		if set, isSet := reason.(dual.Cut); isSet && set.Classes == nil {
			round.Cuts = append(round.Cuts, problem.Cut{Case: set.Case, Nodes: set.Nodes})
		}
	}
	d.settings.Report(round)
}

func (d *solver) finish(ctx context.Context) *problem.Answer {
	a := d.Answer()
	if a.Bottleneck != nil {
		return a
	}
	if a.Plan == nil {
		a.Plan = d.fallback
		return a
	}
	if d.master != nil {
		if !d.master.isRough() && !d.Closed() {
			d.master.useTrueCosts()
		}
		a.Prices = d.master.bestPrices()
	}
	if !slices.Equal(d.terms.Floor, d.p.LeastPlan()) { // give back the free investment that is not needed
		trimmed, _ := repair.Complete(ctx, d.p, a.Plan, d.settings.NewFlow())
		if trimmed != nil && d.p.PlanCost(trimmed) <= d.Best.Cost*(1+tolerance.Trim) {
			a.Plan = trimmed
		}
	}
	return a
}
