package proximal

import (
	"math"
	"math/rand/v2"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/simplex"
)

// covering returns the same random problem to this method and to the simplex method.
func covering(seed uint64) (*LP, *simplex.LP) {
	const arcs, cuts = 12, 30
	random := rand.New(rand.NewPCG(seed, 0))
	cost, lower, upper := make([]float64, arcs), make([]float64, arcs), make([]float64, arcs)
	for j := range cost {
		cost[j], lower[j], upper[j] = 0.5+random.Float64(), 0.1*float64(j%2), math.Inf(1)
		if j%4 == 1 {
			upper[j] = 0.5
		}
	}
	rough, exact := New(cost, lower, upper, lower, 0.3), simplex.New(cost, lower, upper, 1e-12)
	for range cuts {
		first := random.Int32N(arcs - 3)
		members := []int32{first, first + 1, first + 3}
		gains := []float64{1, 0.5 + random.Float64(), 0.5 + random.Float64()}
		need := 3 * random.Float64()
		rough.Add(members, gains, need, 0)
		exact.Add(members, gains, need, 1e-12)
	}
	return rough, exact
}

func TestWeightsAreAlwaysABoundAndApproachTheOptimum(t *testing.T) {
	for seed := range uint64(20) {
		rough, exact := covering(seed)
		testkit.Must(0, exact.Solve(t.Context()))(t)
		weights, bound := make([]float64, len(rough.cuts)), 0.0
		for range 200 {
			testkit.Must(0, rough.Improve(t.Context(), 10))(t)
			bound = rough.Weights(weights)
			if bound > exact.Bound()*(1+1e-7) {
				t.Fatalf("seed %d: the bound %g is above the optimum %g", seed, bound, exact.Bound())
			}
			for j, x := range rough.X {
				if x < rough.arcs[j].lower || x > rough.arcs[j].upper {
					t.Fatalf("seed %d: x[%d] = %g is out of bounds", seed, j, x)
				}
			}
		}
		if bound < exact.Bound()*(1-1e-3) {
			t.Errorf("seed %d: the bound %g stays far from the optimum %g", seed, bound, exact.Bound())
		}
	}
}

func TestARemovedCutHasNoEffectAndLendsItsID(t *testing.T) {
	lp := New([]float64{1}, []float64{0}, []float64{math.Inf(1)}, []float64{0}, 1)
	removed := lp.Add([]int32{0}, []float64{1}, 9, 0)
	kept := lp.Add([]int32{0}, []float64{1}, 2, 0)
	lp.Remove([]int{removed})
	testkit.Must(0, lp.Improve(t.Context(), 50))(t)
	if !testkit.SameCost(lp.X[0], 2) || !lp.Binding(kept) || lp.Add([]int32{0}, []float64{1}, 1, 0) != removed {
		t.Errorf("x = %g, with cuts %+v", lp.X[0], lp.cuts)
	}
}
