package repair

import (
	"context"
	"math"

	"netsynth/solvers/internal/problem"
)

// purchases is the capacity bought but not yet committed. An edge offers, in order of cost: to give
// back what was bought the other way, its free residual, and new capacity at cost ÷ gain.
type purchases struct {
	refund   []float64 // by edge: the capacity bought on its opposite
	refunded []int32   // the edges whose refund has been set; some may repeat
}

// Buy serves the remaining demand at least cost, by successive shortest paths. Follow it with
// Commit. If no plan serves the scenario, Buy says why; after that, or if ctx ends, the router is
// of no further use.
func (r *Router) Buy(ctx context.Context) *problem.Bottleneck {
	for short, next := r.begin(), 0; short > 0; next++ {
		if next == len(r.queue) {
			r.queue, next = r.queue[:0], 0
			if !r.advance() {
				if b := r.bottleneck(); b != nil {
					return b
				}
				break
			}
		}
		v := r.queue[next]
		if r.nodes[v].inForest && r.g.Excess[v] > r.g.Dust {
			if ctx.Err() != nil {
				return nil
			}
			r.send(v)
			if r.g.Excess[v] <= r.g.Dust {
				short--
			}
		}
		if r.nodes[v].inForest {
			r.scan(v)
		}
	}
	r.end()
	return nil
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

// send moves as much as it can from start to its root, and prunes the branch that this spoils.
func (r *Router) send(start int32) {
	edges, dust := r.g.Edges, r.g.Dust
	amount, root := r.g.Excess[start], start
	for ; r.nodes[root].via != noEdge; root = edges[r.nodes[root].via].To {
		amount = min(amount, r.offer(r.nodes[root].via))
	}
	amount = min(amount, -r.g.Excess[root])
	spoilt := int32(-1)
	for v := start; v != root; v = edges[r.nodes[v].via].To {
		e := r.nodes[v].via
		if r.offer(e)-amount <= dust {
			spoilt = v
		}
		switch back := edges[e].Back; {
		case r.refund[e] > 0:
			r.refund[e] -= amount
			if r.refund[e] <= dust {
				r.refund[e] = 0
			}
		case edges[e].Residual > dust:
			edges[e].Residual -= amount
			edges[back].Residual += amount
		default:
			if r.refund[back] == 0 {
				r.refunded = append(r.refunded, back)
			}
			r.refund[back] += amount
		}
	}
	r.g.Excess[start] -= amount
	r.g.Excess[root] += amount
	if r.g.Excess[root] >= -dust {
		spoilt = root
	}
	if spoilt >= 0 {
		r.prune(spoilt)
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
		r.nodes[v].priced = false
	}
	r.refunded, r.priced = r.refunded[:0], r.priced[:0]
}

func (r *Router) invest(j int32, capacity float64) {
	x := r.Plan[j] + capacity/r.view.Gain[j]
	if capacity > 0 && r.view.Base[j] < 0 { // beside what lifts the base, rounding down could lose it all
		x *= 1 + 0x1p-51
	}
	r.Plan[j] = min(x, r.p.Limit[j])
}

// bottleneck is called when the forest can grow no more. It returns all that some short consumer
// could still draw on, or nil if every such set is short only by rounding.
func (r *Router) bottleneck() *problem.Bottleneck {
	for v, excess := range r.g.Excess {
		if excess <= r.g.Dust {
			continue
		}
		set := r.reach(append(r.pruned[:0], int32(v)), math.MaxFloat64)
		need, most := 0.0, 0.0
		for _, u := range set {
			need += r.view.Demand[u]
			for e := r.g.First[u]; e < r.g.First[u+1]; e++ {
				if j := r.arcOf[e]; r.enters[e] && !r.nodes[r.g.Edges[e].To].priced {
					most += r.view.Base[j]
					if r.view.Gain[j] > 0 {
						most += r.view.Gain[j] * r.p.Limit[j]
					}
				}
			}
		}
		if need-most > 1e-12*need {
			return &problem.Bottleneck{Scenario: r.scenario, Nodes: set}
		}
		for _, u := range set {
			r.nodes[u].priced = false
		}
		r.g.Excess[v] = 0
	}
	return nil
}

// reach extends a set along the edges that cost at most the given price, and marks it as priced.
func (r *Router) reach(set []int32, price float64) []int32 {
	for _, v := range set {
		r.nodes[v].priced = true
	}
	for i := 0; i < len(set); i++ {
		for e := r.g.First[set[i]]; e < r.g.First[set[i]+1]; e++ {
			if v := r.g.Edges[e].To; !r.nodes[v].priced && r.cost(e) <= price {
				r.nodes[v].priced, set = true, append(set, v)
			}
		}
	}
	return set
}
