package oracle

import (
	"context"
	"errors"
	"fmt"
	"math"

	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/tolerance"
)

// Solution writes out a method's result with its proof: the plan, mended where it is short, and as prices the
// weights of this oracle's cuts, which are their dual values in the master. The status is what those prove.
//
// With a nil plan, or once ctx has ended and the plan cannot be mended in time, it has a plan that heeds no cost. So
// after a time limit, pass a plan that Separate repaired, and a context that goes on a little longer. If the instance
// is not Feasible, the solution has the bottleneck.
func (o *Oracle) Solution(ctx context.Context, plan []float64, cuts []Cut, weights []float64) (*network.Solution, error) {
	if !o.Feasible() {
		return answer.Solution(o.p, &problem.Answer{Bottleneck: o.survey.Bottleneck}), nil
	}
	if !o.plain {
		return nil, errors.New("weights of these cuts cannot prove a plan with running costs or modules")
	}
	prices, err := o.prices(cuts, weights)
	if err != nil {
		return nil, err
	}
	a := &problem.Answer{Plan: o.survey.Plan, Prices: prices}
	a.Stats = network.Stats{Rounds: o.rounds, Columns: len(cuts), Flows: o.separation.Flows()}
	if plan != nil {
		scaled, err := o.scaled(plan)
		if err != nil {
			return nil, err
		}
		if mended := o.mended(ctx, scaled); mended != nil {
			a.Plan = mended
		}
	}
	if answer.Gap(o.p, a) > tolerance.Optimality {
		answer.RoundOff(o.p, a)
	}
	s := answer.Solution(o.p, a)
	s.LeftOut = o.written.Restored(s.LeftOut)
	return s, nil
}

func (o *Oracle) prices(cuts []Cut, weights []float64) ([]problem.CasePrices, error) {
	if len(weights) != len(cuts) {
		return nil, fmt.Errorf("there are %d weights for %d cuts", len(weights), len(cuts))
	}
	weighted := make([]dual.WeightedCut, len(cuts))
	for i, weight := range weights {
		if math.IsNaN(weight) || math.IsInf(weight, 0) {
			return nil, fmt.Errorf("cut %d has the weight %g", i, weight)
		}
		weighted[i] = dual.WeightedCut{Cut: cuts[i].set, Weight: weight * o.p.FlowUnit() / o.p.CostUnit()}
	}
	return dual.PricesOf(o.p, weighted), nil
}

func (o *Oracle) mended(ctx context.Context, plan []float64) []float64 {
	plan, _ = repair.Complete(ctx, o.p, plan, o.settings.NewFlow())
	if plan != nil {
		plan, _ = repair.ServeSmallConsumers(o.p, plan, o.settings.NewFlow())
	}
	return plan
}
