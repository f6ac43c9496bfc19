package solvers

import (
	"context"
	"slices"

	"netsynth/solvers/internal/problem"
)

// onCore gives a solver the problem without its leaves, whose investments are forced.
func onCore(solve scaledSolver) scaledSolver {
	solve = onMerged(solve)
	return func(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
		if slices.Contains(s.Without, "leaves") {
			return solve(ctx, p, s)
		}
		core := p.Core()
		switch {
		case core == nil:
			return solve(ctx, p, s)
		case core.Bottleneck != nil:
			return &problem.Answer{Bottleneck: core.Bottleneck}, nil
		}
		a, err := solve(ctx, core.Problem, s)
		if err == nil {
			core.Widen(a)
		}
		return a, err
	}
}

// onMerged gives a solver the problem with its arcs in series and in parallel merged.
func onMerged(solve scaledSolver) scaledSolver {
	return func(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
		if slices.Contains(s.Without, "series") {
			return solve(ctx, p, s)
		}
		merged := p.Merge()
		if merged == nil {
			return solve(ctx, p, s)
		}
		a, err := solve(ctx, merged.Problem, s)
		if err == nil {
			merged.Widen(a)
		}
		return a, err
	}
}
