package solvers

import (
	"context"
	"sync"
	"time"

	"netsynth/solvers/internal/problem"
)

// patience is how long HiGHS has to return once it has been told to stop, with a last repair of its plan.
const patience = 400 * time.Millisecond

// abandonable stops waiting for a solver that HiGHS holds up: its presolve, PDLP and HiPO's
// factorisations cannot be interrupted. The run then goes on in the background, unheard, until it
// ends or the program does.
func abandonable(solve problem.Solver) problem.Solver {
	return func(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
		report, silence := silenceable(s.Report)
		defer silence()
		s.Report = report
		var a *problem.Answer
		done := make(chan error, 1)
		go func() {
			var err error
			a, err = solve(ctx, p, s)
			done <- err
		}()
		select {
		case err := <-done:
			return a, err
		case <-ctx.Done():
		}
		select {
		case err := <-done:
			return a, err
		case <-time.After(patience):
			return &problem.Answer{}, nil
		}
	}
}

func silenceable(report func(problem.Round)) (guarded func(problem.Round), silence func()) {
	if report == nil {
		return nil, func() {}
	}
	var mu sync.Mutex
	silent := false
	guarded = func(round problem.Round) {
		mu.Lock()
		defer mu.Unlock()
		if !silent {
			report(round)
		}
	}
	return guarded, func() {
		mu.Lock()
		defer mu.Unlock()
		silent = true
	}
}
