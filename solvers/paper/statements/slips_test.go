package statements

import (
	"errors"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/paper/internal/pricing"
)

// These are the counter-examples of docs/claims.md.

// pair is a producer p with a capacity of 1 + x, and a node u, joined by one arc.
func pair(pDemand, uDemand float64, from int, base float64) (*network.Instance, *pricing.Graph) {
	supply, link := network.DefaultCapacity(), network.DefaultCapacity()
	supply.Base, link.Base = 1, base
	in := &network.Instance{
		Nodes:     []network.Node{{ID: "p", Demand: pDemand, Supply: &supply}, {ID: "u", Demand: uDemand}},
		Arcs:      []network.Arc{{ID: "link", From: from, To: 1 - from, Capacity: link}},
		Scenarios: network.Nominal(),
	}
	return in, pricing.NewGraph(problem.Unscaled(in))
}

func TestSlipInTheDualsIndexSets(t *testing.T) {
	// One node, demand 1, supply x. The variables are λ, μ and slacks; the first row is −λ + μ ≥ 0.
	_, _, err := lp.Simplex([]float64{-1, 0, 0}, mat.NewDense(1, 3, []float64{-1, 1, -1}), []float64{0}, 0, nil)
	if !errors.Is(err, lp.ErrUnbounded) {
		t.Errorf("without the producer's tying row the dual should be unbounded, but: %v", err)
	}
	value, _, err := lp.Simplex([]float64{-1, 0, 0, 0}, mat.NewDense(2, 4, []float64{-1, 1, -1, 0, 0, 1, 0, 1}), []float64{0, 1}, 0, nil)
	if err != nil || value != -1 {
		t.Errorf("with it the optimum should be 1, but is %g (%v)", -value, err)
	}
}

func TestSlipInTheCutsArcs(t *testing.T) {
	in, g := pair(0, 2, 0, 2)
	side, _ := realMathematics().shortSide(t.Context(), g)
	ray := g.CutRays(side)[0]
	printed := cutRayAsPrinted(g, ray)
	if !extremeByRank(g, ray) || inCone(g, printed) || len(printed.Arcs) != 0 {
		t.Errorf("corrected %+v, printed %+v", ray, printed)
	}
	if s := testkit.Must(solvers.Solve(t.Context(), "dw-paper", in, solvers.Options{}))(t); s.Cost != 1 {
		t.Errorf("the optimum is %g, not 1", s.Cost)
	}
}

func TestSlipInTheBridgeRay(t *testing.T) {
	for _, uDemand := range []float64{0, 1} {
		_, away := pair(0, uDemand, 0, -1)
		_, towards := pair(0, uDemand, 1, -1)
		if !extremeByRank(away, bridgeRayAsPrinted(away, 0)) || extremeByRank(towards, bridgeRayAsPrinted(towards, 0)) {
			t.Error("the printed ray should be extreme only when the bridge points away from the source")
		}
		if ray := towards.NegativeRay(0, towards.Nominal.Demand); !extremeByRank(towards, ray) || !extremeByWitness(towards, ray) {
			t.Errorf("the corrected ray %+v is not extreme", ray)
		}
	}
}

func TestSlipInTheChoiceOfCut(t *testing.T) {
	_, g := pair(2, 0, 0, 1)
	smallest, _ := realMathematics().shortSide(t.Context(), g)
	other := g.CutRays([]bool{true, false, true})[0] // u on the source side: as much a minimum cut
	ray := g.CutRays(smallest)[0]
	if other.Value(g.Nominal.Demand, g.Nominal.Base) != ray.Value(g.Nominal.Demand, g.Nominal.Base) || extremeByRank(g, other) || extremeByWitness(g, other) || !extremeByWitness(g, ray) {
		t.Errorf("of the two minimum cuts %+v and %+v, only the first should give an extreme ray", ray, other)
	}
}

func TestOneScenarioTakesSeveralRounds(t *testing.T) {
	in, _ := pair(0, 2, 0, 0)
	if s := testkit.Must(solvers.Solve(t.Context(), "dw-paper", in, solvers.Options{}))(t); s.Stats.Rounds != 3 || s.Stats.Columns != 2 {
		t.Errorf("%d rounds and %d columns, want 3 and 2", s.Stats.Rounds, s.Stats.Columns)
	}
}
