package pricing

import (
	"context"

	"netsynth/solvers/internal/problem"
)

// A Pricer solves the paper's problem (3).
type Pricer struct {
	*Graph
	Capacity  []float64 // at the last call
	separator Separator
}

// NewPricer returns a pricer that finds short sets with the given separator.
func NewPricer(p *problem.Problem, separator Separator) *Pricer {
	return &Pricer{NewGraph(p), make([]float64, p.Arcs()), separator}
}

// Price returns an extreme ray along which a scenario's block is unbounded at the plan, or nil if
// the plan serves the scenario. Of several short components, it takes the shortest.
func (pr *Pricer) Price(ctx context.Context, view *problem.View, plan []float64) (*Ray, error) {
	for j, x := range plan {
		capacity := view.Base[j] + view.Gain[j]*x
		// A remainder that is small beside the base, or beside all demand, is the master's tolerance.
		if capacity < 1e-9*view.Base[j]-1e-11*pr.MaxDemand() && view.Base[j] < 0 {
			pr.Capacity[j] = capacity
			return new(pr.NegativeRay(int32(j), view.Demand)), nil
		}
		pr.Capacity[j] = max(0, min(capacity, view.Ample()))
	}
	side, err := pr.separator.SourceSide(ctx, view.Demand, pr.Capacity)
	if err != nil {
		return nil, err
	}
	var best *Ray
	most := 1e-11 * view.Scenario().Total
	for _, ray := range pr.CutRays(side) {
		if value := ray.Value(view.Demand, pr.Capacity); value > most {
			best, most = &ray, value
		}
	}
	return best, nil
}
