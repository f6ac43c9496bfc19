package dw

import (
	"context"
	"slices"

	"netsynth/solvers/dw/internal/benders"
	"netsynth/solvers/internal/mincost"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// SolveRunning is Solve for a problem with running costs, in which some plan serves all that must be served.
// Of the steps, it has direct, halfway and warm.
func SolveRunning(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	if p.Scenarios() == 1 && !p.HasEvents() && !slices.Contains(s.Without, "direct") {
		if a := mincost.SolveRunning(ctx, p, s); a.Plan != nil && p.Gap(a) <= tolerance.Optimality {
			return a, nil
		}
	}
	return benders.Solve(ctx, p, s), nil
}
