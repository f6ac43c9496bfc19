package reduce_test

import (
	"slices"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/fulllp"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
	"netsynth/solvers/verify"
)

func TestOnlyDominatedScenariosAreDropped(t *testing.T) {
	in := testkit.Line()
	in.Scenarios = []network.Scenario{
		{ID: "mild", Demand: []network.Demand{{Node: 2, Value: 1}}},
		{ID: "usual"},
		{ID: "weak", Arcs: []network.Change{{Index: 1, Gain: 0.5}}},
		{ID: "weak again", Arcs: []network.Change{{Index: 1, Gain: 0.5}}},
		{ID: "elsewhere", Demand: []network.Demand{{Node: 1, Value: 1}, {Node: 2, Value: 0}}},
		{ID: "crossing", Arcs: []network.Change{{Index: 1, Base: 1, Gain: 0.25}}},
	}
	p := reduce.Dominance(problem.New(in)).Problem
	var kept []string
	for k := range p.Scenarios() {
		kept = append(kept, p.CaseID(problem.Case{Scenario: k}))
	}
	if want := []string{"weak", "elsewhere", "crossing"}; !slices.Equal(kept, want) {
		t.Errorf("kept %q, want %q", kept, want)
	}
}

// solveThrough gives HiGHS a reduction, and checks the answer that comes back for the original.
func solveThrough(t *testing.T, in *network.Instance, reduction func(*problem.Problem) *reduce.Reduction) (reduced *problem.Problem, cost float64) {
	t.Helper()
	p := problem.New(in)
	r := reduction(p)
	if r == nil {
		t.Fatal("nothing was reduced")
	}
	s := answer.Solution(p, testkit.Must(r.Solve(t.Context(), problem.Settings{NewFlow: problem.FlowNamed("dinic"), Threads: 1}, fulllp.Simplex.Solve))(t))
	if err := verify.Solution(in, s); err != nil || s.Status != network.Optimal {
		t.Fatalf("%s: %v", s.Status, err)
	}
	return r.Problem, s.Cost
}

func TestLeavesLeaveOnlyTheProducerOfALine(t *testing.T) {
	if p, cost := solveThrough(t, testkit.Line(), reduce.Leaves); len(p.LiveArcs()) != 1 || !testkit.SameCost(cost, 9) {
		t.Errorf("%v are left, at the cost %g", p.LiveArcs(), cost)
	}
}

func TestSeriesMakesOneArcOfTwo(t *testing.T) {
	in := testkit.Line()
	in.Arcs[0].Cost = 4
	if p, cost := solveThrough(t, in, reduce.Series); len(p.LiveArcs()) != 2 || !testkit.SameCost(cost, 21) {
		t.Errorf("%v are left, at the cost %g", p.LiveArcs(), cost)
	}
}

func TestDominancesPricesGoBackToTheirScenario(t *testing.T) {
	in := testkit.Line()
	in.Scenarios = append(in.Scenarios, network.Scenario{ID: "peak", Demand: []network.Demand{{Node: 2, Value: 5}}})
	if p, cost := solveThrough(t, in, reduce.Dominance); p.Scenarios() != 1 || !testkit.SameCost(cost, 15) {
		t.Errorf("%d scenarios are left, at the cost %g", p.Scenarios(), cost)
	}
}

func TestDirectedCostsAreTheSameEitherWay(t *testing.T) {
	in := testkit.Line()
	in.Arcs[1].From, in.Arcs[1].To, in.Arcs[1].Undirected, in.Arcs[1].FlowCost = 2, 1, true, 10
	if p, cost := solveThrough(t, in, reduce.DirectedCosts); p.Undirected(1) || !testkit.SameCost(cost, 39) {
		t.Errorf("the cost is %g", cost)
	}
}

func TestASampleWeighsAsMuchAsAll(t *testing.T) {
	p := problem.New(testkit.Generated(t, generators.Spec{Topology: "grid", Nodes: 9, Uncertainty: "noise", Scenarios: 8, Seed: 1, Running: true}, 0))
	sample := reduce.Sample(p, []int{6, 1})
	if sum := sample.Weight(problem.Case{}) + sample.Weight(problem.Case{Scenario: 1}); !testkit.SameCost(sum, 1) || sample.CaseID(problem.Case{}) != p.CaseID(problem.Case{Scenario: 6}) {
		t.Errorf("the weights add up to %g", sum)
	}
}
