package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"netsynth/internal/files/explain"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
)

type solveRun struct {
	solveFlags
	solver, out, trace string
	json               bool
	top                int
	rounds             trace
}

func solveCommand() *cobra.Command {
	r := &solveRun{}
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the cheapest plan, and verify it",
		Long: `Solve an instance (netsynth JSON, DIMACS min-cost or SNDlib native text) and verify the answer.
At the time limit or on Ctrl-C, dw gives its best plan so far and its gap.`,
		Example: `  netsynth solve examples/three-cities.json
  netsynth solve big.json.gz --gap 0.01 --time-limit 5m -o plan.json
  netsynth solve net.json --solver dw-paper --flow dinic --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return r.run(cmd, args[0]) },
	}
	r.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&r.solver, "solver", "dw", oneOf(solvers.Names()))
	flags.BoolVar(&r.json, "json", false, "print the solution document in place of the readable plan")
	flags.StringVarP(&r.out, "output", "o", "", "also write the solution document to this file")
	flags.StringVar(&r.trace, "trace", "", "write each round's bounds to this file, as JSON lines")
	flags.BoolVar(&r.Detail, "trace-cuts", false, "add each round's cuts and master plan to the trace")
	flags.IntVar(&r.top, "top", 10, "how many investments to list")
	return cmd
}

func (r *solveRun) run(cmd *cobra.Command, path string) error {
	if r.top < 1 {
		return usagef("--top must be at least 1")
	}
	_, err := solvers.FullName(r.solver, r.Options)
	if err := cmp.Or(usage(err), checkOutput(r.out, path), checkOutput(r.trace, path, r.out)); err != nil {
		return err
	}
	b := newBudget(r.timeLimit)
	reading, cancel := b.until(context.Background(), readingGrace)
	defer cancel()
	in, err := awaited(reading, func() (*network.Instance, error) { return loadInstance(path) })
	if errors.Is(err, errOutOfTime) {
		say("%v while reading %s", err, path)
		return r.write(cmd, nil, r.stopped(r.solver, time.Now()), exitStopped)
	} else if err != nil {
		return err
	}
	if r.trace != "" {
		r.Progress = r.rounds.add
	}
	ctx, stop := interruptible()
	defer stop()
	s, status, err := r.solve(ctx, b, finishingTime(time.Since(b.began)), r.solver, in)
	if err != nil {
		return err
	}
	return r.write(cmd, in, s, status)
}

// finishingTime guesses how long verifying and writing take. Like reading, they go with the file's size.
func finishingTime(reading time.Duration) time.Duration { return 3 * reading }

// write tries each destination even if another fails, so that the answer survives somewhere. The
// instance is nil if it was never read.
func (r *solveRun) write(cmd *cobra.Command, in *network.Instance, s *network.Solution, status int) error {
	if s.Unverified {
		say("the answer is NOT VERIFIED, for lack of time; save it with -o, and check it with `netsynth verify`")
	}
	document := func(w io.Writer) error { return format.WriteSolution(w, s) }
	var errs []error
	if !toStdout(r.out) {
		errs = append(errs, output(cmd, r.out, document))
	}
	if r.trace != "" {
		errs = append(errs, output(cmd, r.trace, func(w io.Writer) error { return r.rounds.write(w, s) }))
	}
	if r.json || r.out == "-" {
		errs = append(errs, document(cmd.OutOrStdout()))
	} else {
		errs = append(errs, explain.Write(cmd.OutOrStdout(), in, s, r.top))
	}
	switch err := errors.Join(errs...); {
	case err != nil || status == 0:
		return err
	case status == exitFailure:
		return errors.New(s.Solver + " could not prove a plan optimal; the instance's numbers may span too wide a range for it")
	}
	return &exitError{status: status}
}
