package auto

import (
	"context"
	"slices"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/internal/tolerance"
)

// generateScenarios is the interior-point method for more scenarios than a factor can bear, since its work grows with
// the cube of their number. It solves for a few, adds those that the plan leaves shortest, and starts again.
func (tuning parameters) generateScenarios(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	n := &narrowing{parameters: tuning, p: p, s: s, oracle: separation.New(p, p.Terms(), s, separation.Defaults())}
	survey := separation.NewSurvey(ctx, p, s)
	switch {
	case survey == nil:
		return &problem.Answer{}, nil
	case survey.Bottleneck != nil:
		return &problem.Answer{Bottleneck: survey.Bottleneck}, nil
	}
	best := &problem.Answer{Plan: survey.Plan}
	for plan := p.LeastPlan(); n.holdShortest(ctx, plan); plan = n.last.Plan {
		few := n.reduced().Problem
		var err error
		n.last, err = blockipm.Solve(ctx, few, s)
		if err != nil || n.last.Plan == nil {
			return best, err
		}
		stalled := !settled(ctx, few, s, n.last)
		best = joined(p, best, n.widened(ctx))
		if stalled || settled(ctx, p, s, best) {
			break
		}
	}
	return best, nil
}

// holdShortest adds up to half as many scenarios again, and reports whether any was short.
func (n *narrowing) holdShortest(ctx context.Context, plan []float64) bool {
	before := len(n.held)
	for _, short := range n.oracle.Shortages(ctx, plan, tolerance.LPFeasibility) {
		if len(n.held)-before < max(n.firstHeld, before/2) && !slices.Contains(n.held, short.Scenario) {
			n.held = append(n.held, short.Scenario)
		}
	}
	slices.Sort(n.held)
	return len(n.held) > before && ctx.Err() == nil
}
