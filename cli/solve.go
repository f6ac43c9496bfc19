package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"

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
	in, err := loadInstance(path)
	if err != nil {
		return err
	}
	var rounds []solvers.Progress
	if r.trace != "" {
		r.Progress = func(p solvers.Progress) { rounds = append(rounds, p) }
	}
	ctx, stop := interruptible()
	defer stop()
	s, status, err := r.solve(ctx, r.solver, in)
	if err != nil {
		return err
	}

	// Each destination is tried even if another fails, so that the answer survives somewhere.
	document := func(w io.Writer) error { return format.WriteSolution(w, s) }
	var errs []error
	if !toStdout(r.out) {
		errs = append(errs, output(cmd, r.out, document))
	}
	if r.trace != "" {
		errs = append(errs, output(cmd, r.trace, func(w io.Writer) error { return writeTrace(w, rounds, s) }))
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

// writeTrace ends with the verified bounds, which are all that a solver without rounds has.
func writeTrace(w io.Writer, rounds []solvers.Progress, s *network.Solution) error {
	if s.HasPlan() {
		last := solvers.Progress{Round: s.Stats.Rounds, Seconds: s.Stats.Seconds, Lower: s.LowerBound, Upper: &s.Cost, Columns: s.Stats.Columns}
		rounds = append(rounds, last)
	}
	var lines bytes.Buffer
	for _, round := range rounds {
		if err := json.NewEncoder(&lines).Encode(round); err != nil {
			return err
		}
	}
	_, err := lines.WriteTo(w)
	return err
}
