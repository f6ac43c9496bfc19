package generators_test

import (
	"bytes"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
)

func TestMinCostNetworksAreFeasibleAndSurviveDIMACS(t *testing.T) {
	for seed := range uint64(20) {
		nodes := 12 + 13*int(seed)
		in := testkit.Must(generators.GenerateMinCost(nodes, 0, seed))(t)
		var text bytes.Buffer
		testkit.Must(0, format.WriteMinCost(&text, in))(t)
		back, _, err := format.ReadInstance(&text, "text")
		if err != nil {
			t.Fatal(err)
		}
		ours := testkit.Must(solvers.Solve(t.Context(), "auto", back, solvers.Options{}))(t)
		theirs := testkit.Must(solvers.Solve(t.Context(), "dw", in, solvers.Options{Without: []string{"direct"}}))(t)
		if len(back.Arcs) != 8*nodes || ours.Status != network.Optimal || !testkit.SameCost(ours.Cost, theirs.Cost) {
			t.Errorf("seed %d: %d arcs, %s at %g; the decomposition found %g", seed, len(back.Arcs), ours.Status, ours.Cost, theirs.Cost)
		}
	}
	if _, err := generators.GenerateMinCost(5, 0, 1); err == nil {
		t.Error("5 nodes were accepted")
	}
}
