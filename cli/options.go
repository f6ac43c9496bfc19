package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"netsynth/internal/files/table"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

// solveFlags are the flags of every command that runs a solver.
type solveFlags struct {
	solvers.Options
	timeLimit duration
}

func (f *solveFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Flow, "flow", solvers.DefaultFlow, "maximum-flow algorithm: "+oneOf(maxflow.Names()))
	flags.IntVar(&f.Threads, "threads", 0, "threads to use (default: all cores)")
	flags.Var(&f.timeLimit, "time-limit", "stop a solve after this long, such as 30s or 5m (default: never)")
	flags.Float64Var(&f.Gap, "gap", 0, "let dw stop once its plan is proved within this share of the optimum, such as 0.01")
	flags.StringSliceVar(&f.Without, "without", nil, "steps of dw to switch off: "+oneOf(solvers.Steps()))
}

// A duration is a flag that also takes a bare number, as seconds.
type duration time.Duration

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 { // so that help shows no default
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	*d = duration(value)
	if err != nil || value < 0 {
		return errors.New("expected a time such as 30s or 5m")
	}
	return nil
}

// solve runs one verified solve, with live bounds on a terminal. It also returns the exit status
// that the answer deserves.
func (f *solveFlags) solve(ctx context.Context, name string, in *network.Instance) (*network.Solution, int, error) {
	if f.timeLimit > 0 {
		var cancel context.CancelFunc
		_ = solvers.Available(name) // loading a library is not the solver's time; Solve reports a failure
		ctx, cancel = context.WithTimeout(ctx, time.Duration(f.timeLimit))
		defer cancel()
	}
	options := f.Options
	if term.IsTerminal(int(os.Stderr.Fd())) {
		live := &liveLine{}
		live.show(name + ": solving")
		defer live.show("")
		options.Progress = func(p solvers.Progress) {
			live.bounds(name, p)
			if f.Progress != nil {
				f.Progress(p)
			}
		}
	}
	s, err := solvers.Solve(ctx, name, in, options)
	switch {
	case err != nil:
		return nil, exitFailure, err
	case s.Status == network.Infeasible:
		return s, exitInfeasible, nil
	case s.Settles(f.Gap):
		return s, 0, nil
	case ctx.Err() != nil:
		return s, exitStopped, nil
	}
	return s, exitFailure, nil
}

// A liveLine is the last line of the terminal, rewritten in place.
type liveLine struct{ shownAt time.Time }

func (l *liveLine) show(text string) {
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 && len(text) >= width {
		text = text[:width-1] // a wrapped line cannot be erased
	}
	fmt.Fprint(os.Stderr, "\r\x1b[K", text)
}

func (l *liveLine) bounds(name string, p solvers.Progress) {
	if time.Since(l.shownAt) < 100*time.Millisecond {
		return
	}
	l.shownAt = time.Now()
	text := fmt.Sprintf("%s: %.1fs  round %d  bound %.7g", name, p.Seconds, p.Round, p.Lower)
	if p.Upper != nil && *p.Upper > 0 {
		text += fmt.Sprintf("  best plan %.7g  gap %s", *p.Upper, table.Percent(1 - p.Lower / *p.Upper))
	}
	l.show(text)
}
