package benders

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/problem"
)

// A pocket is a connected set of nodes at about the price of shedding. One cut for many pockets lets the master mend them all
// by investing in one. So each pocket also gets a cut in which only it has that price.
type pocket struct {
	prices   []problem.Price
	shortage float64
}

// eachPocket visits such prices, for the pockets that lack most under a plan.
func (m *cutMaster) eachPocket(d *drafts, r *dispatch.Recourse, visit func([]problem.Price)) {
	prices, ordinary := r.Prices(), 0.0
	for _, price := range prices {
		if price.Value < m.shedding {
			ordinary = max(ordinary, price.Value)
		} else {
			d.price[price.Node] = price.Value
		}
	}
	var pockets []pocket
	for _, price := range prices {
		if d.price[price.Node] > 0 {
			pockets = append(pockets, m.pocketAt(d, r, price.Node))
		}
	}
	if len(pockets) < 2 {
		return
	}
	slices.SortStableFunc(pockets, func(a, b pocket) int { return cmp.Compare(b.shortage, a.shortage) })
	if ordinary > 0 { // each cut is then as long as the scenario's own
		pockets = pockets[:min(len(pockets), m.mostPockets)]
	}
	for _, one := range pockets {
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

// pocketAt takes one out of the worker's prices.
func (m *cutMaster) pocketAt(d *drafts, r *dispatch.Recourse, start int32) (found pocket) {
	take := func(v int32) {
		if d.price[v] > 0 {
			found.prices, d.price[v] = append(found.prices, problem.Price{Node: v, Value: d.price[v]}), 0
		}
	}
	take(start)
	for i := 0; i < len(found.prices); i++ {
		for _, j := range m.p.Incident(found.prices[i].Node) {
			take(m.p.Other(j, found.prices[i].Node))
		}
	}
	row := r.FreeRow(found.prices)
	found.shortage = row.Need
	for i, j := range row.Arcs {
		found.shortage -= row.Gains[i] * m.x[j]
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
