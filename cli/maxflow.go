package cli

import (
	"encoding/json"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"netsynth/internal/files/table"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

func maxflowCommand() *cobra.Command {
	var flow string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "maxflow FILE",
		Short: "Solve a DIMACS maximum-flow problem",
		Long:  `Solve a DIMACS "p max" file. The cut given is the minimum cut with the smallest source side.`,
		Example: `  netsynth maxflow network.max --flow dinic
  netsynth generate --maxflow ak --nodes 1000 | netsynth maxflow - --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := maxflow.New(flow); err != nil {
				return usage(err)
			}
			p, err := loadNoting(args[0], format.ReadMaxFlowNoting)
			if err != nil {
				return err
			}
			began := time.Now()
			cut, err := maxflow.Solve(p, flow)
			if err != nil {
				return usage(err)
			}
			seconds := time.Since(began).Seconds()
			if cut.Value > 1<<53 {
				say("the flow is above 2^53, so its last digits may be rounded")
			}
			var side []int
			for v, inside := range cut.SourceSide {
				if inside {
					side = append(side, v+1)
				}
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(map[string]any{
					"value": cut.Value, "source_side": side, "flow": flow, "seconds": seconds, "operations": cut.Work,
				})
			}
			cmd.Printf("Maximum flow: %s\nThe minimum cut has %d of the %d nodes on the source side.\n",
				strconv.FormatFloat(cut.Value, 'g', 16, 64), len(side), p.Nodes)
			cmd.Printf("%s took %s: %d edge scans, %d pushes, %d relabels, %d searches.\n",
				flow, table.Seconds(seconds), cut.Work.Scans, cut.Work.Pushes, cut.Work.Relabels, cut.Work.Searches)
			return nil
		},
	}
	cmd.Flags().StringVar(&flow, "flow", solvers.DefaultFlow, oneOf(maxflow.Names()))
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the value, the source side and the operation counts as JSON")
	offer(cmd, "flow", maxflow.Names())
	return cmd
}
