package paper

import (
	"context"
	"fmt"
	"math"
	"slices"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/paper/internal/pricing"
)

// A master is the restricted dual in column form: a row for each arc, a column for each ray.
// The blocks are cones, so it has no convexity rows. Its row duals are the plan.
type master struct {
	terms   problem.Terms
	model   *highs.Model
	pending highs.Columns
	costs   []float64
	cuts    []dual.WeightedCut // by column; without nodes where the ray sets no price
	known   map[string]bool
	plan    []float64
	bound   float64
}

func newMaster(p *problem.Problem) (*master, error) {
	m := &master{terms: p.Terms(), known: map[string]bool{}, plan: make([]float64, p.Arcs())}
	// A limit lets its arc earn more than it costs, at a price.
	var limits highs.Columns
	for j, limit := range m.terms.Limit {
		if limit < 1e19 { // HiGHS takes larger costs for infinite
			limits.Add(limit, 0, math.Inf(1))
			limits.Put(j, -1)
		}
	}
	m.costs, m.cuts = limits.Cost, make([]dual.WeightedCut, len(limits.Cost))
	var err error
	m.model, err = pricing.NewModel(slices.Repeat([]float64{math.Inf(-1)}, p.Arcs()), m.terms.Cost, &limits)
	return m, err
}

// add queues a ray's column, unless the master has it already: rounding must not make it loop.
func (m *master) add(k int, view *problem.View, ray *pricing.Ray) (cut dual.Cut, added bool) {
	key := fmt.Sprint(k, ray.Side, ray.Arcs)
	if m.known[key] {
		return cut, false
	}
	m.known[key] = true
	cost := -ray.Value(view.Demand, view.Base)
	m.pending.Add(cost, 0, math.Inf(1))
	for _, j := range ray.Arcs {
		m.pending.Put(int(j), view.Gain[j])
	}
	cut.Scenario = k
	if ray.Level > 0 {
		cut.Nodes = ray.Side
	}
	m.costs, m.cuts = append(m.costs, cost), append(m.cuts, dual.WeightedCut{Cut: cut})
	return cut, true
}

func (m *master) solve(ctx context.Context) (highs.Outcome, error) {
	if err := m.model.AddColumns(&m.pending); err != nil {
		return highs.Failed, err
	}
	m.pending = highs.Columns{}
	outcome := m.model.RunOrRestart(ctx)
	if outcome != highs.Optimal {
		return outcome, nil
	}
	weights, duals := m.model.Solution()
	m.bound = 0
	for c, weight := range weights {
		m.cuts[c].Weight = weight
		m.bound -= weight * m.costs[c]
	}
	for j, dual := range duals {
		m.plan[j] = max(0, min(-dual, m.terms.Limit[j]))
	}
	return outcome, nil
}
