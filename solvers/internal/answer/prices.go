package answer

import (
	"math"
	"slices"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// Prove turns a solver's prices into sound ones, in place, and returns the bound that they prove.
//
// An LP solver's duals are right only to an absolute tolerance. That much noise across a free
// arc, one with a tiny cost, or one with a huge base or limit would ruin the bound, although
// removing the noise costs the bound next to nothing.
//
// The work is done once for each answer, so call it only when the prices are final.
func Prove(p *problem.Problem, a *problem.Answer) float64 {
	if !a.Proof.Done {
		a.Proof.Bound = prove(p, a)
		a.Proof.Done = true
	}
	return a.Proof.Bound
}

func prove(p *problem.Problem, a *problem.Answer) float64 {
	if p.HasRunningCosts() {
		return proveRunning(p, a)
	}
	for _, c := range a.Prices {
		for i := range c.Prices {
			c.Prices[i].Value *= 1 - tolerance.PriceMargin
		}
	}
	// An arc that earns more than it costs is either noise or a limit that binds. An optimal plan
	// tells which; for any other plan, believing every limit may give the better bound.
	d := p.Data()
	t, original := newTidier(p), slices.Clone(a.Prices)
	bound := t.tidy(a.Prices, func(j int) bool { return a.Plan[j] >= d.Limit[j]*tolerance.AtLimit })
	limited := slices.ContainsFunc(d.Limit, func(l float64) bool { return 0 < l && l < math.Inf(1) })
	if limited && GapOf(p, p.PlanCost(a.Plan), bound) > tolerance.Optimality {
		if other := t.tidy(original, func(j int) bool { return d.Limit[j] < math.Inf(1) }); other > bound {
			a.Prices, bound = original, other
		}
	}
	return bound
}

// A tidier looks only at priced nodes and their arcs, so its time goes with the size of the proof.
type tidier struct {
	*problem.Problem
	data    problem.Data
	view    *problem.View
	price   []float64 // by node, in the case at hand; otherwise zero
	allowed []float64 // by arc
	queued  []bool
}

func newTidier(p *problem.Problem) *tidier {
	return &tidier{p, p.Data(), p.NewView(), make([]float64, p.Nodes()), make([]float64, p.Arcs()), make([]bool, p.Nodes())}
}

// tidy replaces any case's prices that need it, and returns the bound.
func (t *tidier) tidy(prices []problem.CasePrices, limitBinds func(j int) bool) float64 {
	value, earned, sound := t.evaluate(prices)
	keep := make([]float64, t.Arcs())
	for j := range keep {
		keep[j] = 1
		if e := earned[j].Value(); e > t.data.Cost[j] && !limitBinds(j) {
			keep[j], sound = (1-tolerance.PriceMargin)*t.data.Cost[j]/e, false
		}
	}
	if !sound {
		t.eachPriced(prices, func(c *problem.CasePrices) { c.Prices = t.flatten(c.Prices, keep) })
		value, earned, _ = t.evaluate(prices)
	}
	for j, cost := range t.data.Cost {
		best := t.data.Floor[j]
		if earned[j].Value() > cost {
			best = t.Useful(j)
		}
		if best == 0 {
			continue
		}
		value.AddProduct(cost, best)
		value.AddTimes(earned[j], -best)
	}
	return max(0, value.Value())
}

// evaluate returns the part of the Lagrangian that does not depend on the plan, what a unit of
// investment in each arc earns, and whether all arcs of ample base have level prices.
func (t *tidier) evaluate(prices []problem.CasePrices) (value problem.Sum, earned []problem.Sum, sound bool) {
	earned, sound = make([]problem.Sum, t.Arcs()), true
	t.eachPriced(prices, func(c *problem.CasePrices) {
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
func (t *tidier) eachPriced(prices []problem.CasePrices, visit func(*problem.CasePrices)) {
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
func (t *tidier) flatten(sparse []problem.Price, keep []float64) []problem.Price {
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
	var lowered []problem.Price
	for _, entry := range sparse {
		if price := t.price[entry.Node]; price > 0 {
			lowered = append(lowered, problem.Price{Node: entry.Node, Value: price})
		}
	}
	return lowered
}

func (t *tidier) allowedRise(j int32, keep float64) float64 {
	rise := t.price[t.data.Head[j]] - t.price[t.data.Tail[j]]
	if t.data.Undirected[j] {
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

// proveRunning is the Lagrangian function of a problem with running costs. Noise in the prices can make an arc earn a little
// more than it costs. That is charged at the most that an optimal plan could invest there, or mended by scaling all prices down.
func proveRunning(p *problem.Problem, a *problem.Answer) float64 {
	var value problem.Sum
	d := p.Data()
	earned, rows, cost := make([]float64, p.Arcs()), dual.NewRowMaker(p), math.Inf(1)
	if a.Plan != nil {
		cost = Cost(p, a)
	}
	for _, c := range a.Prices {
		row := rows.Row(c.Case, c.Prices, p.Weight(c.Case))
		value.Add(row.Need)
		value.Add(-1e-14 * row.Worth) // for the rounding of the rises
		for i, j := range row.Variables {
			earned[j] += row.Gains[i] * (1 + 1e-12)
		}
	}
	safe := 1.0
	for j, e := range earned {
		if d.Cost[j] > 0 && e > d.Cost[j] && math.IsInf(p.Capacity(j).Most(), 1) {
			safe = min(safe, d.Cost[j]/e*(1-tolerance.PriceMargin))
		}
	}
	bound := 0.0
	for _, scale := range []float64{1, safe} {
		total := problem.Sum{}
		total.AddProduct(scale, value.Value())
		for j, e := range earned {
			best := d.Floor[j]
			if scale*e > d.Cost[j] {
				best = max(best, min(p.Useful(j), cost/max(d.Cost[j], math.SmallestNonzeroFloat64)))
			}
			total.AddProduct(d.Cost[j]-scale*e, best)
		}
		bound = max(bound, total.Value())
	}
	return min(bound, cost)
}
