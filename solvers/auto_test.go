package solvers_test

import (
	"context"
	"errors"
	"reflect"
	"sync/atomic"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/fulllp"
)

func TestAutoSaysWhatItRanAndRepeats(t *testing.T) {
	withContingency := testkit.Generate(t, "grid", 400, "demand", 2, 1)
	withContingency.Contingencies = []network.Contingency{{ID: "cut", Arcs: []network.Override{{Index: 5, Base: new(0.0), Gain: new(0.0)}}}}
	withOutages := testkit.Generate(t, "backbone", 60, "demand", 2, 1)
	withOutages.Outages = 1
	for _, c := range []struct {
		in      *network.Instance
		options solvers.Options
		want    string
	}{
		{testkit.Generate(t, "grid", 400, "noise", 1, 1), solvers.Options{}, "auto:network-simplex"},
		{testkit.Generate(t, "grid", 400, "demand", 3, 1), solvers.Options{}, "auto:block-ipm"},
		{withContingency, solvers.Options{}, "auto:block-ipm"},
		{testkit.Generate(t, "grid", 36, "noise", 60, 1), solvers.Options{}, "auto:dw/push-relabel"},
		{testkit.Generate(t, "power", 1000, "demand", 3, 1), solvers.Options{}, "auto:dw/push-relabel"},
		{unbuiltOutages(t, "bipartite", 298, 12, 7046), solvers.Options{}, "auto:network-simplex"},
		{withOutages, solvers.Options{}, "auto:dw/push-relabel"},
		{withOutages, solvers.Options{Flow: "dinic"}, "dw/dinic"},
		{withOutages, solvers.Options{Without: []string{"hot"}}, "dw/push-relabel"},
	} {
		first, second := mustSolve(t, "auto", c.in, c.options), mustSolve(t, "auto", c.in, c.options)
		if first.Solver != c.want || first.Status != network.Optimal {
			t.Errorf("%s: %s ended %s, want %s", c.in.Name, first.Solver, first.Status, c.want)
		}
		if !reflect.DeepEqual(first.Invest, second.Invest) {
			t.Errorf("%s: two runs gave different plans", c.in.Name)
		}
	}
}

func unbuiltOutages(t *testing.T, topology string, nodes, scenarios int, seed uint64) *network.Instance {
	spec := generators.Spec{Topology: topology, Uncertainty: "outage", Nodes: nodes, Scenarios: scenarios, Seed: seed, Unbuilt: true}
	in, _, err := generators.Generate(spec)
	return testkit.Must(in, err)(t)
}

// With every scenario, an interior point puts a price on each.
func TestAutoSolvesOnlyTheScenariosThatBind(t *testing.T) {
	narrowed := 0
	for seed := range uint64(12) {
		in := unbuiltOutages(t, []string{"grid", "scale-free", "random"}[seed%3], 120, 10, seed)
		in.Scenarios = append([]network.Scenario{in.Scenarios[3]}, in.Scenarios...) // a copy, so that the numbering shifts twice
		in.Scenarios[0].ID = "copy"
		s, whole := mustSolve(t, "auto", in, solvers.Options{}), mustSolve(t, "block-ipm", in, solvers.Options{})
		if s.Status != network.Optimal || !testkit.SameCost(s.Cost, whole.Cost) {
			t.Errorf("seed %d: %s ended %s at %g, want %g", seed, s.Solver, s.Status, s.Cost, whole.Cost)
		}
		if s.Solver == "auto:block-ipm" && len(s.Prices) <= 6 {
			narrowed++
		}
	}
	if narrowed < 6 {
		t.Errorf("only %d of 12 were narrowed", narrowed)
	}
}

// countdown ends after it has been asked a number of times, which stops a solver at a place that no clock decides.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestAutoStoppedInTheInteriorPointGivesAPlan(t *testing.T) {
	const plenty = 1 << 40
	in, options := testkit.Generate(t, "grid", 400, "demand", 3, 1), solvers.Options{Threads: 1}
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(plenty)
	whole := testkit.Must(solvers.Solve(ctx, "auto", in, options))(t)
	ctx.left.Store((plenty - ctx.left.Load()) * 3 / 4)
	s := testkit.Must(solvers.Solve(ctx, "auto", in, options))(t)
	if s.Solver != "auto:block-ipm" || s.Status != network.Feasible || s.Cost < whole.LowerBound {
		t.Errorf("%s ended %s at %g; the optimum is %g", s.Solver, s.Status, s.Cost, whole.Cost)
	}
}

func TestInteriorPointNeedsNoHelpOnOrdinaryNetworks(t *testing.T) {
	for seed := range *seeds {
		if s := mustSolve(t, "block-ipm", smallNetwork(t, seed), solvers.Options{}); s.Solver != "block-ipm" || s.Status != network.Optimal {
			t.Errorf("seed %d: %s ended %s", seed, s.Solver, s.Status)
		}
	}
}

func TestInteriorPointSaysWhenItNeededHelp(t *testing.T) {
	s := mustSolve(t, "block-ipm", testkit.ReadInstance(t, "testdata/faults/plan-installed-as-base.json"), solvers.Options{})
	if s.Solver != "block-ipm+dw/push-relabel" {
		t.Errorf("the solver is called %s", s.Solver)
	}
}

func TestInteriorPointRefusesAFactorThatCannotFit(t *testing.T) {
	in := testkit.Generate(t, "grid", 10_000, "demand", 1, 1)
	in.Scenarios = nil
	for v := range 9000 { // 6 TB in the diagonal blocks alone
		in.Scenarios = append(in.Scenarios, network.Scenario{ID: in.Nodes[v].ID, Demand: []network.Demand{{Node: v, Value: 100}}})
	}
	if _, err := solvers.Solve(t.Context(), "block-ipm", in, solvers.Options{}); !errors.Is(err, fulllp.ErrTooLarge) {
		t.Errorf("the error is %v", err)
	}
}

func TestInteriorPointTakesManyScenariosAFewAtATime(t *testing.T) {
	s := mustSolve(t, "block-ipm", testkit.ReadInstance(t, "testdata/faults/block-ipm-slow.json"), solvers.Options{})
	if s.Status != network.Optimal || s.Solver != "block-ipm" || !testkit.SameCost(s.Cost, 4.60121158e11) {
		t.Errorf("%s: %s at %.10g", s.Solver, s.Status, s.Cost)
	}
}
