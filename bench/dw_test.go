package bench

import (
	"slices"
	"testing"
	"time"

	"netsynth/generators"
	"netsynth/internal/harness/record"
	"netsynth/internal/retired"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

func spec(topology string, nodes int, uncertainty string, scenarios int) generators.Spec {
	return generators.Spec{Topology: topology, Nodes: nodes, Uncertainty: uncertainty, Scenarios: scenarios, Seed: 1}
}

// BenchmarkSteps shows what each accelerating step of dw is worth, by leaving it out.
func BenchmarkSteps(b *testing.B) {
	for _, s := range sized([]generators.Spec{spec("grid", 64, "noise", 20)}, []generators.Spec{
		spec("grid", 400, "noise", 1), spec("random", 300, "damage", 5), spec("grid", 144, "noise", 100), spec("backbone", 300, "outage", 0),
		spec("power", 3000, "outage", 0),
	}) {
		generated(s).withoutEachStep(b, 0, 3*time.Second)
	}
	for _, s := range []generators.Spec{spec("road", sized(100, 1500), "demand", 1), spec("water", sized(100, 1500), "fire", 200)} {
		c := generated(s)
		c.keys += "/outages=1"
		testkit.Must(c.instance())(b).Outages = 1
		c.withoutEachStep(b, 0, 3*time.Second)
	}
	// These matter more as the exact master grows.
	large := generated(spec("grid", sized(81, 625), "damage", 50))
	large.run(b, "solver=dw/without=nothing", "dw", solvers.Options{}, 20*time.Second)
	for _, step := range []string{"drop", "crossover"} {
		large.run(b, "solver=dw/without="+step, "dw", solvers.Options{Without: []string{step}}, 20*time.Second)
	}
}

// withoutEachStep stops a run once it has taken the given time, and three times as long as with every step.
func (c *contest) withoutEachStep(b *testing.B, gap float64, limit time.Duration) {
	whole := c.run(b, "solver=dw/without=nothing", "dw", solvers.Options{Gap: gap}, 10*time.Minute)
	limit = max(limit, time.Duration(3*whole*float64(time.Second)))
	for _, step := range slices.DeleteFunc(solvers.Steps(), retired.IsStep) {
		c.run(b, "solver=dw/"+record.Key("without", step), "dw", solvers.Options{Gap: gap, Without: []string{step}}, limit)
	}
}

// BenchmarkAblation is BenchmarkSteps on the corpus's real and congested networks. The largest are solved to
// a gap, or for their first scenarios. The roads are not, since the steps that are for them act only near the optimum.
func BenchmarkAblation(b *testing.B) {
	if testing.Short() {
		b.Skip("skipped: this takes most of an hour")
	}
	const mostCases = 1.2e6
	gaps := map[string]float64{"pegase-13659-n1.json.gz": 0.5}
	for _, folder := range []string{"real", "congested"} {
		for _, row := range corpusRows(b, folder) {
			in := testkit.ReadInstance(b, testkit.Corpus(b, folder, row[0]))
			in.Scenarios = in.Scenarios[:int(float64(len(in.Scenarios))*min(1, mostCases/in.CaseCount()))]
			c := &contest{keys: record.Key("file", row[0]) + "/" + record.Key("gap", gaps[row[0]]), instance: func() (*network.Instance, error) { return in, nil }}
			c.withoutEachStep(b, gaps[row[0]], time.Second)
		}
	}
}

// BenchmarkChoiceOfFlow shows what --flow is worth to dw, which calls it only for large changes, and to
// dw-paper, which calls it for everything.
func BenchmarkChoiceOfFlow(b *testing.B) {
	contests := []*contest{generated(spec("grid", sized(36, 144), "noise", 100)), generated(spec("power", sized(300, 10_000), "outage", 0))}
	if withCorpus() {
		for _, file := range []string{"pglib-2383-n1.json.gz", "pegase-9241-n1.json.gz", "texas-2000-366d.json.gz"} {
			in := testkit.ReadInstance(b, testkit.Corpus(b, "real", file))
			contests = append(contests, &contest{keys: record.Key("file", file), instance: func() (*network.Instance, error) { return in, nil }})
		}
	}
	for _, c := range contests {
		for _, flow := range maxflow.Names() {
			c.runFor(b, "dw/"+flow, 10)
		}
	}
	for _, s := range sized([]generators.Spec{spec("grid", 16, "noise", 5)}, []generators.Spec{spec("grid", 64, "noise", 200), spec("power", 500, "outage", 0)}) {
		c := generated(s)
		for _, flow := range maxflow.Names() {
			c.runFor(b, "dw-paper/"+flow, 10)
		}
	}
}

// BenchmarkOutages shows how dw's time grows with a power grid, under every single outage.
func BenchmarkOutages(b *testing.B) {
	for _, nodes := range sized([]int{100, 200, 400}, []int{1000, 2000, 5000, 10_000}) {
		Solvers(b, []generators.Spec{spec("power", nodes, "outage", 0)}, []string{"dw"}, time.Minute)
	}
}

// BenchmarkGrowth shows how dw's time and memory grow with the scenarios.
func BenchmarkGrowth(b *testing.B) {
	for _, uncertainty := range []string{"noise", "damage", "demand"} {
		for _, scenarios := range sized([]int{10, 100, 1000}, []int{100, 1000, 10_000}) {
			Solvers(b, []generators.Spec{spec("grid", 100, uncertainty, scenarios)}, []string{"dw"}, 5*time.Minute)
		}
	}
}

// BenchmarkGap takes large networks to a proved gap of 1%.
func BenchmarkGap(b *testing.B) {
	for _, topology := range sized([]string{"grid"}, []string{"grid", "backbone"}) {
		c := generated(spec(topology, sized(400, 5000), "damage", 100))
		c.run(b, "gap=0.01/solver=dw", "dw", solvers.Options{Gap: 0.01}, 6*time.Minute)
	}
}
