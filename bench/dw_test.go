package bench

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"netsynth/generators"
	"netsynth/internal/harness/record"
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
		c := generated(s)
		for _, without := range append([]string{"nothing"}, solvers.Steps()...) {
			options := solvers.Options{Without: slices.DeleteFunc([]string{without}, func(s string) bool { return s == "nothing" })}
			c.run(b, "solver=dw/"+record.Key("without", without), "dw", options, 3*time.Second)
		}
	}
	// These matter more as the exact master grows.
	large := generated(spec("grid", sized(81, 625), "damage", 50))
	large.run(b, "solver=dw/without=nothing", "dw", solvers.Options{}, 20*time.Second)
	for _, step := range []string{"drop", "crossover"} {
		large.run(b, "solver=dw/without="+step, "dw", solvers.Options{Without: []string{step}}, 20*time.Second)
	}
	// Haste matters only on large networks whose nodes are all near each other.
	c := generated(spec("random", sized(200, 2000), "damage", 30))
	c.keys += "/gap=0.1"
	c.run(b, "solver=dw/without=nothing", "dw", solvers.Options{Gap: 0.1}, 20*time.Second)
	c.run(b, "solver=dw/without=haste", "dw", solvers.Options{Gap: 0.1, Without: []string{"haste"}}, 20*time.Second)
}

// BenchmarkChoiceOfFlow shows what --flow is worth to dw, which calls it only for large changes, and to
// dw-paper, which calls it for everything.
func BenchmarkChoiceOfFlow(b *testing.B) {
	contests := []*contest{generated(spec("grid", sized(36, 144), "noise", 100)), generated(spec("power", sized(300, 10_000), "outage", 0))}
	if root := os.Getenv(testkit.EnvCorpus); root != "" && !testing.Short() {
		for _, file := range []string{"pglib-2383-n1.json.gz", "pegase-9241-n1.json.gz", "texas-2000-366d.json.gz"} {
			in := testkit.ReadInstance(b, filepath.Join(root, "real", file))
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
	for _, nodes := range sized([]int{300}, []int{1000, 2000, 5000, 10_000}) {
		Solvers(b, []generators.Spec{spec("power", nodes, "outage", 0)}, []string{"dw"}, time.Minute)
	}
}

// BenchmarkGrowth shows how dw's time and memory grow with the scenarios.
func BenchmarkGrowth(b *testing.B) {
	for _, uncertainty := range []string{"noise", "damage", "demand"} {
		for _, scenarios := range sized([]int{100, 1000}, []int{100, 1000, 10_000}) {
			Solvers(b, []generators.Spec{spec("grid", 100, uncertainty, scenarios)}, []string{"dw"}, 5*time.Minute)
		}
	}
}

// BenchmarkGap takes large networks to a proved gap of 1%.
func BenchmarkGap(b *testing.B) {
	for _, topology := range sized([]string{"grid"}, []string{"grid", "random", "backbone"}) {
		c := generated(spec(topology, sized(400, 5000), "damage", 100))
		c.run(b, "gap=0.01/solver=dw", "dw", solvers.Options{Gap: 0.01}, 6*time.Minute)
	}
}
