package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"netsynth/internal/harness/plots"
	"netsynth/solvers/verify"
)

func drawCommand() *cobra.Command {
	var out string
	var flags shapeFlags
	cmd := &cobra.Command{
		Use:   "draw",
		Short: "Draw one solve: its bounds over time, or its network",
		Example: `  netsynth solve net.json -o plan.json --trace trace.jsonl
  netsynth draw bounds trace.jsonl -o bounds.svg
  netsynth draw network net.json plan.json -o plan.png`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return usagef("draw what? Choose bounds or network") },
	}
	cmd.PersistentFlags().StringVarP(&out, "output", "o", "", "a file ending in "+oneOf(plots.Formats)+" (default: print SVG)")
	drawing := func(figure func(args []string) (*plots.Figure, error)) func(*cobra.Command, []string) error {
		return func(cmd *cobra.Command, args []string) error {
			format, err := formatFor("", out, plots.Formats)
			if err != nil {
				return err
			}
			if err := checkOutput(out, args...); err != nil {
				return err
			}
			f, err := figure(args)
			if err != nil {
				return err
			}
			return output(cmd, out, func(w io.Writer) error { return f.Write(w, format) })
		}
	}
	bounds := &cobra.Command{
		Use:     "bounds TRACE",
		Short:   "Draw the bounds closing over time, from solve --trace",
		Example: "  netsynth draw bounds trace.jsonl -o bounds.svg",
		Args:    cobra.ExactArgs(1),
		RunE:    drawing(boundsFigure),
	}
	network := &cobra.Command{
		Use:     "network INSTANCE SOLUTION",
		Short:   "Draw the network with its investments or its bottleneck",
		Example: "  netsynth draw network net.json plan.json -o plan.svg",
		Args:    cobra.ExactArgs(2),
		RunE:    drawing(flags.networkFigure),
	}
	flags.registerShape(network)
	cmd.AddCommand(bounds, network)
	return cmd
}

func boundsFigure(args []string) (*plots.Figure, error) {
	rounds, err := loadFile(args[0], plots.ReadTrace)
	if err != nil {
		return nil, err
	}
	return plots.Bounds(rounds), nil
}

func (f *shapeFlags) networkFigure(args []string) (*plots.Figure, error) {
	in, s, err := f.loadPair(args[0], args[1])
	if err != nil {
		return nil, err
	}
	if err := verify.Solution(in, s); err != nil {
		return nil, fmt.Errorf("rejected: %w", err)
	}
	return plots.Network(in, s), nil
}
