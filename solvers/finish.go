package solvers

import (
	"context"

	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/tolerance"
)

// solveAndFinish runs a built-in solver, and mends what its tolerances missed. Every solver gets the
// same care, on its own clock.
func (b builtin) solveAndFinish(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	a, err := b.plain(ctx, p, s)
	if err != nil || a.Plan == nil {
		return a, err
	}
	a.Plan, a.Bottleneck = repair.ServeSmallConsumers(p, a.Plan, s.NewFlow())
	unproved := func() bool {
		return a.Plan != nil && ctx.Err() == nil && answer.Gap(p, a) > max(s.Gap, tolerance.Optimality)
	}
	for i, share := range splits {
		if !unproved() {
			break
		}
		if i > 0 && !reduce.HasDemandBetween(p, splits[i-1], share) { // this would repeat the last
			continue
		}
		if err := b.solveApart(ctx, p, s, share, a); err != nil {
			return nil, err
		}
	}
	if unproved() {
		answer.RoundOff(p, a)
	}
	return a, nil
}

// splits are shares of all demand at which to part small consumers from large ones. The first leaves
// out too little to matter, and the second all that a tolerance of 1e-7 could blur.
var splits = []float64{1e-9, 1e-6}

// solveApart solves for the large consumers, then for the small ones, and keeps whatever that improves.
func (b builtin) solveApart(ctx context.Context, p *problem.Problem, s problem.Settings, share float64, a *problem.Answer) error {
	larger := reduce.LargeConsumers(p, share)
	if larger == nil {
		return nil
	}
	s.Report = nil
	large, err := b.plain(ctx, larger, s)
	if err != nil || large.Plan == nil {
		return err
	}
	answer.Prove(larger, large)
	residual := reduce.Residual(p, share, large)
	if residual == nil {
		return nil
	}
	both, err := residual.Solve(ctx, s, b.solveAndFinish)
	if err != nil || both.Plan == nil {
		return err
	}
	plan, _ := repair.Complete(ctx, p, both.Plan, s.NewFlow())
	if plan != nil {
		plan, _ = repair.ServeSmallConsumers(p, plan, s.NewFlow())
	}
	if plan != nil && p.PlanCost(plan) < p.PlanCost(a.Plan) {
		a.Plan = plan
	}
	both.Plan, both.Stats, both.Method = a.Plan, a.Stats, a.Method
	if answer.Prove(p, both) > answer.Prove(p, a) {
		*a = *both
	}
	return nil
}
