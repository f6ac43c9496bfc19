package bench

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"netsynth/internal/files/load"
	"netsynth/internal/harness/record"
	"netsynth/internal/testkit"
	"netsynth/network"
)

// withHours is a grid of PGLib-OPF at twice its load, with its own fuel costs and made-up hours: load follows
// the day and the season, and every third plant the weather. Lines cost 30 times their reactance, so that some pay.
func withHours(b *testing.B, name string, hours int) *network.Instance {
	in := readGrid(b, name, load.Shape{Growth: 2, FuelCosts: true, UnservedCost: new(1000.0)})
	for j := range in.Arcs {
		in.Arcs[j].Cost *= 0.3
	}
	random := rand.New(rand.NewPCG(1, 1))
	about := func(value, spread float64) float64 {
		return math.Round(100*value*(1+spread*(2*random.Float64()-1))) / 100
	}
	in.Scenarios = nil
	weather := 0.5
	for hour := range hours {
		level := 0.85 + 0.15*math.Sin(2*math.Pi*float64(hour)/24) + 0.1*math.Cos(2*math.Pi*float64(hour)/8760)
		weather = min(1, max(0.05, 0.05+0.9*weather+0.15*random.NormFloat64()))
		s := network.Scenario{ID: "h" + strconv.Itoa(hour), Weight: new(1 / float64(hours))}
		plants := 0
		for i, v := range in.Nodes {
			if v.Demand > 0 {
				s.Demand = append(s.Demand, network.Demand{Node: i, Value: about(level*v.Demand, 0.15)})
			}
			if v.Supply == nil {
				continue
			}
			plants++
			if plants%3 == 0 {
				s.Supply = append(s.Supply, network.Change{Index: i, Base: about(weather*v.Supply.Base, 0.2), Gain: v.Supply.Gain})
			}
		}
		in.Scenarios = append(in.Scenarios, s)
	}
	return in
}

// BenchmarkRunning weighs investment against fuel and unserved demand. With the corpus, it also takes its grids.
func BenchmarkRunning(b *testing.B) {
	gridNames(b)
	type study struct {
		grid  string
		hours int
	}
	for _, s := range sized([]study{{"case118_ieee", 24}, {"case118_ieee", 100}}, []study{
		{"case118_ieee", 24}, {"case118_ieee", 500}, {"case300_ieee", 300}, {"case1354_pegase", 24}, {"case1354_pegase", 100},
	}) {
		againstFullLP(b, record.Key("grid", s.grid)+"/"+record.Key("hours", s.hours), saved(b, withHours(b, s.grid, s.hours)), 0)
	}
	if !withCorpus() {
		return
	}
	for _, row := range corpusRows(b, "running") {
		againstFullLP(b, record.Key("file", row[0]), testkit.Corpus(b, "running", row[0]), testkit.Must(strconv.ParseFloat(row[1], 64))(b))
	}
}

// againstFullLP gives HiGHS long enough to show a lead of 10 times, but at most a minute.
func againstFullLP(b *testing.B, keys, path string, optimum float64) {
	ours, seconds := timeSolve(b, keys, "auto", 0, path)
	requireOptimum(b, ours, optimum)
	timeRivals(b, keys, ours, []string{"highs-simplex", "highs-ipm"}, sized(3, min(60, max(20, 12*seconds))), path)
}

// BenchmarkLargeRunning is too large for the full LP: a year of hours, and a price on every outage of a large grid.
func BenchmarkLargeRunning(b *testing.B) {
	gridNames(b)
	name := sized("case300_ieee", "case9241_pegase")
	args := []string{gridPath(name), "--growth", "2", "--outages", "1"}
	timeSolve(b, record.Key("grid", name)+"/work=outages", "auto", 0, args...)
	timeSolve(b, record.Key("grid", name)+"/work=priced-outages", "auto", 0, append(args, "--unserved-cost", "1000", "--outage-probability", "0.001")...)
	name = sized("case57_ieee", "case1354_pegase")
	timeSolve(b, record.Key("grid", name)+"/work=year", "auto", 600, saved(b, withHours(b, name, 8760)), "--gap", "0.001")
}
