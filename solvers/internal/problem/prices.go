package problem

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// Prove turns a solver's prices into sound ones, in place, and returns the bound that they prove.
//
// An LP solver's duals are right only to an absolute tolerance. That much noise across a free
// arc, one with a tiny cost, or one with a huge base or limit would ruin the bound, although
// removing the noise costs the bound next to nothing.
//
// The work is done once for each answer, so call it only when the prices are final.
func (p *Problem) Prove(a *Answer) float64 {
	if !a.proved {
		a.bound = p.prove(a)
		a.proved = true
	}
	return a.bound
}

func (p *Problem) prove(a *Answer) float64 {
	if p.running != nil {
		return p.proveRunning(a)
	}
	for _, c := range a.Prices {
		for i := range c.Prices {
			c.Prices[i].Value *= 1 - tolerance.PriceMargin
		}
	}
	// An arc that earns more than it costs is either noise or a limit that binds. An optimal plan
	// tells which; for any other plan, believing every limit may give the better bound.
	t, original := p.newTidier(), slices.Clone(a.Prices)
	bound := t.tidy(a.Prices, func(j int) bool { return a.Plan[j] >= p.limit[j]*tolerance.AtLimit })
	limited := slices.ContainsFunc(p.limit, func(l float64) bool { return 0 < l && l < math.Inf(1) })
	if limited && p.gapOf(p.PlanCost(a.Plan), bound) > tolerance.Optimality {
		if other := t.tidy(original, func(j int) bool { return p.limit[j] < math.Inf(1) }); other > bound {
			a.Prices, bound = original, other
		}
	}
	return bound
}

// Gap proves an answer that has a plan, and returns the share of its cost left unproved.
func (p *Problem) Gap(a *Answer) float64 { return p.gapOf(p.Cost(a), p.Bound(a)) }

// Cost is that of an answer's plan, to build and to run.
func (p *Problem) Cost(a *Answer) float64 { return p.PlanCost(a.Plan) + a.Running }

func (p *Problem) gapOf(cost, bound float64) float64 {
	if cost <= bound {
		return 0
	}
	return (cost - bound) / p.CostScale(cost)
}

// CostScale is what the gap of a plan of the given cost is a share of.
func (p *Problem) CostScale(cost float64) float64 {
	return network.CostScale(cost, p.constant/p.costUnit)
}

// LeastCostScale is the least that CostScale can be, as a share of the cost.
func (p *Problem) LeastCostScale() float64 {
	if p.constant < 0 {
		return network.CostScale(1, -1)
	}
	return 1
}

// A tidier looks only at priced nodes and their arcs, so its time goes with the size of the proof.
type tidier struct {
	*Problem
	view    *View
	price   []float64 // by node, in the case at hand; otherwise zero
	allowed []float64 // by arc
	queued  []bool
}

func (p *Problem) newTidier() *tidier {
	return &tidier{p, p.NewView(), make([]float64, p.nodes), make([]float64, p.Arcs()), make([]bool, p.nodes)}
}

// tidy replaces any case's prices that need it, and returns the bound.
func (t *tidier) tidy(prices []CasePrices, limitBinds func(j int) bool) float64 {
	value, earned, sound := t.evaluate(prices)
	keep := make([]float64, t.Arcs())
	for j := range keep {
		keep[j] = 1
		if e := earned[j].Value(); e > t.cost[j] && !limitBinds(j) {
			keep[j], sound = (1-tolerance.PriceMargin)*t.cost[j]/e, false
		}
	}
	if !sound {
		t.eachPriced(prices, func(c *CasePrices) { c.Prices = t.flatten(c.Prices, keep) })
		value, earned, _ = t.evaluate(prices)
	}
	for j, cost := range t.cost {
		best := t.floor[j]
		if earned[j].Value() > cost {
			best = t.Useful(j)
		}
		if best == 0 {
			continue
		}
		value.AddProduct(cost, best)
		value.AddProduct(-earned[j].high, best)
		value.AddProduct(-earned[j].low, best)
	}
	return max(0, value.Value())
}

// evaluate returns the part of the Lagrangian that does not depend on the plan, what a unit of
// investment in each arc earns, and whether all arcs of ample base have level prices.
func (t *tidier) evaluate(prices []CasePrices) (value Sum, earned []Sum, sound bool) {
	earned, sound = make([]Sum, t.Arcs()), true
	t.eachPriced(prices, func(c *CasePrices) {
		for _, entry := range c.Prices {
			high := entry.Value
			value.AddProduct(high, t.view.Demand[entry.Node])
			for _, j := range t.Incident(entry.Node) {
				low := t.price[t.Other(j, entry.Node)]
				if low >= high || !t.Feeds(j, entry.Node) {
					continue
				}
				if base := t.view.Base[j]; base != 0 {
					value.AddProduct(-high, base)
					value.AddProduct(low, base)
				}
				earned[j].AddProduct(high, t.view.Gain[j])
				earned[j].AddProduct(-low, t.view.Gain[j])
				sound = sound && t.view.Base[j] < t.view.Ample()
			}
		}
	})
	return value, earned, sound
}

// eachPriced enters each case that has prices, and spreads them out by node.
func (t *tidier) eachPriced(prices []CasePrices, visit func(*CasePrices)) {
	for i := range prices {
		sparse := prices[i].Prices
		if len(sparse) == 0 {
			continue
		}
		for _, entry := range sparse {
			t.price[entry.Node] = entry.Value
		}
		t.view.EnterCase(prices[i].Case)
		visit(&prices[i])
		for _, entry := range sparse {
			t.price[entry.Node] = 0
		}
	}
}

// flatten lowers one case's prices as little as it can so that each arc j keeps at most the
// share keep[j] of its rise. That is a shortest-path problem, which a queue of nodes to lower solves.
func (t *tidier) flatten(sparse []Price, keep []float64) []Price {
	var queue []int32
	for _, entry := range sparse {
		queue = append(queue, entry.Node)
		t.queued[entry.Node] = true
		for _, j := range t.Incident(entry.Node) {
			t.allowed[j] = t.allowedRise(j, keep[j])
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		t.queued[v] = false
		if !t.lower(v) {
			continue
		}
		for _, j := range t.Incident(v) {
			if u := t.Other(j, v); t.price[u] > t.price[v] && !t.queued[u] {
				t.queued[u] = true
				queue = append(queue, u)
			}
		}
	}
	var lowered []Price
	for _, entry := range sparse {
		if price := t.price[entry.Node]; price > 0 {
			lowered = append(lowered, Price{entry.Node, price})
		}
	}
	return lowered
}

func (t *tidier) allowedRise(j int32, keep float64) float64 {
	rise := t.price[t.head[j]] - t.price[t.tail[j]]
	if t.undirected[j] {
		rise = math.Abs(rise)
	}
	switch {
	case rise <= 0 || t.view.Base[j] >= t.view.Ample():
		return 0
	case t.view.Gain[j] > 0:
		return rise * keep
	}
	return rise
}

// lower brings a node's price within the allowed rise of each arc into it, and reports whether it fell.
func (t *tidier) lower(v int32) bool {
	before := t.price[v]
	for _, j := range t.Incident(v) {
		from := t.price[t.Other(j, v)]
		if !t.Feeds(j, v) || t.price[v]-from <= t.allowed[j] {
			continue
		}
		t.price[v] = from + t.allowed[j]
		for t.price[v]-from > t.allowed[j] {
			t.price[v] = math.Nextafter(t.price[v], 0)
		}
	}
	return t.price[v] < before
}
