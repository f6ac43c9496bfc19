package blockipm

import (
	"math"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/verify"
)

func TestConjugateGradientsReachThePlantedOptimum(t *testing.T) {
	// The whole factor takes over never, or after one iteration.
	for seed, exactShare := range []float64{math.Inf(1), math.Inf(1), 0} {
		in, meta, err := generators.Generate(generators.Spec{Topology: "planted", Nodes: 200, Uncertainty: "demand", Scenarios: 2 + seed, Seed: uint64(seed)})
		p := problem.New(testkit.Must(in, err)(t))
		a := Analyse(t.Context(), p, math.Inf(1))
		a.typicalSteps, a.exactShare = 0, exactShare
		s := answer.Solution(p, a.SolveFrom(t.Context(), problem.Settings{Threads: 2, NewFlow: problem.FlowNamed("dinic")}, nil))
		if err := verify.Solution(in, s); err != nil || s.Status != network.Optimal || !testkit.SameCost(s.Cost, *meta.Optimum) {
			t.Errorf("seed %d: %s at %.10g, want %.10g: %v", seed, s.Status, s.Cost, *meta.Optimum, err)
		}
	}
}

func TestOnlyADenseFactorIsAvoided(t *testing.T) {
	for topology, want := range map[string]bool{"random": true, "grid": false, "power": false} {
		a := Analyse(t.Context(), problem.New(testkit.Generate(t, topology, 900, "demand", 5, 1)), math.Inf(1))
		if got := a.iterativeWork() < a.directWork(); got != want {
			t.Errorf("%s: iterating is %v", topology, got)
		}
	}
}
