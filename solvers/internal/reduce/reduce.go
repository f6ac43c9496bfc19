// Package reduce makes smaller problems of a problem. Each comes with its postsolve: the way back for plans and prices.
package reduce

import (
	"context"
	"slices"

	"netsynth/solvers/internal/problem"
)

// A Reduction is a problem that stands for another.
type Reduction struct {
	Problem *problem.Problem
	// Postsolve makes an answer for Problem one for the original, in place.
	Postsolve func(*problem.Answer)
	// Bottleneck is set if reducing has shown that there is no plan. The other fields are then nil.
	Bottleneck *problem.Bottleneck

	scenarios []int // the original's, if only some are left
}

// Solve solves the smaller problem, and answers for the original.
func (r *Reduction) Solve(ctx context.Context, s problem.Settings, solve problem.Solver) (*problem.Answer, error) {
	if r.Bottleneck != nil {
		return &problem.Answer{Bottleneck: r.Bottleneck}, nil
	}
	if report := s.Report; report != nil && r.scenarios != nil {
		s.Report = func(round problem.Round) {
			round.Cuts = slices.Clone(round.Cuts)
			for i, cut := range round.Cuts {
				round.Cuts[i].Scenario = r.scenarios[cut.Scenario]
			}
			report(round)
		}
	}
	a, err := solve(ctx, r.Problem, s)
	if err == nil {
		r.Postsolve(a)
	}
	return a, err
}

// Before has a solver work on a reduction, unless the settings leave out the step of that name. The function returns nil if it
// has nothing to reduce.
func Before(step string, reduce func(*problem.Problem) *Reduction, solve problem.Solver) problem.Solver {
	return func(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
		if slices.Contains(s.Without, step) {
			return solve(ctx, p, s)
		}
		r := reduce(p)
		if r == nil {
			return solve(ctx, p, s)
		}
		return r.Solve(ctx, s, solve)
	}
}
