package problem

import (
	"math"
	"slices"
)

// margin is the share by which prices are lowered, so that no order of summing them makes an arc
// earn more than it costs.
const margin = 1e-10

// Prove turns a solver's prices into sound ones, in place, and returns the bound that they prove.
//
// An LP solver's duals are right only to an absolute tolerance. That much noise across a free
// arc, one with a tiny cost, or one with a huge base or limit would ruin the bound, although
// removing the noise costs the bound next to nothing.
//
// The work is done once for each answer, so call it only when the plan and prices are final.
func (p *Problem) Prove(a *Answer) float64 {
	if !a.proved {
		a.bound = p.prove(a)
		a.proved = true
	}
	return a.bound
}

func (p *Problem) prove(a *Answer) float64 {
	for _, prices := range a.Prices {
		for i := range prices {
			prices[i].Value *= 1 - margin
		}
	}
	// An arc that earns more than it costs is either noise or a limit that binds. An optimal plan
	// tells which; for any other plan, believing every limit may give the better bound.
	original := slices.Clone(a.Prices)
	bound := p.tidy(a.Prices, func(j int) bool { return a.Plan[j] >= p.Limit[j]*(1-1e-6) })
	if bound < p.PlanCost(a.Plan)*(1-OptimalGap) && slices.ContainsFunc(p.Limit, func(l float64) bool { return 0 < l && l < math.Inf(1) }) {
		if other := p.tidy(original, func(j int) bool { return p.Limit[j] < math.Inf(1) }); other > bound {
			a.Prices, bound = original, other
		}
	}
	return bound
}

// tidy replaces any scenario's prices that need it, and returns the bound.
func (p *Problem) tidy(prices [][]Price, limitBinds func(j int) bool) float64 {
	value, earned, sound := p.evaluate(prices)
	keep := make([]float64, p.Arcs())
	for j := range keep {
		keep[j] = 1
		if earned[j] > p.Cost[j] && !limitBinds(j) {
			keep[j], sound = (1-margin)*p.Cost[j]/earned[j], false
		}
	}
	if !sound {
		p.flatten(prices, keep)
		value, earned, _ = p.evaluate(prices)
	}
	for j, cost := range p.Cost {
		if net := cost - earned[j]; net < 0 {
			value += net * p.Limit[j]
		} else {
			value += net * p.Floor[j]
		}
	}
	return max(0, value)
}

// evaluate returns the part of the Lagrangian that does not depend on the plan, what a unit of
// investment in each arc earns, and whether all arcs of ample base have level prices.
func (p *Problem) evaluate(prices [][]Price) (value float64, earned []float64, sound bool) {
	earned, sound = make([]float64, p.Arcs()), true
	p.eachPriced(prices, func(_ int, view *View, price []float64) {
		for v, demand := range view.Demand {
			value += price[v] * demand
		}
		for j := range earned {
			if rise := p.rise(j, price); rise > 0 {
				value -= rise * view.Base[j]
				earned[j] += rise * view.Gain[j]
				sound = sound && view.Base[j] < view.Ample()
			}
		}
	})
	return value, earned, sound
}

func (p *Problem) eachPriced(prices [][]Price, visit func(k int, view *View, price []float64)) {
	view, price := p.NewView(), make([]float64, p.Nodes)
	for k, sparse := range prices {
		if len(sparse) == 0 {
			continue
		}
		clear(price)
		for _, entry := range sparse {
			price[entry.Node] = entry.Value
		}
		visit(k, view.Enter(k), price)
	}
}

func (p *Problem) rise(j int, price []float64) float64 {
	rise := price[p.Head[j]] - price[p.Tail[j]]
	if p.Undirected[j] {
		return math.Abs(rise)
	}
	return rise
}

// flatten lowers prices as little as it can so that each arc j keeps at most the share keep[j]
// of its rise. That is a shortest-path problem, which a queue of lowered nodes solves.
func (p *Problem) flatten(prices [][]Price, keep []float64) {
	leaving := make([][]int32, p.Nodes)
	for j, tail := range p.Tail {
		leaving[tail] = append(leaving[tail], int32(j))
		if p.Undirected[j] {
			leaving[p.Head[j]] = append(leaving[p.Head[j]], int32(j))
		}
	}
	allowed, queued := make([]float64, p.Arcs()), make([]bool, p.Nodes)
	var queue, next []int32
	p.eachPriced(prices, func(k int, view *View, price []float64) {
		for j := range allowed {
			allowed[j] = max(0, p.rise(j, price))
			switch {
			case view.Base[j] >= view.Ample():
				allowed[j] = 0
			case view.Gain[j] > 0:
				allowed[j] *= keep[j]
			}
		}
		for v := range queued {
			queue, queued[v] = append(queue, int32(v)), true
		}
		for ; len(queue) > 0; queue, next = next, queue[:0] {
			for _, u := range queue {
				queued[u] = false
				for _, j := range leaving[u] {
					v := p.Head[j] + p.Tail[j] - u
					if price[v]-price[u] <= allowed[j] {
						continue
					}
					for price[v] = price[u] + allowed[j]; price[v]-price[u] > allowed[j]; {
						price[v] = math.Nextafter(price[v], 0)
					}
					if !queued[v] {
						next, queued[v] = append(next, v), true
					}
				}
			}
		}
		prices[k] = Sparse(price)
	})
}

// Gap proves an answer that has a plan, and returns the share of its cost left unproved.
func (p *Problem) Gap(a *Answer) float64 {
	cost := p.PlanCost(a.Plan)
	if cost == 0 {
		return 0
	}
	return 1 - p.Prove(a)/cost
}
