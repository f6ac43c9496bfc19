package cli

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/perf/benchproc"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/plots"
	"netsynth/internal/harness/results"
	"netsynth/internal/suggest"
)

type reportRun struct {
	format, out, base, filter string
	tables                    []string
	poolCPUs                  bool
}

func reportCommand() *cobra.Command {
	r := &reportRun{}
	cmd := &cobra.Command{
		Use:   "report RESULTS...",
		Short: "Turn benchmark results into tables and plots",
		Long: `Read the results of a sweep or of go test -bench; a folder stands for its .txt files.
The html format is one self-contained page, with plots. Exit 1 if the results hold a wrong answer.`,
		Example: `  netsynth report results/sweep.txt
  netsynth report results/sweep.txt -o report.html
  netsynth report results/sweep.txt --format latex --tables summary --base highs-ipm --filter /topology:grid
  netsynth report results/sweep.txt --format csv --tables cells`,
		Args: cobra.MinimumNArgs(1),
		RunE: r.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&r.format, "format", "", oneOf(table.Formats())+" or html (default: by the output's ending, else text)")
	flags.StringVarP(&r.out, "output", "o", "", "write to this file")
	flags.StringSliceVar(&r.tables, "tables", []string{"times", "summary", "correctness", "scaling"}, "any of "+oneOf(results.TableNames()))
	flags.StringVar(&r.base, "base", "", "the contender that ratios are to (default: the first)")
	flags.StringVar(&r.filter, "filter", "*", "keep only matching runs, in benchstat's syntax")
	flags.BoolVar(&r.poolCPUs, "pool-cpus", false, "treat results from different CPUs as one")
	return cmd
}

// formatFor returns the format asked for, or else the one that the output's ending suggests.
func formatFor(format, out string, known []string) (string, error) {
	endings := map[string]string{".html": "html", ".md": "markdown", ".csv": "csv", ".tex": "latex", ".json": "json", ".png": "png", ".pdf": "pdf", ".svg": "svg"}
	format = cmp.Or(format, endings[strings.ToLower(filepath.Ext(out))], known[0])
	if !slices.Contains(known, format) {
		return "", usage(suggest.Unknown("format", format, known))
	}
	return format, nil
}

func (r *reportRun) run(cmd *cobra.Command, args []string) error {
	format, err := formatFor(r.format, r.out, append(table.Formats(), "html"))
	if err != nil {
		return err
	}
	set, err := r.read(args)
	if err != nil {
		return err
	}
	sections := set.Sections(r.poolCPUs)
	var tables []*table.Table
	var contenders []string
	for _, s := range sections {
		more, err := s.Tables(r.tables, r.base)
		if err != nil {
			return usage(err)
		}
		tables, contenders = append(tables, more...), append(contenders, s.Contenders...)
	}
	if r.base != "" && !slices.Contains(contenders, r.base) {
		return usage(suggest.Unknown("contender", r.base, contenders))
	}
	if len(tables) > 0 && format != "html" {
		tables[0].Notes = append(tables[0].Notes, set.Warnings()...)
	}
	err = output(cmd, r.out, func(w io.Writer) error {
		if format == "html" {
			return plots.WritePage(w, sections, r.tables, r.base, set.Warnings())
		}
		return table.Write(w, format, tables...)
	})
	if err == nil && slices.ContainsFunc(sections, (*results.Section).Wrong) {
		return errors.New("these results hold a wrong answer or a disagreement; see the table of outcomes")
	}
	return err
}

func (r *reportRun) read(args []string) (*results.Set, error) {
	filter, err := benchproc.NewFilter(r.filter)
	if err != nil {
		return nil, usagef("--filter: %w", err)
	}
	var paths []string
	for _, arg := range args {
		entries, err := os.ReadDir(arg)
		if err != nil {
			paths = append(paths, filepath.Clean(arg))
		}
		for _, entry := range entries {
			if strings.HasSuffix(entry.Name(), ".txt") {
				paths = append(paths, filepath.Join(arg, entry.Name()))
			}
		}
	}
	if err := checkOutput(r.out, paths...); err != nil {
		return nil, err
	}
	set := &results.Set{Filter: filter}
	for i, path := range paths {
		if slices.Index(paths, path) < i { // counting a run twice would narrow its interval
			continue
		}
		if _, err := loadFile(path, func(r io.Reader, name string) (any, error) { return nil, set.Read(r, name) }); err != nil {
			return nil, err
		}
	}
	if len(set.Runs) == 0 {
		return nil, usagef("no runs to report")
	}
	return set, nil
}
