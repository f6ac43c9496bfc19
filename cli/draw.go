package cli

import (
	"github.com/spf13/cobra"

	"netsynth/internal/harness/plots"
	"netsynth/internal/harness/record"
)

func drawCommand() *cobra.Command {
	flags := &figureFlags{}
	cmd := &cobra.Command{
		Use:   "draw",
		Short: "Draw a solve, benchmark results or the claims' findings",
		Example: `  netsynth solve net.json -o plan.json --trace trace.jsonl
  netsynth draw bounds trace.jsonl -o bounds.svg
  netsynth draw network net.json plan.json -o plan.png
  netsynth draw results results/sweep.txt --plot profile --width 8.5cm --title "" -o profile.pdf`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return usagef("draw what? Choose bounds, network, results, crossover or shares")
		},
	}
	flags.register(cmd)
	cmd.AddCommand(drawBoundsCommand(flags), drawNetworkCommand(flags), drawResultsCommand(flags), drawCrossoverCommand(flags), drawSharesCommand(flags))
	return cmd
}

func drawBoundsCommand(flags *figureFlags) *cobra.Command {
	return &cobra.Command{
		Use:     "bounds TRACE",
		Short:   "Draw the bounds closing over time, from solve --trace",
		Example: "  netsynth draw bounds trace.jsonl -o bounds.svg",
		Args:    cobra.ExactArgs(1),
		RunE: flags.drawing(func(args []string) (*plots.Figure, error) {
			rounds, err := loadFile(args[0], record.ReadRounds)
			if err != nil {
				return nil, err
			}
			return plots.Bounds(rounds), nil
		}),
	}
}
