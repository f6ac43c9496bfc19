package repair

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// purchases is the capacity bought but not yet committed. An edge offers, in order of cost: to give
// back what was bought the other way, its free residual, and new capacity at cost ÷ gain.
type purchases struct {
	refund   []float64 // by edge: the capacity bought on its opposite
	refunded []int32   // the edges whose refund has been set; some may repeat
}

// Buy serves the remaining demand at least cost, by successive shortest paths. Follow it with
// Commit. If no plan serves the case, Buy says why; after that, or if ctx ends, the flow is of no
// further use.
func (r *Router) Buy(ctx context.Context) *problem.Bottleneck {
	if (r.worthLookingNearby() && r.buyNearby()) || r.buyEverywhere(ctx) {
		return nil
	}
	return r.bottleneck(math.MaxFloat64)
}

// cost is the price of sending one more unit along an edge, or +Inf.
func (r *Router) cost(e int32) float64 {
	if r.refund[e] == 0 && r.g.Edges[e].Residual > r.g.Dust {
		return 0
	}
	return r.costOfFull(e)
}

func (r *Router) costOfFull(e int32) float64 {
	j := r.arcOf[e]
	switch {
	case r.refund[e] > 0:
		return -r.p.Cost[j] / r.view.Gain[j]
	case r.room(e) > r.g.Dust:
		return r.p.Cost[j] / r.view.Gain[j]
	}
	return math.Inf(1)
}

// room is how much more capacity can be bought along edge e.
func (r *Router) room(e int32) float64 {
	j := r.arcOf[e]
	if !r.enters[e] || r.view.Gain[j] == 0 {
		return 0
	}
	return r.view.Gain[j]*(r.p.Limit[j]-r.Plan[j]) - r.refund[r.g.Edges[e].Back]
}

// offer is how much can be sent along an edge at its present cost.
func (r *Router) offer(e int32) float64 {
	switch {
	case r.refund[e] > 0:
		return r.refund[e]
	case r.g.Edges[e].Residual > r.g.Dust:
		return r.g.Edges[e].Residual
	}
	return r.room(e)
}

// push sends no more than an edge's offer along it.
func (r *Router) push(e int32, amount float64) {
	edge := &r.g.Edges[e]
	switch {
	case r.refund[e] > 0:
		r.refund[e] -= amount
		if r.refund[e] <= r.g.Dust {
			r.refund[e] = 0
		}
	case edge.Residual > r.g.Dust:
		edge.Residual -= amount
		r.g.Edges[edge.Back].Residual += amount
	default:
		if r.refund[edge.Back] == 0 {
			r.refunded = append(r.refunded, edge.Back)
		}
		r.refund[edge.Back] += amount
	}
}

// Commit turns what was bought into investment, and its flow into ordinary flow.
func (r *Router) Commit() {
	for _, e := range r.refunded {
		j, bought := r.arcOf[e], r.refund[e]
		r.invest(j, bought)
		r.g.Edges[e].Residual += bought
		if r.p.Undirected[j] {
			r.g.Edges[e].Residual += bought
			r.reverse[j] += bought
		}
		r.refund[e] = 0
	}
	for _, v := range r.priced {
		r.nodes[v].potential = 0
	}
	r.refunded, r.priced = r.refunded[:0], r.priced[:0]
}

func (r *Router) invest(j int32, capacity float64) {
	x := r.Plan[j] + capacity/r.view.Gain[j]
	if capacity > 0 && r.view.Base[j] < 0 { // beside what lifts the base, rounding down could lose it all
		x *= 1 + 0x1p-51
	}
	r.Plan[j] = min(x, r.p.Limit[j])
	if r.open > 0 {
		r.invested = append(r.invested, j)
	}
}

// leastShortage is the share of its demand by which a set must be short to be a bottleneck: ten times
// what a proof requires.
const leastShortage = 1e-12

// bottleneck is called when no path at up to the given cost is left. It returns all that some short
// consumer could still draw on. If every such set is short only by rounding, it forgives that.
func (r *Router) bottleneck(cost float64) *problem.Bottleneck {
	for _, v := range r.short {
		if r.g.Excess[v] <= r.g.Dust {
			continue
		}
		set := r.reach([]int32{v}, cost)
		var need, most problem.Sum
		for _, u := range set {
			need.Add(r.view.Demand[u])
			for e := r.g.First[u]; e < r.g.First[u+1]; e++ {
				if r.enters[e] && r.visits[r.g.Edges[e].To].search != r.search {
					most.Add(r.largestCapacity(r.arcOf[e]))
				}
			}
		}
		if need.Value()-most.Value() > leastShortage*need.Value() {
			return &problem.Bottleneck{Case: r.Case(), Nodes: slices.Clone(set)}
		}
		r.addExcess(v, -r.g.Excess[v])
	}
	return nil
}

func (r *Router) largestCapacity(j int32) float64 {
	if r.view.Gain[j] == 0 {
		return clamp(r.view.Base[j], 0, r.ample)
	}
	return clamp(math.FMA(r.view.Gain[j], r.p.Limit[j], r.view.Base[j]), 0, r.ample)
}

// reach extends a set along the edges of at most the given cost. The result holds, and its nodes are
// marked as visited, until the next search.
func (r *Router) reach(set []int32, cost float64) []int32 {
	r.search++
	r.reached = append(r.reached[:0], set...)
	for _, v := range set {
		r.visits[v].search = r.search
	}
	for next := 0; next < len(r.reached); next++ {
		for e := r.g.First[r.reached[next]]; e < r.g.First[r.reached[next]+1]; e++ {
			if v := r.g.Edges[e].To; r.visits[v].search != r.search && r.cost(e) <= cost {
				r.visits[v].search = r.search
				r.reached = append(r.reached, v)
			}
		}
	}
	return r.reached
}
