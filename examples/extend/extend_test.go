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

func TestFlow(t *testing.T)      { solvertest.Flow(t, "depth-first") }
func TestFlowInDW(t *testing.T)  { solvertest.Solver(t, "dw/depth-first") }
func TestOurSolver(t *testing.T) { solvertest.Solver(t, "kelley") }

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
