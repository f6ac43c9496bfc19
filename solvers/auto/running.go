package auto

import (
	"cmp"
	"context"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/dw"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
)

// SolveRunning is Solve for a problem with running costs, in which some plan serves all that must be served.
func SolveRunning(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	solve, method := dw.SolveRunning, dw.Name
	if p.Scenarios() == 1 && !p.HasEvents() {
		method = "network-simplex"
	} else if blockipm.Suits(ctx, p, bendersWork(p)) {
		solve = InteriorPointRunning
	}
	a, err := solve(ctx, p, s)
	if err == nil {
		a.Method = cmp.Or(a.Method, method)
	}
	return a, err
}

// bendersWork is a fit to real grids, in nanoseconds for each arc and scenario. The rounds grow with the network.
func bendersWork(p *problem.Problem) float64 { return 10e3 + 40*float64(p.Arcs()) }

// InteriorPointRunning is InteriorPoint for such a problem.
func InteriorPointRunning(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	a, err := blockipm.SolveRunning(ctx, p, s)
	if err != nil {
		return nil, err
	}
	a.Method = "block-ipm"
	if ctx.Err() != nil || (a.Plan != nil && settled(ctx, p, s, a)) {
		return a, nil //nolint:nilerr // being stopped is an answer
	}
	last, err := dw.SolveRunning(ctx, p, s)
	if err != nil || last.Plan == nil {
		return a, err
	}
	if a.Plan != nil && answer.Gap(p, a) < answer.Gap(p, last) {
		last = a
	}
	last.Method = "block-ipm+dw"
	return last, nil
}
