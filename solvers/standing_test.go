package solvers_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// withFires has a scenario for each node, in which it draws much more or one of the links is weak, under every outage.
func withFires(t *testing.T, seed uint64) *network.Instance {
	in, random := testkit.Generate(t, []string{"power", "grid", "backbone"}[seed%3], 25, "demand", 1, seed), rand.New(rand.NewPCG(seed, 6))
	in.Scenarios, in.Outages = nil, 1
	for i, v := range in.Nodes {
		s := network.Scenario{ID: "fire" + v.ID, Demand: []network.Demand{{Node: i, Value: v.Demand + 8*random.Float64()}}}
		if j := random.IntN(len(in.Arcs)); i%4 == 0 {
			s.Arcs = []network.Change{{Index: j, Base: in.Arcs[j].Base / 4, Gain: in.Arcs[j].Gain}}
		}
		in.Scenarios = append(in.Scenarios, s)
	}
	for _, v := range in.Nodes {
		if v.Supply != nil {
			v.Supply.Base += 8
		}
	}
	return in
}

// Detours are carried from one scenario to the next only where there are several, so each alone is the check.
func TestStandingDetoursHideNoShortCase(t *testing.T) {
	t.Parallel()
	short := 0
	for seed := range uint64(24) {
		in := withFires(t, seed)
		s := mustSolve(t, "dw", in, solvers.Options{Threads: 1 + int(seed%2)})
		if s.Status != network.Optimal {
			t.Fatalf("seed %d: %s", seed, s.Status)
		}
		for _, share := range []float64{1, 0.999, 0.8} {
			plan := network.Plan{Arcs: maps.Clone(s.Invest.Arcs), Supply: s.Invest.Supply}
			for id := range plan.Arcs {
				plan.Arcs[id] *= share
			}
			var want []string
			for k := range in.Scenarios {
				alone := *in
				alone.Scenarios = in.Scenarios[k : k+1]
				want = append(want, shortCases(t, &alone, plan)...)
			}
			slices.Sort(want)
			if got := shortCases(t, in, plan); !slices.Equal(got, want) || (share == 1 && len(want) > 0) {
				t.Fatalf("seed %d, at %g of the plan: %d cases are short together, and %d alone", seed, share, len(got), len(want))
			}
			short += len(want)
		}
	}
	if short < 1000 {
		t.Errorf("only %d cases were short", short)
	}
}

func shortCases(t *testing.T, in *network.Instance, plan network.Plan) (ids []string) {
	leftOut := testkit.Must(solvers.LeftOut(t.Context(), in))(t)
	for _, c := range testkit.Must(verify.Evaluate(t.Context(), in, plan, leftOut))(t).Short {
		ids = append(ids, c.ID)
	}
	slices.Sort(ids)
	return ids
}
