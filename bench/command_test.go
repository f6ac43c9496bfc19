package bench

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"netsynth/internal/harness/record"
	"netsynth/internal/harness/usage"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
)

// These benchmarks time what a user waits for: a whole command, from reading to writing, in a process
// of its own. `make reproduce` builds the two programs, and `make real` fetches the grids.
const (
	ourProgram     = "../bin/netsynth"
	releaseProgram = "../out/release/bin/netsynth"
	gridFolder     = "../out/pglib"
)

var programs = [][2]string{{"now", ourProgram}, {"first-release", releaseProgram}}

// timeCommand runs a command that must prove its answer, and may end at a time limit. It returns the
// solution file's content, or nil if it did not run.
func timeCommand(b *testing.B, name, program, solution string, args ...string) (s *network.Solution) {
	printConfig()
	b.Run(name, func(b *testing.B) {
		if _, err := os.Stat(program); err != nil {
			b.Skipf("skipped: %v", err)
		}
		usage.ResetPeak() // a child's peak starts from this process's
		peak := int64(0)
		for b.Loop() {
			run := exec.Command(program, args...)
			printed, err := run.CombinedOutput()
			if exit := (*exec.ExitError)(nil); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 4) {
				b.Fatalf("%v: %s", err, printed)
			}
			peak = max(peak, run.ProcessState.SysUsage().(*syscall.Rusage).Maxrss<<10)
		}
		s = testkit.Must(format.ReadSolution(bytes.NewReader(testkit.Must(os.ReadFile(solution))(b)), solution))(b)
		if !s.HasPlan() || s.Unverified {
			b.Fatalf("no verified plan: %s", s.Status)
		}
		b.ReportMetric(float64(peak), "peak-bytes")
		b.ReportMetric(s.Cost, "cost")
		b.ReportMetric(s.LowerBound, "bound")
		b.ReportMetric(s.Stats.Seconds*1e9, "solver-ns/op")
		outcome := record.Verified
		if s.ClaimedBound != nil {
			outcome = record.Claimed
			b.ReportMetric(*s.ClaimedBound, "claimed-bound")
		}
		b.ReportMetric(1, string(outcome))
	})
	return s
}

func timeSolveCommand(b *testing.B, keys, program string, args ...string) *network.Solution {
	solution := filepath.Join(b.TempDir(), "plan.json")
	return timeCommand(b, keys, program, solution, append([]string{"solve", "-o", solution}, args...)...)
}

func requireOptimum(b *testing.B, s *network.Solution, optimum float64) {
	if s != nil && (s.Status != network.Optimal || (optimum != 0 && !testkit.SameCost(s.Cost, optimum))) {
		b.Fatalf("%s at %.10g, want the optimum %.10g", s.Status, s.Cost, optimum)
	}
}

// BenchmarkCommand sets the program against its first release: on the corpus's real networks, on its
// suite, and on a generated power grid.
func BenchmarkCommand(b *testing.B) {
	if testing.Short() {
		b.Skip("skipped: the first release needs minutes for this")
	}
	var text bytes.Buffer
	path := filepath.Join(b.TempDir(), "power-5000-outage.json")
	testkit.Must(0, format.WriteInstance(&text, testkit.Generate(b, "power", 5000, "outage", 0, 1)))(b)
	testkit.Must(0, os.WriteFile(path, text.Bytes(), 0o600))(b)
	againstRelease(b, "generated", path, "0")
	if os.Getenv(testkit.EnvCorpus) == "" {
		return
	}
	for _, row := range corpusRows(b, "real") {
		if row[1] == "outages" || row[1] == "hours" {
			againstRelease(b, row[1], testkit.Corpus(b, "real", row[0]), row[2])
		}
	}
	for _, row := range corpusRows(b, "suite") {
		againstRelease(b, "suite", testkit.Corpus(b, "suite", row[0]), row[2])
	}
}

func againstRelease(b *testing.B, group, path, optimum string) {
	keys := record.Key("group", group) + "/" + record.Key("file", filepath.Base(path))
	keys += "/" + record.Key("nodes", len(testkit.ReadInstance(b, path).Nodes))
	solution := filepath.Join(b.TempDir(), "plan.json")
	for _, p := range programs {
		s := timeCommand(b, keys+"/command=solve/solver="+p[0], p[1], solution, "solve", path, "-o", solution)
		requireOptimum(b, s, testkit.Must(strconv.ParseFloat(optimum, 64))(b))
		if s != nil && group == "outages" {
			timeCommand(b, keys+"/command=verify/solver="+p[0], p[1], solution, "verify", path, solution)
		}
	}
}

// BenchmarkNewBuild is a real grid with nothing installed, under every single outage.
func BenchmarkNewBuild(b *testing.B) {
	path := testkit.Corpus(b, "real", "pegase-13659-n1.json.gz")
	for _, limit := range sized(nil, []string{"1s", "10s", "60s", "10m"}) {
		timeSolveCommand(b, "limit="+limit+"/solver=now", ourProgram, path, "--time-limit", limit, "--gap", "0.01")
	}
}

// BenchmarkGrids takes each grid of PGLib-OPF at twice its load, under every single outage.
func BenchmarkGrids(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(gridFolder, "*.m"))
	if len(paths) == 0 || testing.Short() {
		b.Skip("skipped: this is for `make real`, which fetches the grids")
	}
	known := map[string]float64{"case118_ieee/1": 25453.254, "case118_ieee/2": 98410.175, "case57_ieee/2": 31124.164}
	solve := func(name, path string, outages int, args ...string) {
		in := testkit.ReadInstance(b, path)
		in.Outages = outages
		keys := []string{record.Key("grid", name), record.Key("nodes", len(in.Nodes)), record.Key("outages", outages), record.Key("cases", int(in.CaseCount()))}
		s := timeSolveCommand(b, strings.Join(keys, "/")+"/solver=now", ourProgram, append(args, path, "--outages", strconv.Itoa(outages))...)
		requireOptimum(b, s, known[name+"/"+strconv.Itoa(outages)])
	}
	for _, path := range paths {
		solve(strings.TrimPrefix(strings.TrimSuffix(filepath.Base(path), ".m"), "pglib_opf_"), path, 1, "--growth", "2")
	}
	for _, name := range []string{"case57_ieee", "case118_ieee", "case1354_pegase"} {
		solve(name, filepath.Join(gridFolder, "pglib_opf_"+name+".m"), 2, "--growth", "2")
	}
	if os.Getenv(testkit.EnvCorpus) != "" {
		yardstick := testkit.Corpus(b, "real", "pegase-9241-n1.json.gz")
		timeSolveCommand(b, "grid=pegase-9241-n1/solver=first-release", releaseProgram, yardstick)
		solve("texas-2000-366d", testkit.Corpus(b, "real", "texas-2000-366d.json.gz"), 1)
	}
}
