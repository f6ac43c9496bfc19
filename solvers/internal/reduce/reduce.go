// Package reduce makes smaller problems of a problem. Each comes with its postsolve: the way back for plans and prices.
package reduce

import (
	"context"
	"slices"

	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/control"
	"netsynth/solvers/internal/problem"
)

// A Reduction is a problem that stands for another.
type Reduction struct {
	Problem *problem.Problem
	// Postsolve makes an answer for Problem one for the original, in place.
	Postsolve func(*answer.Answer)
	// Bottleneck is set if reducing has shown that there is no plan. The other fields are then nil.
	Bottleneck *problem.Bottleneck

	scenarios []int // the original's, if only some are left
}

// Solve solves the smaller problem, and answers for the original.
func (r *Reduction) Solve(ctx context.Context, s control.Settings, solve control.Solver) (*answer.Answer, error) {
	if r.Bottleneck != nil {
		return &answer.Answer{Bottleneck: r.Bottleneck}, nil
	}
	if report := s.Report; report != nil && r.scenarios != nil {
		s.Report = func(round control.Round) {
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
func Before(step string, reduce func(*problem.Problem) *Reduction, solve control.Solver) control.Solver {
	return func(ctx context.Context, p *problem.Problem, s control.Settings) (*answer.Answer, error) {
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
