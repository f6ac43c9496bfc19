package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"netsynth/internal/files/table"
	"netsynth/network"
	"netsynth/solvers/verify"
)

func verifyCommand() *cobra.Command {
	var flags shapeFlags
	var exact bool
	cmd := &cobra.Command{
		Use:   "verify INSTANCE SOLUTION",
		Short: "Check a solution's proof",
		Long: `Check a solution's proof, with no LP solver. Exit 0 if it proves what it claims (infeasibility too), else 1.
With --exact, a second checker gives the verdict. It reads the numbers as the decimals that were written and
computes in fractions, so it is far slower.`,
		Example: `  netsynth solve net.json -o plan.json
  netsynth verify net.json plan.json
  netsynth verify net.json plan.json --exact`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, s, err := flags.loadPair(args[0], args[1])
			if err != nil {
				return err
			}
			found, err := verifyAndWarn(cmd.Context(), in, s)
			if exact {
				err = verify.Exactly(cmd.Context(), in, s)
			}
			if err != nil {
				return fmt.Errorf("rejected: %w", err)
			}
			claim := fmt.Sprintf("%s, at a cost of %s", s.Status, table.Amount(s.Cost))
			switch s.Status {
			case network.Infeasible:
				claim = fmt.Sprintf("infeasible in scenario %q", s.Bottleneck.Scenario)
			case network.Feasible:
				claim += fmt.Sprintf(", within %s of the optimum", table.Percent(s.Gap()))
			}
			if exact {
				claim += ", in exact arithmetic"
			}
			cmd.Println("proved:", claim)
			if s.ClaimedBound != nil {
				cmd.Println("claimed, and not proved: a bound of", table.Amount(*s.ClaimedBound))
			}
			cmd.Print(found.Warning)
			return nil
		},
	}
	flags.registerShape(cmd)
	cmd.Flags().BoolVar(&exact, "exact", false, "check in rational numbers, with a second checker")
	return cmd
}
