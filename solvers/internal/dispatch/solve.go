package dispatch

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// An origin is what a flow started from.
type origin int

const (
	fromNothing origin = iota
	fromOther          // scenario
	fromOwn            // flow, under another plan
)

// solve mends a flow by searches from its uneven nodes, after one maximum flow at the old prices if it was another scenario's.
// A first flow, or one on which the searches take long, goes to the primal–dual method (Ford and Fulkerson, 1962): raise prices
// until some ways from excess to lack lose nothing, and run a maximum flow on all such edges. What must be served and cannot be is left lacking.
func (f *flow) solve(ctx context.Context, from origin) {
	if from == fromOther {
		f.begin()
		f.route()
	}
	if from == fromNothing || !f.mendNearby() {
		for ctx.Err() == nil && f.raisePrices() {
			f.route()
		}
	}
	f.lowerPrices()
}

// mendNearby reports whether it ended within its budget.
func (f *flow) mendNearby() bool {
	const passes = 40 // over the nodes; the primal–dual method takes as long for about ten phases
	for v, excess := range f.graph.Excess {
		if v != problem.Source && math.Abs(excess) > f.zero {
			f.uneven = append(f.uneven, int32(v))
		}
	}
	return f.repairWithin(passes * len(f.price))
}

// raisePrices reports whether any excess can reach a lack.
func (f *flow) raisePrices() (found bool) {
	lacking, excess := 0, f.graph.Excess
	f.begin()
	for v := range excess {
		if excess[v] > f.zero {
			f.reach(int32(v), -1, 0, 0)
		} else if excess[v] < -f.zero {
			lacking++
		}
	}
	farthest := 0.0
	for i := 0; lacking > 0 && f.has(i, anywhere); i++ {
		u := f.settled[i]
		farthest = f.nodes[u].distance
		if excess[u] < -f.zero {
			lacking, found = lacking-1, true
		}
		f.spread(u, true)
	}
	if !found {
		return false
	}
	for v := range int32(len(excess)) {
		if !f.isSettled(v) {
			f.price[v] += farthest
		}
	}
	for _, v := range f.settled { // adding up costs along the tree lets no rounding pile up
		if e := f.nodes[v].via; e >= 0 {
			f.price[v] = f.price[f.graph.Tail(e)] + f.cost[e]
		}
	}
	for v := len(f.price) - 1; v >= problem.Source; v-- {
		f.price[v] -= f.price[problem.Source]
	}
	return true
}

func (f *flow) route() {
	g := f.graph
	f.open = f.open[:0]
	for arc := range g.Forward {
		e := g.Forward[arc]
		on, back := &g.Edges[e], &g.Edges[g.Edges[e].Back]
		on.Residual, back.Residual = 0, 0
		if f.loss(back.To, e, on.To) == 0 || f.isInTree(e, on.To) || f.isInTree(on.Back, back.To) {
			on.Residual, back.Residual, f.open = f.room[e], f.room[on.Back], append(f.open, e)
		}
	}
	g.Dust = f.zero
	f.algorithm.Route(g)
	for _, e := range f.open {
		back := g.Edges[e].Back
		f.room[e], f.room[back] = g.Edges[e].Residual, g.Edges[back].Residual
	}
}

func (f *flow) isInTree(e, to int32) bool { return f.isSettled(to) && f.nodes[to].via == e }

// lowerPrices takes the least prices that prove the flow cheapest: what one more unit at each node could save. They give the
// sparsest proof, and do not depend on where the method started.
func (f *flow) lowerPrices() {
	f.begin()
	lowest := slices.Min(f.price)
	for v, price := range f.price { // a unit can always be thrown away
		f.reach(int32(v), -1, price-lowest, 0)
	}
	for i := 0; f.has(i, anywhere); i++ {
		f.spread(f.settled[i], false)
	}
	for _, v := range f.settled {
		f.price[v] = 0
		if e := f.nodes[v].via; e >= 0 && v != problem.Source {
			f.price[v] = max(0, f.price[f.graph.Tail(e)]+f.cost[e])
		}
	}
}
