package solvers_test

import (
	"context"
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

func TestThePapersMethodKeepsItsBoundWhenStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	reached := 0.0
	progress := func(p solvers.Progress) {
		reached = p.Lower
		if p.Round == 3 {
			stop()
		}
	}
	s := testkit.Must(solvers.Solve(ctx, "dw-paper", testkit.Generate(t, "grid", 25, "noise", 4, 1), solvers.Options{Progress: progress}))(t)
	if s.Status != network.Feasible || reached == 0 || !testkit.SameCost(s.LowerBound, reached) {
		t.Errorf("%s with the bound %g, after reaching %g", s.Status, s.LowerBound, reached)
	}
}
