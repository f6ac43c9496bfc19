package solvers_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
)

// subdivided puts nodes without demand into some arcs, and doubles others, with capacities that may or may not let them merge.
func subdivided(in *network.Instance, random *rand.Rand) *network.Instance {
	for step := range 1 + random.IntN(6) {
		j := random.IntN(len(in.Arcs))
		other := in.Arcs[j]
		other.ID, other.Cost = fmt.Sprint("piece", step), other.Cost*float64(random.IntN(3))
		switch random.IntN(6) {
		case 0:
			other.Base = 1e18
		case 1:
			other.Base, other.Gain = math.Abs(other.Base)+1, 0
		case 2:
			other.Gain *= 2
		}
		if random.IntN(4) > 0 {
			joint := len(in.Nodes)
			in.Nodes = append(in.Nodes, network.Node{ID: fmt.Sprint("joint", step)})
			in.Arcs[j].To, other.From = joint, joint
			if !other.Undirected && random.IntN(3) == 0 { // a street with an arc each way
				for i, a := range []network.Arc{in.Arcs[j], other} {
					a.ID, a.From, a.To = fmt.Sprint("back", step, "-", i), a.To, a.From
					in.Arcs = append(in.Arcs, a)
				}
			}
		}
		in.Arcs = append(in.Arcs, other)
	}
	return in
}

func TestMergingArcsChangesNoAnswer(t *testing.T) {
	t.Parallel()
	merged := map[network.Status]int{}
	for seed := range 10 * *seeds {
		in := []func(uint64) *network.Instance{testkit.WithEvents, testkit.Awkward, testkit.WithEvents}[seed%3](seed)
		in.Outages, in.LeaveOut = min(in.Outages, int(seed%4)), seed%5 == 0
		in = subdivided(in, rand.New(rand.NewPCG(seed, 5)))
		got, err := solvers.Solve(t.Context(), []string{"dw", "auto"}[seed/3%2], in, solvers.Options{})
		want := mustSolve(t, "dw", in, solvers.Options{Without: []string{"series"}})
		if err != nil || got.Status != want.Status || !testkit.SameCost(got.Cost, want.Cost) {
			t.Fatalf("seed %d: got %+v and %v, want %s at %.10g", seed, got, err, want.Status, want.Cost)
		}
		if reduce.Series(problem.New(in)) != nil {
			merged[got.Status]++
		}
	}
	if min(merged[network.Optimal], merged[network.Infeasible]) < int(*seeds)/4 {
		t.Errorf("too few were merged: %v", merged)
	}
}

func TestCongestedNetworksAgreeWithTheLazyLP(t *testing.T) {
	t.Parallel()
	for seed := range *seeds / 8 {
		spec := generators.Spec{Topology: "road", Nodes: 120, Uncertainty: "demand", Scenarios: 1 + int(seed/2%2), Seed: seed}
		if seed%2 == 1 {
			spec = generators.Spec{Topology: "water", Nodes: 150, Uncertainty: "fire", Scenarios: 12, Seed: seed}
		}
		in, _, err := generators.Generate(spec)
		testkit.Must(in, err)(t).Outages = 1
		got, want := mustSolve(t, "dw", in, solvers.Options{}), mustSolve(t, "highs-lazy", in, solvers.Options{})
		if got.Status != network.Optimal || got.Cost == 0 || !testkit.SameCost(got.Cost, want.Cost) {
			t.Errorf("%+v: %s at %.10g, want %.10g", spec, got.Status, got.Cost, want.Cost)
		}
	}
}
