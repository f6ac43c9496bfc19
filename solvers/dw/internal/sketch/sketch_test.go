package sketch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
)

func TestSketchApproachesAPlantedOptimum(t *testing.T) {
	in, meta, err := generators.Generate(generators.Spec{Topology: "planted", Nodes: 40, Uncertainty: "demand", Scenarios: 3, Seed: 1})
	p := problem.New(testkit.Must(in, err)(t))
	miss := func(iterations int) float64 {
		return math.Abs(p.RealCost(p.PlanCost(Draw(t.Context(), p, p.Terms(), iterations).Plan)) / *meta.Optimum - 1)
	}
	if early, late := miss(20), miss(3000); late > 1e-3 || late > early {
		t.Errorf("the cost is off by %g after 20 iterations, and by %g after 3000", early, late)
	}
}

func TestSketchKeepsItsBoundsOnAwkwardInstances(t *testing.T) {
	for seed := range uint64(50) {
		p := problem.New(testkit.Awkward(seed))
		if p.Stuck() != nil || p.MaxDemand() == 0 {
			continue
		}
		terms := p.TermsWithFreeCapacity()
		s := Draw(t.Context(), p, terms, 100)
		for j, x := range s.Plan {
			if within := terms.Floor[j] <= x && x <= p.Terms().Limit[j]; !within {
				t.Fatalf("seed %d: x[%d] = %g is outside [%g, %g]", seed, j, x, terms.Floor[j], p.Terms().Limit[j])
			}
		}
		for k, prices := range s.Prices {
			if least := slices.Min(prices); least != 0 || prices[problem.Source] != 0 {
				t.Fatalf("seed %d, scenario %d: prices %v", seed, k, prices)
			}
		}
	}
}

func TestInvestFindsTheExactMinimum(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 4, "noise", 3, 1))
	m := newMethod(p, p.Terms())
	random := rand.New(rand.NewPCG(1, 0))
	base, gain := []float64{0, 1, 2}, []float64{1, 0.5, 2}
	for range 100 {
		wanted := []float64{9 * random.NormFloat64(), 9 * random.NormFloat64(), 9 * random.NormFloat64()}
		objective := func(x float64) float64 {
			total := m.terms.Cost[0]*x + x*x/2
			for k, f := range wanted {
				total += math.Pow(max(0, math.Abs(f)-base[k]-gain[k]*x), 2) / 2
			}
			return total
		}
		if x := m.invest(0, wanted, base, gain, -1, 1); objective(x) > min(objective(x+1e-4), objective(max(0, x-1e-4))) {
			t.Errorf("for the flows %v, %g is not the best investment", wanted, x)
		}
	}
}
