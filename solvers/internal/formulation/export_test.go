package formulation_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"netsynth/internal/files/atomicfile"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/formulation"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
)

type outsideSolver struct {
	args                func(file string) []string
	optimum, infeasible *regexp.Regexp
}

func TestOtherSolversReachOurOptimum(t *testing.T) {
	library := testkit.Must(highs.Open())(t)
	t.Setenv("PATH", filepath.Dir(library.Path)+string(os.PathListSeparator)+os.Getenv("PATH"))
	for program, solver := range map[string]outsideSolver{
		"highs": {func(file string) []string { return []string{file} }, regexp.MustCompile(`Objective value\s*:\s*(\S+)`), regexp.MustCompile(`status\s*: Infeasible`)},
		"glpsol": {func(file string) []string {
			return []string{map[string]string{".mps": "--freemps", ".lp": "--lp"}[filepath.Ext(file)], file, "-o", "/dev/stdout"}
		}, regexp.MustCompile(`Objective:\s*cost = (\S+)`), regexp.MustCompile(`HAS NO (PRIMAL )?FEASIBLE`)},
	} {
		t.Run(program, func(t *testing.T) {
			if _, err := exec.LookPath(program); err != nil {
				t.Skipf("skipped: %s is not installed", program)
			}
			const folder = "../../solvertest/testdata/"
			for file, optimum := range map[string]string{"negative-cost.min": "-15", "lower-bound.min": "15"} { // each has a constant
				in := testkit.ReadInstance(t, "../../testdata/faults/"+file)
				solver.check(t, program, problem.New(in), []string{file, "optimal", optimum})
				solver.check(t, program, problem.Unscaled(in), []string{file, "optimal", optimum})
			}
			for _, row := range testkit.Rows(testkit.Must(os.ReadFile(folder + "expected.tsv"))(t)) {
				in := testkit.ReadInstance(t, folder+row[0])
				solver.check(t, program, problem.New(in), row)
				if !strings.HasPrefix(row[0], "units-") { // which is what scaling is for
					solver.check(t, program, problem.Unscaled(in), row)
				}
			}
		})
	}
}

func (s outsideSolver) check(t *testing.T, program string, p *problem.Problem, expected []string) {
	lp, stem := testkit.Must(formulation.Build(p))(t), filepath.Join(t.TempDir(), "full")
	testkit.Must(0, errors.Join(atomicfile.Write(stem+".mps", lp.WriteMPS), atomicfile.Write(stem+".lp", lp.WriteLP)))(t)
	for _, file := range []string{stem + ".mps", stem + ".lp"} {
		run := exec.Command(program, s.args(file)...)
		run.Dir = filepath.Dir(file) // HiGHS leaves a log
		printed, _ := run.CombinedOutput()
		right := s.infeasible.Match(printed) == (expected[1] == "infeasible")
		if want, err := strconv.ParseFloat(expected[2], 64); err == nil {
			match := s.optimum.FindSubmatch(printed)
			right = right && match != nil && testkit.SameCost(p.CostUnit()*testkit.Must(strconv.ParseFloat(string(match[1]), 64))(t), want)
		}
		if !right {
			t.Errorf("%s as %s: want %s %s, got\n%s", expected[0], filepath.Ext(file), expected[1], expected[2], printed)
		}
	}
}

func TestTooLargeAnLPIsRefused(t *testing.T) {
	in := &network.Instance{Nodes: make([]network.Node, 20_000), Arcs: make([]network.Arc, 20_000), Scenarios: make([]network.Scenario, 50_000)}
	if _, err := formulation.Build(problem.New(in)); !errors.Is(err, problem.ErrTooLarge) || !strings.Contains(err.Error(), "32-bit") {
		t.Errorf("got %v", err)
	}
}
