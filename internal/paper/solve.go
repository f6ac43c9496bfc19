package paper

import (
	"context"
	"math"
	"time"

	"netsynth/internal/highs"
	"netsynth/internal/problem"
	"netsynth/internal/repair"
)

// SolveByFlow is the paper's method.
func SolveByFlow(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	return solve(ctx, p, s, NewFlowSeparator(p, s.NewFlow()))
}

// SolveByLP is the same method, but for finding each short set with HiGHS.
func SolveByLP(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	separator, err := NewLPSeparator(p)
	if err != nil {
		return nil, err
	}
	defer separator.Close()
	return solve(ctx, p, s, separator)
}

func solve(ctx context.Context, p *problem.Problem, s problem.Settings, separator Separator) (*problem.Answer, error) {
	m, err := newMaster(p)
	if err != nil {
		return nil, err
	}
	defer m.model.Close()
	a, pricer, view := &problem.Answer{}, NewPricer(p, separator), p.NewView()
	for outcome := highs.Optimal; outcome == highs.Optimal; {
		a.Stats.Rounds++
		began := time.Now()
		var added []problem.Cut
		for k := range p.Scenarios {
			ray, err := pricer.Price(ctx, view.Enter(k), m.plan)
			if ctx.Err() != nil {
				return a, nil //nolint:nilerr // being stopped is an answer, not a failure
			}
			if a.Stats.Flows++; err != nil {
				return nil, err
			}
			if ray == nil {
				continue
			}
			if cut, fresh := m.add(k, view, ray); fresh {
				added = append(added, cut)
			}
		}
		a.Stats.Columns += len(added)
		a.Stats.PricingSeconds += time.Since(began).Seconds()
		if len(added) == 0 {
			break
		}

		began = time.Now()
		if outcome, err = m.solve(ctx); err != nil {
			return nil, err
		}
		a.Stats.MasterSeconds += time.Since(began).Seconds()
		if a.Stats.Iterations = m.model.Iterations(); outcome == highs.Stopped {
			return a, nil
		}
		if s.Report != nil && outcome == highs.Optimal {
			s.Report(problem.Round{Stats: a.Stats, Lower: m.bound, Upper: math.Inf(1), Plan: m.plan, Cuts: added})
		}
	}
	// After an unbounded master this finds the bottleneck, and otherwise it mends the tolerances.
	a.Plan, a.Bottleneck = repair.Complete(p, m.plan, s.NewFlow())
	a.Prices = p.PricesOf(m.cuts)
	return a, nil
}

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
		if capacity < 1e-9*view.Base[j]-1e-11*pr.MaxDemand && view.Base[j] < 0 {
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
	most := 1e-11 * view.Scenario.Total
	for _, ray := range pr.CutRays(side) {
		if value := ray.Value(view.Demand, pr.Capacity); value > most {
			best, most = &ray, value
		}
	}
	return best, nil
}
