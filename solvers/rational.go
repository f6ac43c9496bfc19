package solvers

import (
	"cmp"
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"netsynth/internal/files/links"
	"netsynth/network"
	"netsynth/solvers/internal/rational"
	"netsynth/solvers/verify"
)

// headStart is how long floating point has a small instance with wide numbers to itself. Rounding can keep its search from ever ending.
const headStart = 500 * time.Millisecond

// withRational runs a solver, and solves a small instance again in fractions if that does not lead to a proof.
// The written instance is the same without risk groups.
func withRational(ctx context.Context, in, written *network.Instance, gap float64, solve func(context.Context) (*network.Solution, error)) (*network.Solution, error) {
	if !rational.Takes(in) {
		return solve(ctx)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	holds := func(s *network.Solution) bool { return verify.SolutionContext(ctx, in, s) == nil }
	again := sync.OnceValue(func() *network.Solution { return rational.Solve(ctx, written, holds) })
	var overtaken atomic.Bool
	if spansWidely(in) {
		defer time.AfterFunc(headStart, func() {
			if again() != nil {
				overtaken.Store(true)
				stop()
			}
		}).Stop()
	}
	s, err := solve(ctx)
	if err != nil || (!overtaken.Load() && (ctx.Err() != nil || (s.Settles(gap) && holds(s)))) {
		return s, err
	}
	exact := again()
	if exact == nil {
		return s, nil
	}
	exact.Solver, exact.Stats = s.Solver+"+rational", s.Stats
	return exact, nil
}

// spansWidely reports whether an instance's nominal numbers lie more than seven decades apart.
func spansWidely(in *network.Instance) bool {
	least, most := math.Inf(1), 0.0
	note := func(numbers ...float64) {
		for _, x := range numbers {
			if x = math.Abs(x); x > 0 {
				least, most = min(least, x), max(most, x)
			}
		}
	}
	for _, l := range links.Of(in) {
		note(l.Base, l.Gain, l.Cost, l.Module, l.FlowCost)
	}
	for _, v := range in.Nodes {
		note(v.Demand, *cmp.Or(v.UnservedCost, new(0.0)))
	}
	return most > 1e7*least
}
