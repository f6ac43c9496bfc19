// Package paper is the method of Kosorukov and Lemtyuzhnikova (2023) as they wrote it, with its
// slips corrected. It is the subject of the experiments, so it is kept free of accelerations.
//
// Programs run it through package solvers, as "dw-paper" and "dw-lp".
package paper

import (
	"context"
	"math"
	"time"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/paper/internal/pricing"
)

// SolveByFlow is the paper's method.
func SolveByFlow(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	return solve(ctx, p, s, pricing.NewFlowSeparator(p, s.NewFlow()))
}

// SolveByLP is the same method, but for finding each short set with HiGHS.
func SolveByLP(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	separator, err := pricing.NewLPSeparator(p)
	if err != nil {
		return nil, err
	}
	defer separator.Close()
	return solve(ctx, p, s, separator)
}

func solve(ctx context.Context, p *problem.Problem, s problem.Settings, separator pricing.Separator) (*problem.Answer, error) {
	m, err := newMaster(p)
	if err != nil {
		return nil, err
	}
	defer m.model.Close()
	a, pricer, view := &problem.Answer{}, pricing.NewPricer(p, separator), p.NewView()
	for outcome := highs.Optimal; outcome == highs.Optimal; {
		a.Stats.Rounds++
		began := time.Now()
		var added []problem.Cut
		for k := range p.Scenarios() {
			ray, err := pricer.Price(ctx, view.Enter(k), m.plan)
			if ctx.Err() != nil {
				return m.stopped(p, s, a), nil //nolint:nilerr // being stopped is an answer, not a failure
			}
			a.Stats.Flows++
			if err != nil {
				return nil, err
			}
			if ray == nil {
				continue
			}
			if cut, fresh := m.add(k, view, ray); fresh {
				added = append(added, problem.Cut{Case: cut.Case, Nodes: cut.Nodes})
			}
		}
		a.Stats.Columns += len(added)
		a.Stats.PricingSeconds += time.Since(began).Seconds()
		if len(added) == 0 {
			break
		}

		began = time.Now()
		outcome, err = m.solve(ctx)
		if err != nil {
			return nil, err
		}
		a.Stats.MasterSeconds += time.Since(began).Seconds()
		a.Stats.Iterations = m.model.Iterations()
		if outcome == highs.Stopped {
			return m.stopped(p, s, a), nil
		}
		if s.Report != nil && outcome == highs.Optimal {
			s.Report(problem.Round{Stats: a.Stats, Lower: m.bound, Upper: math.Inf(1), Plan: m.plan, Cuts: added})
		}
	}
	// After an unbounded master this finds the bottleneck, and otherwise it mends the tolerances.
	a.Plan, a.Bottleneck = repair.Complete(context.WithoutCancel(ctx), p, m.plan, s.NewFlow())
	a.Prices = dual.PricesOf(p, m.cuts)
	return a, nil
}

// stopped keeps the last master's bound, and its plan if that can be made to serve every scenario in time.
func (m *master) stopped(p *problem.Problem, s problem.Settings, a *problem.Answer) *problem.Answer {
	if m.bound > 0 {
		a.Plan, a.Prices = repair.CompleteLate(p, m.plan, s.NewFlow()), dual.PricesOf(p, m.cuts)
	}
	return a
}
