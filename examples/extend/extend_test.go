package main

import (
	"testing"
	"time"

	"netsynth/bench"
	"netsynth/generators"
	"netsynth/solvers/solvertest"
)

func TestFlow(t *testing.T)      { solvertest.Flow(t, "depth-first") }
func TestFlowInDW(t *testing.T)  { solvertest.Solver(t, "dw/depth-first") }
func TestOurSolver(t *testing.T) { solvertest.Solver(t, "kelley") }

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
