package reduce

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

// Residual is what is left to decide for the consumers up to a share of the largest total, once the investments of an answer
// for the larger ones are made. It is scaled afresh, since a solver's absolute tolerances hide its prices in the whole problem.
// It is nil if there are no such consumers. Its postsolve adds the two answers, and that plan may need completing.
func Residual(p *problem.Problem, share float64, large *problem.Answer) *Reduction {
	small := consumersBetween(p, 0, share*p.MaxDemand())
	if small == nil {
		return nil
	}
	r := &residual{installed: p.LeastPlan(), overridden: map[int]bool{}, large: large}
	for j, x := range large.Plan {
		if x-r.installed[j] > 2*small.MaxDemand() { // gains are near 1, so this is for a large consumer
			r.installed[j] = x
		}
	}
	for _, o := range slices.Concat(p.Data().Contingencies...) {
		r.overridden[o.Index] = true
	}
	r.p = small.Rescaled(r.install(small))
	return &Reduction{Problem: r.p, Postsolve: r.postsolve}
}

type residual struct {
	p         *problem.Problem
	large     *problem.Answer
	installed []float64
	// A contingency may replace a base and keep the gain, so what it touches cannot go into the base.
	// That investment is made free instead, as far as it was.
	overridden map[int]bool
}

func (r *residual) install(small *problem.Problem) problem.Data {
	inBase := func(c network.Change) network.Change {
		if r.overridden[c.Index] {
			return c
		}
		c.Base = max(0, math.FMA(c.Gain, r.installed[c.Index], c.Base))
		if c.Base >= small.MaxDemand() { // so that only the costs that matter set the scale
			c.Gain = 0
		}
		return c
	}
	d := small.Data()
	cloneEach(&d.Base, &d.Gain, &d.Cost, &d.Limit, &d.Floor)
	for j, installed := range r.installed {
		c := inBase(network.Change{Index: j, Base: d.Base[j], Gain: d.Gain[j]})
		d.Base[j], d.Gain[j] = c.Base, c.Gain
		if !r.overridden[j] {
			d.Floor[j], d.Limit[j] = 0, max(0, d.Limit[j]-installed)
		} else if installed > d.Floor[j] {
			d.Cost[j], d.Limit[j] = 0, installed
		}
	}
	for k, s := range d.Scenarios {
		changes := make([]network.Change, len(s.Changes))
		for i, c := range s.Changes {
			changes[i] = inBase(c)
		}
		d.Scenarios[k].Changes = changes
	}
	return d
}

func cloneEach[T any](columns ...*[]T) {
	for _, column := range columns {
		*column = slices.Clone(*column)
	}
}

func (r *residual) postsolve(a *problem.Answer) {
	if a.Plan == nil {
		return
	}
	answer.Prove(r.p, a)
	for j, x := range a.Plan {
		a.Plan[j] = r.installed[j] + x*r.p.InvestUnit(j)
		if r.overridden[j] {
			a.Plan[j] = max(r.installed[j], x*r.p.InvestUnit(j))
		}
	}
	var both []dual.WeightedPrices
	for _, c := range r.large.Prices {
		both = append(both, dual.WeightedPrices{Case: c.Case, Prices: c.All, Weight: 1})
	}
	for _, c := range a.Prices {
		both = append(both, dual.WeightedPrices{Case: c.Case, Prices: c.All, Weight: r.p.PriceUnit()})
	}
	*a = problem.Answer{Plan: a.Plan, Prices: dual.Summed(r.p, both)}
}
