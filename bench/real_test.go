package bench

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"netsynth/generators"
	"netsynth/internal/files/load"
	"netsynth/internal/harness/record"
	"netsynth/internal/testkit"
	"netsynth/network"
)

const gridFolder = "../out/pglib"

func gridPath(name string) string { return filepath.Join(gridFolder, "pglib_opf_"+name+".m") }

// gridNames lists the grids of PGLib-OPF, and skips the benchmark if they have not been fetched.
func gridNames(b *testing.B) (names []string) {
	slow(b)
	paths, _ := filepath.Glob(gridPath("*"))
	if len(paths) == 0 {
		b.Skip("skipped: `make out/pglib` fetches the grids")
	}
	for _, path := range paths {
		names = append(names, strings.TrimPrefix(strings.TrimSuffix(filepath.Base(path), ".m"), "pglib_opf_"))
	}
	return sized([]string{"case57_ieee", "case73_ieee_rts", "case118_ieee", "case162_ieee_dtc", "case300_ieee", "case2869_pegase"}, names)
}

func readGrid(b *testing.B, name string, shape load.Shape) *network.Instance {
	in, _, err := load.Instance(gridPath(name), shape)
	return testkit.Must(in, err)(b)
}

func sizeKeys(in *network.Instance) string {
	return strings.Join([]string{record.Key("nodes", len(in.Nodes)), record.Key("outages", in.Outages), record.Key("cases", int(in.CaseCount()))}, "/")
}

// BenchmarkGrids takes each grid of PGLib-OPF at twice its load, under every single outage.
func BenchmarkGrids(b *testing.B) {
	known := map[string]float64{"case118_ieee/1": 25453.254, "case118_ieee/2": 98410.175, "case57_ieee/2": 31124.164}
	solve := func(name string, outages int) {
		keys := record.Key("grid", name) + "/" + sizeKeys(readGrid(b, name, load.Shape{Outages: &outages}))
		s, _ := timeSolve(b, keys, "auto", 0, gridPath(name), "--growth", "2", "--outages", strconv.Itoa(outages))
		requireOptimum(b, s, known[name+"/"+strconv.Itoa(outages)])
	}
	for _, name := range gridNames(b) {
		solve(name, 1)
	}
	for _, name := range sized([]string{"case118_ieee"}, []string{"case57_ieee", "case118_ieee", "case1354_pegase"}) {
		solve(name, 2)
	}
}

// BenchmarkNewBuild is a real grid with no line installed, under every single outage.
func BenchmarkNewBuild(b *testing.B) {
	gridNames(b)
	name := sized("case1354_pegase", "case13659_pegase")
	in := readGrid(b, name, load.Shape{Growth: 2, Outages: new(1)})
	for j := range in.Arcs {
		in.Arcs[j].Base = 0
	}
	path := saved(b, in)
	for _, limit := range sized([]float64{1, 3}, []float64{2, 10, 60}) {
		timeSolve(b, record.Key("grid", name)+"/"+record.Key("limit", limit), "auto", limit, path, "--gap", "0.01")
	}
}

// BenchmarkCongested is road and water networks under every single outage, where detours are long.
// With the corpus, it also takes its real ones.
func BenchmarkCongested(b *testing.B) {
	slow(b)
	for _, s := range sized([]generators.Spec{spec("road", 200, "demand", 1), spec("water", 300, "fire", 30)}, []generators.Spec{
		spec("road", 300, "demand", 1), spec("road", 1000, "demand", 1), spec("road", 3000, "demand", 1),
		spec("water", 300, "fire", 30), spec("water", 1000, "fire", 300), spec("water", 3000, "fire", 1000),
	}) {
		in := testkit.Must(generated(s).instance())(b)
		in.Outages = 1
		keys, path := record.Key("topology", s.Topology)+"/"+record.Key("scenarios", s.Scenarios)+"/"+sizeKeys(in), saved(b, in)
		ours, _ := timeSolve(b, keys, "auto", 0, path)
		requireOptimum(b, ours, 0)
		timeRivals(b, keys, ours, []string{"highs-lazy"}, sized(3.0, 20), path) // the full LP is far too large
	}
	if !withCorpus() {
		return
	}
	for _, row := range corpusRows(b, "congested") {
		optimum, _ := strconv.ParseFloat(row[1], 64) // 0 where none is known
		s, _ := timeSolve(b, record.Key("file", row[0]), "auto", 0, testkit.Corpus(b, "congested", row[0]))
		requireOptimum(b, s, optimum)
	}
}
