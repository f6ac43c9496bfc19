package solvers_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"netsynth/internal/retired"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/solvertest"
)

func TestConformance(t *testing.T) {
	// Without this, a missing library would only skip most of the registry.
	if err := solvers.Available("highs-simplex"); err != nil {
		t.Fatal(err)
	}
	solvertest.All(t)
}

func mustSolve(t *testing.T, name string, in *network.Instance, options solvers.Options) *network.Solution {
	t.Helper()
	return testkit.Must(solvers.Solve(t.Context(), name, in, options))(t)
}

func TestEachStepCanBeSwitchedOff(t *testing.T) {
	instances := []*network.Instance{
		testkit.Generate(t, "grid", 36, "noise", 8, 1), testkit.Generate(t, "backbone", 40, "outage", 0, 1),
		testkit.Generate(t, "bipartite", 100, "damage", 2, 1), testkit.Generate(t, "power", 60, "demand", 1, 1),
	}
	instances[3].Scenarios = append(instances[3].Scenarios, instances[3].Scenarios[0])
	instances[3].Scenarios[1].ID = "the same again"
	roads := testkit.Generate(t, "road", 700, "demand", 1, 1)
	roads.Outages = 1
	instances = append(instances, roads)
	for seed := range uint64(30) {
		instances = append(instances, testkit.Awkward(seed))
	}
	choices := [][]string{solvers.Steps()}
	for _, step := range solvers.Steps() {
		choices = append(choices, []string{step})
	}
	for _, without := range choices {
		changedSomething := false
		for i, in := range instances {
			want := mustSolve(t, "dw", in, solvers.Options{Threads: 2})
			got := mustSolve(t, "dw", in, solvers.Options{Threads: 2, Without: without})
			if got.Status != want.Status || !testkit.SameCost(got.Cost, want.Cost) {
				t.Errorf("instance %d without %v: %s at %g, want %s at %g", i, without, got.Status, got.Cost, want.Status, want.Cost)
			}
			changedSomething = changedSomething || !reflect.DeepEqual(got.Prices, want.Prices)
		}
		if changedSomething == retired.IsStep(without[0]) {
			t.Errorf("leaving out %v changes something: %v", without, changedSomething)
		}
	}
}

func TestNetworksWithoutArcs(t *testing.T) {
	eachSolver(t, func(t *testing.T, name string) {
		for _, nodes := range [][]network.Node{nil, {{ID: "idle"}}} {
			in := &network.Instance{Nodes: nodes, Scenarios: []network.Scenario{{ID: "a"}, {ID: "b"}}}
			if s := mustSolve(t, name, in, solvers.Options{}); s.Status != network.Optimal {
				t.Errorf("%d nodes: %s", len(nodes), s.Status)
			}
		}
	})
}

func TestSameThreadsGiveTheSamePlan(t *testing.T) {
	in := testkit.Generate(t, "random", 60, "damage", 40, 3)
	for _, threads := range []int{1, 2, 5} {
		first := mustSolve(t, "dw", in, solvers.Options{Threads: threads})
		for range 3 {
			again := mustSolve(t, "dw", in, solvers.Options{Threads: threads})
			if !reflect.DeepEqual(first.Invest, again.Invest) || !reflect.DeepEqual(first.Prices, again.Prices) {
				t.Fatalf("two runs on %d threads differ", threads)
			}
		}
	}
}

func TestInterruptLeavesAProvedPlan(t *testing.T) {
	in := testkit.Generate(t, "grid", 64, "noise", 20, 1)
	optimum := mustSolve(t, "dw", in, solvers.Options{Threads: 2})
	for stopAt := 1; stopAt < optimum.Stats.Rounds; stopAt += 2 {
		ctx, cancel := context.WithCancel(t.Context())
		s, err := solvers.Solve(ctx, "dw", in, solvers.Options{Threads: 2, Progress: func(p solvers.Progress) {
			if p.Lower > optimum.Cost*(1+1e-9) || *p.Upper < optimum.LowerBound {
				t.Errorf("round %d: the bounds %g and %g miss the optimum %g", p.Round, p.Lower, *p.Upper, optimum.Cost)
			}
			if p.Round == stopAt {
				cancel()
			}
		}})
		cancel()
		if err != nil || !s.HasPlan() || s.Gap() > 0.5 || (stopAt == 1 && s.Status != network.Feasible) {
			t.Fatalf("stopped after round %d: %v, %+v", stopAt, err, s)
		}
	}
}

func TestGapStopsEarly(t *testing.T) {
	in := testkit.Generate(t, "grid", 100, "damage", 20, 1)
	exact, rough := mustSolve(t, "dw", in, solvers.Options{}), mustSolve(t, "dw", in, solvers.Options{Gap: 0.05})
	if rough.Status != network.Feasible || rough.Gap() > 0.05 || rough.Stats.Rounds >= exact.Stats.Rounds {
		t.Errorf("%s with gap %g after %d rounds; the optimum took %d", rough.Status, rough.Gap(), rough.Stats.Rounds, exact.Stats.Rounds)
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	good := testkit.Awkward(1)
	for _, c := range []struct {
		name    string
		in      *network.Instance
		options solvers.Options
		want    string
	}{
		{"dw-papr", good, solvers.Options{}, `did you mean "dw-paper"`},
		{"dw/dinitz", good, solvers.Options{}, `did you mean "dinic"`},
		{"highs-ipm/dinic", good, solvers.Options{}, "takes no flow"},
		{"dw", good, solvers.Options{Threads: -1}, "threads"},
		{"dw", good, solvers.Options{Gap: 5}, "gap"},
		{"dw", good, solvers.Options{Without: []string{"magic"}}, "unknown step"},
		{"dw", &network.Instance{}, solvers.Options{}, "no scenario"},
		{"dw", &network.Instance{Arcs: []network.Arc{{ID: "a", To: 3}}, Scenarios: network.Nominal()}, solvers.Options{}, "joins nodes"},
	} {
		_, err := solvers.Solve(t.Context(), c.name, c.in, c.options)
		if err == nil || errors.Is(err, solvers.ErrRejected) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %+v: got %v, want an error with %q", c.name, c.options, err, c.want)
		}
	}
}
