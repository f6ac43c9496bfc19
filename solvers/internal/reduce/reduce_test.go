package reduce

import (
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/problem"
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
	p := Dominance(problem.New(in)).Problem
	var kept []string
	for k := range p.Scenarios() {
		kept = append(kept, p.CaseID(problem.Case{Scenario: k}))
	}
	if want := []string{"weak", "elsewhere", "crossing"}; !slices.Equal(kept, want) {
		t.Errorf("kept %q, want %q", kept, want)
	}
}
