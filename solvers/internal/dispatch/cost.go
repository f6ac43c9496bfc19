package dispatch

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// OutageWeight is that of all a scenario's outages together.
func OutageWeight(p *problem.Problem, k int) (weight float64) {
	p.EachOutage(k, func(c problem.Case) { weight += p.Weight(c) })
	return weight
}

// EventCost is what a visit of Events adds to the running cost.
func (r *Recourse) EventCost() float64 {
	switch p := r.w.p; {
	case !r.IsEvent():
		return OutageWeight(p, r.Scenario) * r.Cost
	case r.Contingency > 0:
		return p.Weight(r.Case) * r.Cost
	default:
		return p.Weight(r.Case) * (r.Cost - r.Intact)
	}
}

// Cost is a plan's running cost. If ctx ends, it means nothing.
func (r *Pricer) Cost(ctx context.Context, plan []float64) float64 {
	sums := make([]float64, len(r.workers))
	r.Scenarios(ctx, plan, func(c *Recourse) { sums[c.Worker] += r.p.Weight(c.Case) * c.Cost })
	r.Events(ctx, plan, nil, func(c *Recourse) { sums[c.Worker] += c.EventCost() })
	return floats.Sum(sums)
}

// Complete makes an answer's plan whole and serve what it must, and finds its running cost. It takes a nil plan for the least,
// and leaves none if ctx ends. With running costs, investments that cost nothing are as high as can help.
func Complete(ctx context.Context, p *problem.Problem, s problem.Settings, a *problem.Answer) {
	plan, terms := p.LeastPlan(), p.Terms()
	for j := range plan {
		if a.Plan != nil {
			plan[j] = max(plan[j], min(a.Plan[j], p.Useful(j)))
		}
		if terms.Cost[j] == 0 && p.HasRunningCosts() {
			plan[j] = p.Useful(j)
		}
	}
	const integrality = 1e-5 // above what a MIP solver leaves
	a.Plan, a.Bottleneck = Serve(ctx, p, s, p.RoundedUp(plan, integrality))
	if a.Plan != nil && p.HasRunningCosts() {
		a.Running = NewPricer(p, s).Cost(ctx, a.Plan)
	}
	if ctx.Err() != nil {
		a.Plan = nil
	}
}

// Serve raises a whole plan until it serves the demand that has no price. It keeps it whole, but adds no module for a
// shortfall that is only rounding.
func Serve(ctx context.Context, p *problem.Problem, s problem.Settings, plan []float64) ([]float64, *problem.Bottleneck) {
	firm := p.Firm()
	if firm.MaxDemand() == 0 {
		return plan, p.Stuck()
	}
	served, bottleneck := repair.Raise(ctx, firm, plan, s.NewFlow())
	if served != nil {
		served, bottleneck = repair.ServeSmallConsumers(firm, served, s.NewFlow())
	}
	if served == nil {
		return nil, bottleneck
	}
	negligible := 2e-9 * firm.LeastDemand() // it buys far less than the shortfall that a proof allows the least consumer
	for j, x := range plan {
		if module, more := p.Module(j), served[j]-x; module == 0 {
			served[j] = max(served[j], x)
		} else if more <= negligible {
			served[j] = x
		} else {
			_, most := p.Modules(j)
			served[j] = module * min(most, math.Round(x/module)+math.Ceil((more-negligible)/module))
		}
	}
	return served, nil
}
