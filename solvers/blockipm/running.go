package blockipm

import (
	"context"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
)

// SolveRunning is Solve for a problem with running costs, in which some plan serves all that must be served.
func SolveRunning(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	if directed := reduce.DirectedCosts(p); directed != nil {
		return directed.Solve(ctx, s, Solve)
	}
	return Solve(ctx, p, s)
}

// Suits reports whether a solve would fit in memory, and take at most so many nanoseconds for each arc and scenario.
func Suits(ctx context.Context, p *problem.Problem, perFlow float64) bool {
	if p.HasEvents() {
		return false
	}
	work := perFlow * float64(p.Arcs()*p.Scenarios())
	a := Analyse(ctx, p, work)
	return a != nil && a.Work() < work && a.Fits() == nil
}
