package solvers_test

import (
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
)

func TestLazyLPHoldsOnlyTheCasesThatBind(t *testing.T) {
	in := testkit.Generate(t, "power", 100, "demand", 5, 1)
	in.Outages = 1
	lazy, want := mustSolve(t, "highs-lazy", in, solvers.Options{}), mustSolve(t, "dw", in, solvers.Options{})
	if lazy.Status != network.Optimal || !testkit.SameCost(lazy.Cost, want.Cost) || lazy.LeftOut.Count != want.LeftOut.Count {
		t.Errorf("%s at %g, want %g", lazy.Status, lazy.Cost, want.Cost)
	}
	if held := float64(lazy.Stats.Columns); held == 0 || held > in.CaseCount()/10 {
		t.Errorf("it holds %g of %g cases", held, in.CaseCount())
	}
}
