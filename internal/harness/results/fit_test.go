package results_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/internal/testkit"
)

// largeTables are those of the recorded sweep, and of one with 150 cases, nine solvers and long names.
func largeTables(t *testing.T) (tables []*table.Table) {
	text := string(testkit.Must(os.ReadFile("../../../results/sweep.txt"))(t))
	text += sweepOf("long", "cpu: "+strings.Repeat("W", 90)+"\n", "")
	for c := range 150 {
		for solver := range 9 {
			name := fmt.Sprintf("BenchmarkLong/file=%s/nodes=%d/solver=wide_%s%d", strings.Repeat("MWm_%25", c%15), 7000+c, strings.Repeat("m", 3*solver), solver)
			for repeat := range 6 {
				text += fmt.Sprintf("%s 1 %d ns/op 1 verified\n", name, (1+solver*c)*(1000+repeat*repeat*c))
			}
		}
	}
	for _, s := range read(t, text).Sections(results.Pooling{}) {
		tables = append(tables, testkit.Must(s.Tables(results.TableNames(), ""))(t)...)
	}
	return tables
}

// requireEveryCase looks for each case's last word once for each of the eight ratios, or more.
func requireEveryCase(t *testing.T, text string) {
	t.Helper()
	for c := range 150 {
		if count := strings.Count(text, fmt.Sprint("nodes=", 7000+c)); count < 8 {
			t.Fatalf("case %d is there %d times", c, count)
		}
	}
}

func TestTextFitsEightyColumns(t *testing.T) {
	var text strings.Builder
	testkit.Must(0, table.WriteFitted(&text, "text", largeTables(t)...))(t)
	for line := range strings.SplitSeq(text.String(), "\n") {
		if utf8.RuneCountInString(line) > 80 {
			t.Fatalf("too wide: %s", line)
		}
	}
	requireEveryCase(t, text.String())
}

func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	if testing.Short() || exec.Command("kpsewhich", "booktabs.sty").Run() != nil || exec.Command("pdftotext", "-v").Run() != nil {
		t.Skip("skipped: this needs pdflatex with booktabs, and pdftotext, and takes too long for -short")
	}
	var source strings.Builder
	source.WriteString(`\documentclass{article}\usepackage{booktabs,longtable}\begin{document}` + "\n")
	testkit.Must(0, table.Write(&source, "latex", largeTables(t)...))(t)
	source.WriteString(`\end{document}`)
	folder := t.TempDir()
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "tables.tex"), []byte(source.String()), 0o600))(t)
	run := func(program string, args ...string) string {
		command := exec.Command(program, args...)
		command.Dir = folder
		printed, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, printed[max(0, len(printed)-2000):])
		}
		return string(printed)
	}
	run("pdflatex", "-halt-on-error", "tables.tex") // longtable learns its widths in the first run
	if overfull := regexp.MustCompile(`Overfull.*`).FindAllString(run("pdflatex", "-halt-on-error", "tables.tex"), 5); overfull != nil {
		t.Errorf("%q", overfull)
	}
	requireEveryCase(t, run("pdftotext", "tables.pdf", "-"))
}
