package main

import (
	"testing"
	"time"

	"netsynth/bench"
	"netsynth/generators"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/solvertest"
)

func TestMain(m *testing.M) { bench.Main(m) }

func TestFlow(t *testing.T)      { solvertest.Flow(t, "depth-first") }
func TestFlowInDW(t *testing.T)  { solvertest.Solver(t, "dw/depth-first") }
func TestOurSolver(t *testing.T) { solvertest.Solver(t, "kelley") }

func TestOurHeuristic(t *testing.T) { solvertest.Solver(t, "greedy") }

func TestOurSolverTakesOutages(t *testing.T) {
	in, _, err := generators.Generate(generators.Spec{Topology: "power", Nodes: 30, Uncertainty: "demand", Scenarios: 2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	in.Outages = 2
	s, err := solvers.Solve(t.Context(), "kelley/depth-first", in, solvers.Options{})
	if err != nil || s.Status != network.Optimal || s.LeftOut == nil {
		t.Errorf("got %+v and %v, want a verified optimum with some outages left out", s, err)
	}
}

func TestOurOptionActs(t *testing.T) {
	in, _, err := generators.Generate(generators.Spec{Topology: "grid", Nodes: 9, Uncertainty: "noise", Scenarios: 4, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	s, err := solvers.Solve(t.Context(), "kelley", in, solvers.Options{Tuning: map[string]any{"cuts_per_round": "1"}})
	if err != nil || s.Status != network.Optimal || s.Options["cuts_per_round"] != 1 {
		t.Errorf("got %+v and %v, want a verified optimum with the option recorded", s, err)
	}
}

// With the built-in techniques off, ours have the work to themselves. Solve checks the certificate, which holds our rows.
func TestOurTechniquesFindRowsAndPlans(t *testing.T) {
	in, _, err := generators.Generate(generators.Spec{Topology: "grid", Nodes: 12, Uncertainty: "noise", Scenarios: 3, Seed: 1, Unbuilt: true, Whole: true})
	if err != nil {
		t.Fatal(err)
	}
	alone := map[string]any{"mir": false, "gomory": false, "rins": false, "anneal": false, "cutset_scenarios": 3}
	s, err := solvers.Solve(t.Context(), "branch-and-cut", in, solvers.Options{Tuning: alone})
	if err != nil || s.Status != network.Optimal {
		t.Fatalf("got %+v and %v, want a verified optimum", s, err)
	}
	if search := s.Stats.Search; search.Separators["cutset"].Finds == 0 || search.Heuristics["round_up"].Finds == 0 {
		t.Errorf("they found nothing: %+v", search)
	}
}

// BenchmarkSweep runs any grid: go test -bench Sweep -solvers kelley,dw -nodes 16,25 -option cuts_per_round=1,1000
func BenchmarkSweep(b *testing.B) { bench.Sweep(b) }

func BenchmarkSolvers(b *testing.B) {
	var specs []generators.Spec
	for _, scenarios := range []int{1, 4, 16} {
		specs = append(specs, generators.Spec{Topology: "grid", Nodes: 25, Uncertainty: "noise", Scenarios: scenarios, Seed: 1})
	}
	bench.Solvers(b, specs, []string{"dw", "dw/depth-first", "kelley"}, time.Minute)
}

func BenchmarkFlows(b *testing.B) {
	bench.Flows(b, []generators.FlowSpec{{Family: "grid", Nodes: 100, Seed: 1}}, []string{"dinic", "depth-first"})
}
