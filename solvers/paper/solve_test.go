package paper

import (
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
	"netsynth/solvers/paper/internal/pricing"
)

func newFlow() maxflow.Algorithm {
	algorithm, _ := maxflow.New("dinic")
	return algorithm
}

// The experiments are about the method as written: any more columns would be an acceleration.
func TestEachRoundAddsAtMostOneRayForEachScenario(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 25, "noise", 4, 1))
	bound := 0.0
	report := func(round problem.Round) {
		seen := map[int]bool{}
		for _, cut := range round.Cuts {
			if seen[cut.Scenario] {
				t.Errorf("round %d has two rays for scenario %d", round.Stats.Rounds, cut.Scenario)
			}
			seen[cut.Scenario] = true
		}
		if round.Lower < bound*(1-1e-9) || !testkit.SameCost(round.Lower, p.PlanCost(round.Plan)) {
			t.Errorf("round %d: the bound went from %g to %g, and the plan costs %g", round.Stats.Rounds, bound, round.Lower, p.PlanCost(round.Plan))
		}
		bound = round.Lower
	}
	a := testkit.Must(SolveByFlow(t.Context(), p, problem.Settings{NewFlow: newFlow, Report: report}))(t)
	if a.Stats.Flows != a.Stats.Rounds*p.Scenarios() || !testkit.SameCost(bound, p.PlanCost(a.Plan)) {
		t.Errorf("%+v, with the bound %g for a plan of %g", a.Stats, bound, p.PlanCost(a.Plan))
	}
}

func TestBothSeparatorsFindTheSameShortage(t *testing.T) {
	for seed := range uint64(20) {
		p := problem.New(testkit.Generate(t, "random", 20, "noise", 1, seed))
		byLP := testkit.Must(pricing.NewLPSeparator(p))(t)
		var shortages []float64
		for _, separator := range []pricing.Separator{pricing.NewFlowSeparator(p, newFlow()), byLP} {
			side := testkit.Must(separator.SourceSide(t.Context(), p.NewView().Demand, p.NewView().Base))(t)
			shortage := 0.0
			for _, ray := range pricing.NewGraph(p).CutRays(side) {
				shortage += ray.Value(p.NewView().Demand, p.NewView().Base)
			}
			shortages = append(shortages, shortage)
		}
		byLP.Close()
		if shortages[0] <= 0 || !testkit.SameCost(shortages[0], shortages[1]) {
			t.Errorf("seed %d: shortages %v", seed, shortages)
		}
	}
}

func TestMasterRefusesARayThatItHas(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 9, "noise", 2, 1))
	m := testkit.Must(newMaster(p))(t)
	defer m.model.Close()
	ray := &pricing.Ray{Kind: pricing.Cut, Side: []int32{1}, Level: 1, Arcs: []int32{0}}
	for i, c := range []struct {
		scenario int
		fresh    bool
	}{{0, true}, {0, false}, {1, true}} {
		if _, fresh := m.add(c.scenario, p.NewView().Enter(c.scenario), ray); fresh != c.fresh {
			t.Errorf("addition %d: fresh = %v", i, fresh)
		}
	}
}
