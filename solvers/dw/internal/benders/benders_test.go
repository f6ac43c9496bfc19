package benders

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"netsynth/generators"
	"netsynth/internal/option"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/verify"
)

func settings(tuning option.Values, without ...string) problem.Settings {
	return problem.Settings{NewFlow: problem.FlowNamed("push-relabel"), Threads: 1, Tuning: tuning, Without: without}
}

func proved(t *testing.T, in *network.Instance, s problem.Settings) network.Stats {
	t.Helper()
	p := problem.New(in)
	solution := answer.Solution(p, Solve(t.Context(), p, s))
	if err := verify.Solution(in, solution); err != nil || solution.Status != network.Optimal {
		t.Fatalf("%s, with the gap %g: %v", solution.Status, solution.Gap(), err)
	}
	return solution.Stats
}

func hours(t *testing.T, nodes, count int) *network.Instance {
	return testkit.Generated(t, generators.Spec{Topology: "power", Nodes: nodes, Uncertainty: "demand", Scenarios: count, Seed: 1, Unbuilt: true, Running: true}, 0)
}

func TestTheTrustRegionSavesRounds(t *testing.T) {
	in := hours(t, 60, 6)
	with, without := proved(t, in, settings(nil)), proved(t, in, settings(nil, "halfway"))
	if 13*with.Rounds > 10*without.Rounds {
		t.Errorf("%d rounds with it, and %d without", with.Rounds, without.Rounds)
	}
}

func TestASampleSavesRounds(t *testing.T) {
	in := hours(t, 60, 40)
	with, without := proved(t, in, settings(nil)), proved(t, in, settings(option.Values{"sample": false}))
	if 13*with.Rounds > 10*without.Rounds {
		t.Errorf("%d rounds with it, and %d without", with.Rounds, without.Rounds)
	}
}

func TestGroupsKeepTheMasterSmall(t *testing.T) {
	in := hours(t, 20, 300)
	grouped, apart := proved(t, in, settings(option.Values{"scenario_groups": 16})), proved(t, in, settings(nil))
	if 2*grouped.Columns > apart.Columns {
		t.Errorf("%d cuts with groups, and %d without", grouped.Columns, apart.Columns)
	}
}

func TestGroupsHoldEachScenarioOnceAndAreSmallestAtThePeak(t *testing.T) {
	order := rand.New(rand.NewPCG(1, 1)).Perm(1000)
	g := newGroups(order, 40)
	if !slices.Equal(slices.Concat(g.members...), order) || len(g.members) != 40 || len(g.members[0]) != 1 || len(g.members[39]) < 40 {
		t.Fatalf("the groups are %v", g.members)
	}
	g.noteMiss(g.members[7][0], 1)
	if worst := g.worst(0.001); len(worst) != 1 || !slices.Equal(worst[0], g.members[7]) {
		t.Errorf("the worst are %v", worst)
	}
}

// towns hang on one plant, each by two lines that are yet to be built.
func towns(count int) *network.Instance {
	in := &network.Instance{Nodes: []network.Node{{ID: "plant", Supply: &network.Capacity{Base: 100}}}, Scenarios: network.Nominal()}
	for v := 1; v <= count; v++ {
		in.Nodes = append(in.Nodes, network.Node{ID: fmt.Sprint(v), Demand: 1, UnservedCost: new(50.0)})
		for _, id := range []string{"a", "b"} {
			in.Arcs = append(in.Arcs, network.Arc{ID: fmt.Sprint(id, v), To: v, Capacity: network.DefaultCapacity()})
		}
	}
	return in
}

func firstCuts(t *testing.T, in *network.Instance) (byKind map[kind]int) {
	p, byKind := problem.New(in), map[kind]int{}
	q := decomposition.Query{Plan: p.LeastPlan(), Master: p.LeastPlan(), Scope: decomposition.EveryCase}
	cuts, _ := newSubproblem(p, settings(nil), defaults()).Separate(t.Context(), q)
	for _, c := range cuts {
		byKind[c.kind]++
	}
	return byKind
}

func TestEachComponentThatShedsGetsItsOwnCut(t *testing.T) {
	if cuts := firstCuts(t, towns(5)); cuts[ofGroup] != 1+5 {
		t.Errorf("the cuts are %v", cuts)
	}
}

func TestAShortageThatNoOutageCausesTakesOneCutForThemAll(t *testing.T) {
	in := towns(5)
	in.Outages, in.OutageProbability = 1, new(0.1)
	if cuts := firstCuts(t, in); cuts[ofOutages] != 1 || cuts[ofEvent] != 0 {
		t.Errorf("the cuts are %v", cuts)
	}
	proved(t, in, settings(nil))
}

func TestPackedPricesComeBackAsTheyWere(t *testing.T) {
	prices := dual.Sparse([]float64{0, 2, 0, 7, 2, 2})
	for nodes, sparse := range map[int]bool{6: false, 1000: true} {
		p := new(packer).pack(prices, nodes)
		if got := maps.Collect(p.all); !maps.Equal(got, map[int32]float64{1: 2, 3: 7, 4: 2, 5: 2}) || (p.sparse != nil) != sparse {
			t.Errorf("among %d nodes: %v from %+v", nodes, got, p)
		}
	}
}
