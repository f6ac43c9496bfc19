package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"netsynth/internal/harness/record"
)

// BenchmarkModules buys whole lines for each grid of PGLib-OPF, at twice its load and under every single outage.
// A solver that has no plan at the limit fails its line.
func BenchmarkModules(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(gridFolder, "*.m"))
	if len(paths) == 0 || testing.Short() {
		b.Skip("skipped: this needs the grids that `make real` fetches, and hours without a filter")
	}
	known := map[string]float64{
		"case73_ieee_rts": 19582.5, "case118_ieee": 39921.48, "case300_ieee": 164685.5,
		"case2869_pegase": 204800.0124, "case9241_pegase": 332674.5496,
	}
	for _, path := range paths {
		name := strings.TrimPrefix(strings.TrimSuffix(filepath.Base(path), ".m"), "pglib_opf_")
		for _, solver := range []string{"branch-and-cut", "highs-cuts", "highs-lazy", "highs-mip"} {
			keys := record.Key("grid", name) + "/" + record.Key("solver", solver)
			s := timeSolveCommand(b, keys, ourProgram, path, "--growth", "2", "--outages", "1", "--modules", "--solver", solver, "--time-limit", "60s")
			if solver == "branch-and-cut" && known[name] != 0 {
				requireOptimum(b, s, known[name])
			}
		}
	}
}

// BenchmarkRunning weighs investment against fuel and unserved demand, on a generated power grid with more and more hours.
func BenchmarkRunning(b *testing.B) {
	if _, err := os.Stat(ourProgram); err != nil {
		b.Skipf("skipped: %v", err)
	}
	for _, hours := range sized([]string{"10"}, []string{"10", "100", "300"}) {
		path := filepath.Join(b.TempDir(), "grid.json")
		generate := exec.Command(ourProgram, "generate", "--topology", "power", "--nodes", "200", "--uncertainty", "demand", "--scenarios", hours, "--running", "-o", path)
		if printed, err := generate.CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, printed)
		}
		optimum := 0.0
		for _, solver := range []string{"auto", "highs-simplex", "highs-ipm"} {
			s := timeSolveCommand(b, record.Key("scenarios", hours)+"/"+record.Key("solver", solver), ourProgram, path, "--solver", solver)
			requireOptimum(b, s, optimum)
			if s != nil {
				optimum = s.Cost
			}
		}
	}
}
