package problem

import (
	"math"
	"slices"

	"netsynth/network"
)

// A Zoom is what is left to decide for the small consumers once the large ones' investments are
// made, scaled afresh. A solver's absolute tolerances hide its prices in the whole problem.
type Zoom struct {
	*Problem
	installed  []float64
	overridden map[int]bool
}

// Zoom keeps the demands up to a share of the largest total, and returns nil if there are none.
func (p *Problem) Zoom(share float64, plan []float64) *Zoom {
	q := p.consumersBetween(0, share*p.maxDemand)
	if q == nil {
		return nil
	}
	z := &Zoom{Problem: q, installed: slices.Clone(p.floor)}
	q.base, q.gain, q.cost, q.limit = slices.Clone(p.base), slices.Clone(p.gain), slices.Clone(p.cost), slices.Clone(p.limit)
	for j, x := range plan {
		if x-p.floor[j] > 2*q.maxDemand { // gains are near 1, so this is for a large consumer
			z.installed[j] = x
		}
	}
	// A contingency may replace a base and keep the gain, so what it touches cannot go into the base.
	// That investment is made free instead, as far as it was.
	overridden := map[int]bool{}
	for _, o := range slices.Concat(p.contingencies...) {
		overridden[o.Index] = true
	}
	install := func(c network.Change) network.Change {
		if overridden[c.Index] {
			return c
		}
		c.Base = max(0, math.FMA(c.Gain, z.installed[c.Index], c.Base))
		if c.Base >= q.maxDemand { // so that only the costs that matter set the scale
			c.Gain = 0
		}
		return c
	}
	q.floor = make([]float64, p.Arcs())
	for j := range plan {
		c := install(network.Change{Index: j, Base: p.base[j], Gain: p.gain[j]})
		q.base[j], q.gain[j] = c.Base, c.Gain
		switch {
		case !overridden[j]:
			q.limit[j] = max(0, p.limit[j]-z.installed[j])
		case z.installed[j] > p.floor[j]:
			q.floor[j], q.cost[j], q.limit[j] = p.floor[j], 0, z.installed[j]
		default:
			q.floor[j] = p.floor[j]
		}
	}
	for k := range q.scenarios {
		changes := make([]network.Change, len(q.scenarios[k].Changes))
		for i, c := range q.scenarios[k].Changes {
			changes[i] = install(c)
		}
		q.scenarios[k].Changes = changes
	}
	q.investUnit = slices.Repeat([]float64{1}, p.Arcs())
	q.flowUnit, q.costUnit, q.constant = 1, 1, 0
	q.scale()
	q.findEnough()
	z.overridden = overridden
	return z
}

// Widen adds an answer for the zoom to one for the whole. The plan may need completing.
func (z *Zoom) Widen(whole, part *Answer) *Answer {
	plan := make([]float64, z.Arcs())
	for j, x := range part.Plan {
		plan[j] = z.installed[j] + x*z.investUnit[j]
		if z.overridden[j] {
			plan[j] = max(z.installed[j], x*z.investUnit[j])
		}
	}
	both := slices.Clone(whole.Prices)
	for _, c := range part.Prices {
		c.Prices = slices.Clone(c.Prices)
		for i := range c.Prices {
			c.Prices[i].Value *= z.costUnit / z.flowUnit
		}
		both = append(both, c)
	}
	slices.SortStableFunc(both, func(a, b CasePrices) int { return a.Compare(b.Case) })
	sums := z.newPriceSums()
	for _, c := range both {
		sums.enter(c.Case)
		for _, price := range c.Prices {
			sums.add(price.Node, price.Value)
		}
	}
	return &Answer{Plan: plan, Prices: sums.all()}
}
