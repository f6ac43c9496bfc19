package solvers_test

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"netsynth/generators"
	"netsynth/internal/files/atomicfile"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

func TestSuiteOptima(t *testing.T) {
	for _, row := range testkit.Rows(testkit.Must(os.ReadFile(testkit.Corpus(t, "suite", "expected.tsv")))(t)) {
		if row[1] == "large" || (testing.Short() && row[1] == "many") { // BenchmarkSuite checks the large ones
			continue
		}
		s := mustSolve(t, "dw", testkit.ReadInstance(t, testkit.Corpus(t, "suite", row[0])), solvers.Options{})
		if want := testkit.Must(strconv.ParseFloat(row[2], 64))(t); s.Status != network.Optimal || !testkit.SameCost(s.Cost, want) {
			t.Errorf("%s: %s at %.10g, want %.10g", row[0], s.Status, s.Cost, want)
		}
	}
}

func TestRealOptima(t *testing.T) {
	for _, row := range testkit.Rows(testkit.Must(os.ReadFile(testkit.Corpus(t, "real", "expected.tsv")))(t)) {
		if row[1] == "new-build" || (testing.Short() && row[1] != "small") {
			continue
		}
		s := mustSolve(t, "dw", testkit.ReadInstance(t, testkit.Corpus(t, "real", row[0])), solvers.Options{})
		if want := testkit.Must(strconv.ParseFloat(row[2], 64))(t); s.Status != network.Optimal || !testkit.SameCost(s.Cost, want) {
			t.Errorf("%s: %s at %.10g, want %.10g", row[0], s.Status, s.Cost, want)
		}
	}
}

func TestPublishedDIMACSValues(t *testing.T) {
	for name, want := range map[string]float64{"boost": 13, "boost3": 387, "boost4": 0, "boost6": 112, "boost8": 251} {
		file := testkit.Must(os.Open(testkit.Corpus(t, "public", "dimacs", name+".max")))(t)
		p := testkit.Must(format.ReadMaxFlow(file, name))(t)
		file.Close()
		for _, flow := range maxflow.Names() {
			if got := testkit.Must(maxflow.Solve(p, flow))(t).Value; got != want {
				t.Errorf("%s by %s: %g, want %g", name, flow, got, want)
			}
		}
	}
	in := testkit.ReadInstance(t, testkit.Corpus(t, "public", "dimacs", "netgen_8_08a.min"))
	for _, options := range []solvers.Options{{}, {Without: []string{"direct"}}} {
		if s := mustSolve(t, "dw", in, options); s.Status != network.Optimal || !testkit.SameCost(s.Cost, 142274536) {
			t.Errorf("netgen without %v: %s at %.10g", options.Without, s.Status, s.Cost)
		}
	}
}

func TestTopologyZooOutages(t *testing.T) {
	for name, size := range map[string][2]int{"Abilene": {11, 14}, "Cogentco": {197, 245}, "Interoute": {110, 158}, "Ntt": {47, 216}} {
		file := testkit.Must(os.Open(testkit.Corpus(t, "public", "topologyzoo", name+".graphml")))(t)
		graph := testkit.Must(format.ReadGraphML(file, name))(t)
		file.Close()
		in, meta, err := generators.Generate(generators.Spec{Topology: name, Graph: graph, Uncertainty: "outage", Seed: 1})
		if err != nil || len(in.Nodes) != size[0] || len(in.Arcs) != size[1] || len(in.Scenarios)+len(meta.LeftOut) != size[1] {
			t.Fatalf("%s was not taken whole: %v", name, err)
		}
		if s := mustSolve(t, "dw", in, solvers.Options{}); s.Status != network.Optimal {
			t.Errorf("%s: %s", name, s.Status)
		}
	}
}

// The corpus comes with a checker that shares nothing with this module.
func TestIndependentCheckerAccepts(t *testing.T) {
	checker := testkit.Corpus(t, "..", "tools", "check_solution.py")
	instances := testkit.Must(filepath.Glob(testkit.Corpus(t, "edge", "*.json")))(t)
	if len(instances) == 0 {
		t.Fatal("the corpus has no edge cases")
	}
	args := []string{"-B", "-c", `
import runpy, sys
tool = runpy.run_path(sys.argv[1])
for instance, solution in zip(sys.argv[2::2], sys.argv[3::2]):
    try:
        tool["check"](tool["load"](instance), tool["load"](solution))
    except tool["Rejected"] as reason:
        sys.exit(f"{instance}, {tool['load'](solution)['solver']}: {reason}")
`, checker}
	folder := t.TempDir()
	save := func(write func(io.Writer) error) string {
		path := filepath.Join(folder, strconv.Itoa(len(args))+"-"+strconv.Itoa(len(instances)))
		if err := atomicfile.Write(path, write); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for seed := range uint64(30) {
		instances = append(instances, save(func(w io.Writer) error { return format.WriteInstance(w, testkit.Mixed(seed)) }))
	}
	for seed := range uint64(30) {
		in := testkit.WithEvents(seed)
		plain, _, err := solvers.Expand(t.Context(), in)
		testkit.Must(0, err)(t)
		args = append(args, save(func(w io.Writer) error { return format.WriteInstance(w, plain) }))
		args = append(args, save(func(w io.Writer) error { return format.WriteSolution(w, mustSolve(t, "dw", in, solvers.Options{})) }))
	}
	for i, path := range instances {
		for _, name := range solvers.Variants() {
			if solvers.Available(name) != nil || (name == "highs-pdlp" && i >= len(instances)-30) {
				continue
			}
			s := mustSolve(t, name, testkit.ReadInstance(t, path), solvers.Options{})
			args = append(args, path)
			args = append(args, save(func(w io.Writer) error { return format.WriteSolution(w, s) }))
		}
	}
	if printed, err := exec.Command("python3", args...).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, printed)
	}
}
