package main

import (
	"context"

	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/oracle"
)

// kelley is the textbook cutting-plane method (Kelley, 1960): find the cheapest plan that passes the
// cuts so far, ask the oracle for cuts that it violates, and repeat until there are none.
type kelley struct{}

func (kelley) Solve(ctx context.Context, in *network.Instance, options solvers.Options) (*network.Solution, error) {
	o, err := oracle.New(ctx, in, oracle.Options{Flow: options.Flow, Threads: options.Threads})
	if err != nil {
		return stopped(ctx, err)
	}
	m := newMaster(o.Investments())
	for o.Feasible() {
		cuts, _, err := o.Separate(ctx, m.plan)
		if err != nil {
			return stopped(ctx, err)
		}
		m.cuts = append(m.cuts, cuts...)
		if len(cuts) == 0 || !m.solve(ctx) {
			break
		}
	}
	return o.Solution(ctx, m.plan, m.cuts, m.weights())
}

// stopped tells a time limit, which is an answer, from a failure.
func stopped(ctx context.Context, err error) (*network.Solution, error) {
	if ctx.Err() != nil {
		return &network.Solution{Status: network.Stopped}, nil //nolint:nilerr // as the comment says
	}
	return nil, err
}
