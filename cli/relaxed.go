package cli

import (
	"context"
	"time"

	"netsynth/internal/relaxed"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// compareWithRelaxed finds the optimum without modules, and what that plan costs rounded up. It is only for the reader's
// information, so it is given up if it fails or would double the wait.
func (f *solveFlags) compareWithRelaxed(ctx context.Context, b budget, in *network.Instance) {
	ctx, cancel := b.until(ctx, 0)
	defer cancel()
	ctx, stop := context.WithTimeout(ctx, max(time.Second, time.Since(b.began)))
	defer stop()
	s, err := awaited(ctx, func() (*network.Solution, error) {
		return solvers.Solve(ctx, "auto", relaxed.Instance(in), solvers.Options{Threads: f.Threads, CompactLeftOut: true})
	})
	if err != nil || s.Status != network.Optimal {
		return
	}
	f.found.Relaxed = &s.Cost
	e, err := awaited(ctx, func() (*verify.Evaluation, error) {
		return verify.Evaluate(ctx, in, relaxed.RoundUp(in, s.Invest), s.LeftOut)
	})
	if err == nil && len(e.Short) == 0 {
		f.found.RoundedUp = &e.Cost
	}
}
