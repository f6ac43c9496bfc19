package cli

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers/fulllp"
)

func convertCommand() *cobra.Command {
	var out string
	var scaled bool
	cmd := &cobra.Command{
		Use:   "convert FILE -o OUT.json|OUT.mps|OUT.lp",
		Short: "Write any input as an instance, or as the full LP for another solver",
		Long:  "The output's ending chooses its format; add .gz to compress it. Without -o, print the instance.",
		Example: `  netsynth convert abilene.txt -o abilene.json
  netsynth convert net.json -o net.mps && glpsol --freemps net.mps
  netsynth convert net.json -o net.lp && highs net.lp`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ending := strings.ToLower(filepath.Ext(strings.TrimSuffix(out, ".gz")))
			if toStdout(out) {
				ending = ".json"
			}
			if !slices.Contains([]string{".json", ".mps", ".lp"}, ending) {
				return usagef("%s: the output's name must end in .json, .mps or .lp", out)
			}
			if err := checkOutput(out, args[0]); err != nil {
				return err
			}
			in, err := loadInstance(args[0])
			if err != nil {
				return err
			}
			if ending == ".json" {
				return output(cmd, out, func(w io.Writer) error { return format.WriteInstance(w, in) })
			}
			lp, err := buildLP(in, scaled)
			if err != nil {
				return err
			}
			if ending == ".mps" {
				return output(cmd, out, lp.WriteMPS)
			}
			return output(cmd, out, lp.WriteLP)
		},
	}
	cmd.Flags().StringVarP(&out, "output", "o", "", "the file to write")
	cmd.Flags().BoolVar(&scaled, "scaled", false, "write the LP scaled by powers of two, as netsynth's own solvers see it")
	return cmd
}

func buildLP(in *network.Instance, scaled bool) (*fulllp.Export, error) {
	lp, err := fulllp.NewExport(in, scaled)
	switch {
	case err != nil:
		return nil, err
	case scaled:
		say("multiply this LP's optimum by %v for the cost", lp.CostUnit)
	case lp.FarFromOne:
		say("this LP has numbers far from 1, on which LP solvers can report wrong optima; --scaled avoids that")
	}
	return lp, nil
}
