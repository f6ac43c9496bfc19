package benders

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/problem"
)

// A component is a connected set of nodes at about the price of shedding. One cut for many components lets the master mend them all
// by investing in one. So each component also gets a cut in which only it has that price.
type component struct {
	prices   []problem.Price
	shortage float64
}

// eachComponent visits such prices, for the components that lack most under a plan.
func (s *subproblem) eachComponent(d *drafts, r *dispatch.Recourse, visit func([]problem.Price)) {
	prices, ordinary := r.Prices(), 0.0
	for _, price := range prices {
		if price.Value < s.shedding {
			ordinary = max(ordinary, price.Value)
		} else {
			d.price[price.Node] = price.Value
		}
	}
	var components []component
	for _, price := range prices {
		if d.price[price.Node] > 0 {
			components = append(components, s.componentAt(d, r, price.Node))
		}
	}
	if len(components) < 2 {
		return
	}
	slices.SortStableFunc(components, func(a, b component) int { return cmp.Compare(b.shortage, a.shortage) })
	if ordinary > 0 { // each cut is then as long as the scenario's own
		components = components[:min(len(components), s.mostComponents)]
	}
	for _, one := range components {
		own := one.prices
		for _, price := range own {
			d.price[price.Node] = price.Value
		}
		for i := 0; i < len(prices) && ordinary > 0; i++ {
			if v := prices[i].Node; d.price[v] == 0 {
				own = append(own, problem.Price{Node: v, Value: min(prices[i].Value, ordinary)})
			}
		}
		for _, price := range one.prices {
			d.price[price.Node] = 0
		}
		visit(own)
	}
}

// componentAt takes one out of the worker's prices.
func (s *subproblem) componentAt(d *drafts, r *dispatch.Recourse, start int32) (found component) {
	take := func(v int32) {
		if d.price[v] > 0 {
			found.prices, d.price[v] = append(found.prices, problem.Price{Node: v, Value: d.price[v]}), 0
		}
	}
	take(start)
	for i := 0; i < len(found.prices); i++ {
		for _, j := range s.p.Incident(found.prices[i].Node) {
			take(s.p.Other(j, found.prices[i].Node))
		}
	}
	row := r.FreeRow(found.prices)
	found.shortage = row.Need
	for i, j := range row.Variables {
		found.shortage -= row.Gains[i] * s.master[j]
	}
	return found
}

// sheddingPrice is half the least price of unserved demand.
func sheddingPrice(p *problem.Problem) float64 {
	least := math.Inf(1)
	for v := range int32(p.Nodes()) {
		if p.Unserved(v) > 0 {
			least = min(least, p.Unserved(v))
		}
	}
	return least / 2
}
