package bench

import (
	"strconv"
	"testing"
	"time"

	"netsynth/generators"
	"netsynth/internal/files/load"
	"netsynth/internal/harness/record"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
)

func moduleArgs(name string) []string {
	return []string{gridPath(name), "--growth", "2", "--outages", "1", "--modules"}
}

// BenchmarkModules buys whole lines for each grid of PGLib-OPF, at twice its load and under every single outage.
func BenchmarkModules(b *testing.B) {
	limit := sized(2, searchLimit.Seconds())
	for _, name := range gridNames(b) {
		timeSolve(b, record.Key("grid", name)+"/"+record.Key("limit", limit), "auto", limit, moduleArgs(name)...)
	}
}

// BenchmarkWholeRivals sets branch-and-cut against HiGHS on five grids whose optima are known. A rival gets
// long enough to show a lead of 30 times.
func BenchmarkWholeRivals(b *testing.B) {
	gridNames(b)
	grids := []struct {
		name    string
		optimum float64
		fullMIP bool // fits in memory
	}{
		{"case73_ieee_rts", 19582.5, true}, {"case118_ieee", 39921.48, true}, {"case300_ieee", 164685.5, true},
		{"case2869_pegase", 204800.0124, false}, {"case9241_pegase", 332674.5496, false},
	}
	for _, g := range grids[:sized(2, len(grids))] {
		keys := record.Key("grid", g.name)
		ours, seconds := timeSolve(b, keys, "auto", 0, moduleArgs(g.name)...)
		requireOptimum(b, ours, g.optimum)
		for _, rival := range []string{"highs-cuts", "highs-lazy", "highs-mip"} {
			if g.fullMIP || rival != "highs-mip" {
				timeRivals(b, keys, ours, []string{rival}, sized(3, max(10, 35*seconds)), moduleArgs(g.name)...)
			}
		}
	}
}

// BenchmarkDesign is small networks built from nothing in whole modules, where branch-and-cut is at its weakest.
func BenchmarkDesign(b *testing.B) {
	slow(b)
	specs := []generators.Spec{
		spec("grid", 25, "noise", 3), spec("bipartite", 40, "demand", 1), spec("random", 30, "damage", 10),
		spec("backbone", 50, "demand", 10), spec("grid", 100, "demand", 30),
	}
	for _, s := range specs[:sized(2, len(specs))] {
		s.Unbuilt, s.Whole = true, true
		c := generated(s)
		againstMIP(b, c.keys, saved(b, testkit.Must(c.instance())(b)), sized(2.0, 10))
	}
}

// BenchmarkPublished is the corpus's problems from the literature, whose plans and bounds no answer may contradict.
func BenchmarkPublished(b *testing.B) {
	if testing.Short() {
		b.Skip("skipped: this takes a quarter of an hour")
	}
	for _, row := range corpusRows(b, "modules") {
		keys := record.Key("group", row[1]) + "/" + record.Key("file", row[0])
		ours := againstMIP(b, keys, testkit.Corpus(b, "modules", row[0]), searchLimit.Seconds())
		plan, bound := testkit.Must(strconv.ParseFloat(row[2], 64))(b), testkit.Must(strconv.ParseFloat(row[3], 64))(b)
		requireAgreement(b, ours, &network.Solution{Solver: "the literature", Status: network.Feasible, Cost: plan, LowerBound: bound})
	}
}

func againstMIP(b *testing.B, keys, path string, limit float64) *network.Solution {
	ours, _ := timeSolve(b, keys, "auto", limit, path)
	timeRivals(b, keys, ours, []string{"highs-mip"}, limit, path)
	return ours
}

// BenchmarkTechniques shows what each technique of branch-and-cut is worth, by leaving it out. The hard grids are solved to a gap.
func BenchmarkTechniques(b *testing.B) {
	gridNames(b)
	type grid struct {
		name string
		gap  float64
	}
	for _, g := range sized([]grid{{"case118_ieee", 0}}, []grid{{"case240_pserc", 0.01}, {"case500_goc", 0.003}, {"case1354_pegase", 0}}) {
		in := readGrid(b, g.name, load.Shape{Growth: 2, Outages: new(1), Modules: true})
		withoutEachTechnique(b, record.Key("grid", g.name)+"/"+record.Key("gap", g.gap), in, g.gap)
	}
	if withCorpus() {
		const file = "k14x182.json.gz"
		withoutEachTechnique(b, record.Key("file", file), testkit.ReadInstance(b, testkit.Corpus(b, "fixed-charge", file)), 0)
	}
}

func withoutEachTechnique(b *testing.B, keys string, in *network.Instance, gap float64) {
	const solver = "branch-and-cut"
	c := &contest{keys: keys, instance: func() (*network.Instance, error) { return in, nil }}
	whole := c.run(b, "solver="+solver+"/without=nothing", solver, solvers.Options{Gap: gap}, time.Minute)
	for _, o := range testkit.Must(solvers.Lookup(solver))(b).Options {
		if o.Default == true {
			options := solvers.Options{Gap: gap, Tuning: map[string]any{o.Name: false}}
			c.run(b, "solver="+solver+"/"+record.Key("without", o.Name), solver, options, max(time.Second, time.Duration(3*whole*float64(time.Second))))
		}
	}
}
