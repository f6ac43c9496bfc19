package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/build"
	"netsynth/internal/harness/claims"
)

var claimFormats = []string{"text", "markdown", "json"}

func claimsCommand() *cobra.Command {
	var quick bool
	var only []int
	var format, out, with string
	cmd := &cobra.Command{
		Use:   "claims",
		Short: "Put each of the paper's claims to the test",
		Long: `For each claim, print the statement, the experiment, the figure, and the verdict with its rule.
The full run takes about three quarters of an hour. A claim that fails is a finding, so the exit status is still 0.`,
		Example: `  netsynth claims --quick
  netsynth claims --only 3,4
  netsynth claims --with results/claims.toml -o claims.json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			format, err := formatFor(format, out, claimFormats)
			if err := cmp.Or(err, checkOutput(out, with)); err != nil {
				return err
			}
			report, err := testClaims(quick, only, with)
			if err != nil {
				return err
			}
			return output(cmd, out, func(w io.Writer) error {
				if format == "json" {
					encoder := json.NewEncoder(w)
					encoder.SetIndent("", " ")
					return encoder.Encode(report)
				}
				return cmp.Or(report.Write(w, format), table.WriteFitted(w, format, report.Summary()))
			})
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&quick, "quick", false, "time only a few shapes, and give no verdict on times; takes about two minutes")
	flags.IntSliceVar(&only, "only", nil, fmt.Sprintf("test only these claims, from 1 to %d", claims.Count()))
	flags.StringVar(&format, "format", "", "text, markdown or json (default: by the output's ending, else text)")
	flags.StringVarP(&out, "output", "o", "", "write to this file")
	flags.StringVar(&with, "with", "", "a sweep spec, whose instances join the timed claims and whose outside programs join the rivals")
	offer(cmd, "format", claimFormats)
	var numbers []string
	for claim := range claims.Count() {
		numbers = append(numbers, strconv.Itoa(claim+1))
	}
	offerList(cmd, "only", numbers)
	return cmd
}

func testClaims(quick bool, only []int, with string) (*claims.Report, error) {
	for _, claim := range only {
		if claim < 1 || claim > claims.Count() {
			return nil, usagef("there is no claim %d: they run from 1 to %d", claim, claims.Count())
		}
	}
	if len(only) == 0 {
		for claim := range claims.Count() {
			only = append(only, claim+1)
		}
	}
	ctx, stop := interruptible()
	defer stop()
	lab, threads := claims.NewLab(quick), runtime.GOMAXPROCS(0)
	lab.Progress = func(c claims.Course) { say("  %v", c) }
	if with != "" {
		plan, err := loadPlan(with)
		if err != nil {
			return nil, err
		}
		if err := lab.Include(plan); err != nil {
			return nil, usagef("%s: %w", with, err)
		}
		threads = plan.ThreadCount()
	}
	report := &claims.Report{Quick: quick, Machine: fmt.Sprintf("%s, %d threads, with %s and HiGHS %s, at commit %s",
		build.CPU(), threads, runtime.Version(), build.HiGHS(), build.Commit())}
	for _, claim := range only {
		say("testing claim %d", claim)
		findings, err := lab.Test(ctx, claim)
		if err != nil {
			return nil, err
		}
		report.Findings = append(report.Findings, findings...)
	}
	return report, nil
}
