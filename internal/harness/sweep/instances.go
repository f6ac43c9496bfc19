package sweep

import (
	"context"
	"fmt"
	"io"

	"netsynth/internal/harness/record"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// An instanceTask is an instance, as a worker runs it.
type instanceTask struct {
	job
	in       *network.Instance
	leftOut  *network.LeftOut // of the cases that were written out for an outside program
	solution *network.Solution
}

func (t *instanceTask) read(r io.Reader) (err error) {
	t.in, _, err = format.ReadInstance(r, "the instance")
	return err
}

func (t *instanceTask) write(w io.Writer) (err error) {
	in := t.in
	if err := (solvers.Entry{TakesRunningCosts: t.Program.TakesRunningCosts, TakesModules: t.Program.TakesModules}).Takes(in); err != nil {
		return fmt.Errorf("%w; if it can, say so with takes_running_costs or takes_modules", err)
	}
	if !t.Program.TakesCases {
		in, t.leftOut, err = solvers.Expand(context.Background(), in)
	}
	if err != nil {
		return err
	}
	return format.WriteInstance(w, in)
}

func (t *instanceTask) prepare() error { return solvers.Available(t.Solver) }

func (t *instanceTask) solve(ctx context.Context) (err error) {
	options := solvers.Options{Threads: t.Threads, Gap: t.Gap, Without: t.Without, CompactLeftOut: true}
	t.solution, err = solvers.SolveUnverified(ctx, t.Solver, t.in, options)
	return err
}

func (t *instanceTask) judge(m message, o *outsider, late bool) message {
	if o != nil {
		if err := t.hear(o, late); err != nil {
			return failure(err)
		}
	}
	s := t.solution
	if s.Status != network.Stopped {
		if err := verify.Solution(t.in, s); err != nil {
			m.Outcome, m.Reason, m.Solution = record.Rejected, err.Error(), s
			return m
		}
		m.Solution = s.Summary()
	}
	m = t.conclude(m, late, s.Settles(t.Gap))
	if m.Outcome == record.Verified && s.Claims(t.Gap) && s.Gap() > t.Gap {
		m.Outcome = record.Claimed
	}
	return m
}

func (t *instanceTask) hear(o *outsider, late bool) error {
	s, err := answerOf(o, func(r io.Reader) (*network.Solution, error) { return format.ReadSolution(r, "its solution") })
	switch {
	case err != nil && late:
		t.solution = &network.Solution{Status: network.Stopped}
		return nil
	case err != nil:
		return err
	case !late:
		s.Stats.Seconds, err = o.seconds(s.Stats.Seconds, "stats.seconds is")
	}
	s.Solver = t.Solver
	if !t.Program.TakesCases && s.HasPlan() {
		s.LeftOut = t.leftOut
	}
	t.solution = s
	return err
}
