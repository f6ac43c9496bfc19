package main

import (
	"context"

	"netsynth/network"
	"netsynth/solvers"
)

// portfolio chooses between two solvers by the number of scenarios. A solver of your own would
// fill in the network.Solution itself: a plan with prices, or a bottleneck.
type portfolio struct{}

func (portfolio) Solve(ctx context.Context, in *network.Instance, options solvers.Options) (*network.Solution, error) {
	if len(in.Scenarios) < 4 {
		return solvers.SolveUnverified(ctx, "highs-simplex", in, options)
	}
	return solvers.SolveUnverified(ctx, "dw-paper", in, options)
}
