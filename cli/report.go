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
	resultFlags
	format, out, base string
	tables            []string
}

// resultFlags are the flags of every command that reads results.
type resultFlags struct {
	filter string
	pool   results.Pooling
}

func (f *resultFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.filter, "filter", "*", "keep only matching runs, in benchstat's syntax")
	cmd.Flags().BoolVar(&f.pool.CPUs, "pool-cpus", false, "treat results from different CPUs as one")
	cmd.Flags().BoolVar(&f.pool.Builds, "pool-builds", false, "treat results from different builds of a solver as one")
	cmd.Flags().BoolVar(&f.pool.Seeds, "pool-seeds", false, "treat seeds as samples of one shape, with intervals across them")
}

func reportFormats() []string { return append(table.Formats(), "tidy", "html") }

func reportCommand() *cobra.Command {
	r := &reportRun{}
	cmd := &cobra.Command{
		Use:   "report RESULTS...",
		Short: "Turn benchmark results into tables and plots",
		Long: `Read the results of a sweep or of go test -bench; a folder stands for its .txt files.
The html format is one self-contained page, with plots; ` + "`draw results`" + ` writes those one by one.
The tidy format is CSV with a header and one row for each run.
Exit 1 if the results hold a wrong answer.`,
		Example: `  netsynth report results/sweep.txt
  netsynth report results/sweep.txt -o report.html
  netsynth report results/sweep.txt --format latex --tables summary --base highs-ipm --filter /topology:grid
  netsynth report results/sweep.txt --format tidy > runs.csv`,
		Args: cobra.MinimumNArgs(1),
		RunE: r.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&r.format, "format", "", oneOf(reportFormats())+" (default: by the output's ending, else text)")
	flags.StringVarP(&r.out, "output", "o", "", "write to this file")
	flags.StringSliceVar(&r.tables, "tables", []string{"times", "summary", "settings", "operations", "correctness", "scaling"}, "any of "+oneOf(results.TableNames()))
	flags.StringVar(&r.base, "base", "", "the contender that ratios are to (default: the first)")
	r.register(cmd)
	offer(cmd, "format", reportFormats())
	offerList(cmd, "tables", results.TableNames())
	offer(cmd, "base", solverChoices())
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
	format, err := formatFor(r.format, r.out, reportFormats())
	if err != nil {
		return err
	}
	set, err := r.read(args, r.out)
	if err != nil {
		return err
	}
	sections := set.Sections(r.pool)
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
	err = output(cmd, r.out, func(w io.Writer) error {
		if format == "html" {
			return plots.WritePage(w, sections, r.tables, r.base, set.Warnings())
		}
		return writeReport(w, format, set, tables)
	})
	if err == nil && slices.ContainsFunc(sections, (*results.Section).Wrong) {
		return errors.New("these results hold a wrong answer or a disagreement; see the table of outcomes")
	}
	return err
}

func writeReport(w io.Writer, format string, set *results.Set, tables []*table.Table) error {
	switch {
	case format == "tidy":
		sayEach(set.Warnings())
		return table.Write(w, "csv", set.Tidy())
	case len(tables) == 0:
		sayEach(append(set.Warnings(), "these results have nothing for those tables"))
		return nil
	case format == "csv" && len(tables) > 1:
		say("this CSV holds %d tables; to load it in a program, choose one with --tables and --filter, or use --format tidy", len(tables))
	}
	tables[0].Notes = append(tables[0].Notes, set.Warnings()...)
	return table.WriteFitted(w, format, tables...)
}

func sayEach(messages []string) {
	for _, message := range messages {
		say("%s", message)
	}
}

func (f *resultFlags) read(args []string, out string) (*results.Set, error) {
	filter, err := benchproc.NewFilter(f.filter)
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
	if err := checkOutput(out, paths...); err != nil {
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
