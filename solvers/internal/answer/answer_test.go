package answer

import (
	"math"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

func TestProveMendsNoiseAndTidiesOnce(t *testing.T) {
	p := problem.Unscaled(testkit.Line())
	a := &problem.Answer{Plan: []float64{3, 3, 3}, Prices: []problem.CasePrices{{Prices: dual.Sparse([]float64{0, 1, 1 + 1e-8, 3 + 2e-8})}}}
	bound := Prove(p, a)
	if bound > 9 || bound < 9*(1-1e-7) || a.Prices[0].Prices[0].Value != a.Prices[0].Prices[1].Value {
		t.Errorf("the bound is %.12g, from %v", bound, a.Prices)
	}
	tidy := slices.Clone(a.Prices[0].Prices)
	if s := Solution(p, a); s.Status != network.Optimal || s.LowerBound != bound || !slices.Equal(a.Prices[0].Prices, tidy) {
		t.Errorf("a second look changed %v to %v, and gave %+v", tidy, a.Prices[0].Prices, s)
	}
}

func TestStatusFollowsThePrices(t *testing.T) {
	a := &problem.Answer{Plan: []float64{3, 3, 3}, Prices: []problem.CasePrices{{Prices: dual.Sparse([]float64{3: 2})}}}
	if s := Solution(problem.Unscaled(testkit.Line()), a); s.Status != network.Feasible || math.Abs(s.LowerBound-6) > 1e-8 {
		t.Errorf("got %+v, want a feasible plan and the bound 6", s)
	}
}
