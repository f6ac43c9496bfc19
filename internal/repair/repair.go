package repair

import (
	"math"

	"netsynth/internal/problem"
)

// search is the state of the successive-shortest-path method. An edge offers, in order of cost: to
// give back capacity bought the other way, its free residual, and new capacity at cost ÷ gain.
type search struct {
	nodes    []searchNode
	refund   []float64 // by edge: the capacity bought on its opposite
	refunded []int32   // the edges whose refund has been set; some may repeat
	priced   []int32   // the nodes whose potential has been raised
	epoch    int
	settled  []int32
	heap     heap
	spare    []float64
}

type searchNode struct {
	potential float64 // the price λ: the cost of bringing one more unit here
	distance  float64
	epoch     int // the search in which distance and via were set
	via       int32
	priced    bool
}

func newSearch(p *problem.Problem) search {
	return search{nodes: make([]searchNode, p.Nodes), refund: make([]float64, 2*p.Arcs()), spare: make([]float64, p.Arcs())}
}

// Repair raises the plan, at least cost, until it serves the scenario. If cuts is not nil, it gets
// the node sets that were short. If no plan serves the scenario, Repair says why, and the router
// is of no further use.
func (r *Router) Repair(cuts *Cuts) *problem.Bottleneck {
	for v := range r.g.Excess {
		for r.g.Excess[v] > r.g.Dust {
			if sink, found := r.findCheapest(int32(v)); found {
				r.send(int32(v), sink)
			} else if b := r.bottleneck(); b != nil {
				return b
			} else {
				r.g.Excess[v] = 0 // rounding
			}
		}
	}
	if cuts != nil {
		r.collectLevels(cuts)
	}
	r.commit()
	return nil
}

// findCheapest is Dijkstra's algorithm on reduced costs. It stops at the first node with flow to
// spare, and raises the potentials of only the nodes that it settled.
func (r *Router) findCheapest(start int32) (sink int32, found bool) {
	r.epoch++
	nodes, edges, excess, dust, epoch := r.nodes, r.g.Edges, r.g.Excess, r.g.Dust, r.epoch
	nodes[start].epoch, nodes[start].distance = epoch, 0
	settled, distance := append(r.settled[:0], start), 0.0
	r.heap = r.heap[:0]
	// Most edges have reduced cost zero. Their ends are settled at once, and never meet the heap.
	for next := 0; !found; next++ {
		for next == len(settled) {
			if len(r.heap) == 0 {
				r.settled = settled
				return 0, false
			}
			if top := r.heap.pop(); top.key == nodes[top.node].distance {
				settled, distance = append(settled, top.node), top.key
				sink, found = top.node, excess[top.node] < -dust
			}
		}
		u := settled[next]
		potential := nodes[u].potential
		for e, end := r.g.First[u], r.g.First[u+1]; e < end && !found; e++ {
			v := edges[e].To
			node := &nodes[v]
			if node.epoch == epoch && node.distance <= distance {
				continue
			}
			reduced := node.potential - potential
			if r.refund[e] > 0 {
				reduced -= r.price(r.arcOf[e])
			} else if edges[e].Residual <= dust {
				if r.room(e) <= dust {
					continue
				}
				reduced += r.price(r.arcOf[e])
			}
			if reduced <= sameLevel*potential {
				node.epoch, node.distance, node.via = epoch, distance, e
				settled = append(settled, v)
				sink, found = v, excess[v] < -dust
			} else if d := distance + reduced; node.epoch != epoch || d < node.distance {
				node.epoch, node.distance, node.via = epoch, d, e
				r.heap.push(v, d)
			}
		}
	}
	for _, v := range settled {
		if node := &nodes[v]; node.distance < distance {
			node.potential += distance - node.distance
			if !node.priced {
				node.priced, r.priced = true, append(r.priced, v)
			}
		}
	}
	r.settled = settled
	return sink, true
}

// sameLevel is the share by which two potentials may differ through rounding alone.
const sameLevel = 1e-13

func (r *Router) price(j int32) float64 { return r.p.Cost[j] / r.view.Gain[j] }

// room is how much more capacity can be bought along edge e.
func (r *Router) room(e int32) float64 {
	j := r.arcOf[e]
	gain := r.view.Gain[j]
	if gain == 0 || (r.g.Forward[j] != e && !r.p.Undirected[j]) {
		return 0
	}
	return gain*(r.p.Limit[j]-r.Plan[j]) - r.refund[r.g.Edges[e].Back]
}

// send moves as much as it can along the path just found, at each edge's present cost.
func (r *Router) send(start, sink int32) {
	edges, dust := r.g.Edges, r.g.Dust
	amount := min(r.g.Excess[start], -r.g.Excess[sink])
	for v := sink; v != start; v = r.g.Tail(r.nodes[v].via) {
		switch e := r.nodes[v].via; {
		case r.refund[e] > 0:
			amount = min(amount, r.refund[e])
		case edges[e].Residual > dust:
			amount = min(amount, edges[e].Residual)
		default:
			amount = min(amount, r.room(e))
		}
	}
	for v := sink; v != start; v = r.g.Tail(r.nodes[v].via) {
		switch e := r.nodes[v].via; {
		case r.refund[e] > 0:
			r.refund[e] -= amount
		case edges[e].Residual > dust:
			edges[e].Residual -= amount
			edges[edges[e].Back].Residual += amount
		default:
			back := edges[e].Back
			if r.refund[back] == 0 {
				r.refunded = append(r.refunded, back)
			}
			r.refund[back] += amount
		}
	}
	r.g.Excess[start] -= amount
	r.g.Excess[sink] += amount
}

// commit turns what was bought into investment, and its flow into ordinary flow.
func (r *Router) commit() {
	for _, e := range r.refunded {
		j, bought := r.arcOf[e], r.refund[e]
		r.Plan[j] = min(r.Plan[j]+bought/r.view.Gain[j], r.p.Limit[j])
		r.g.Edges[e].Residual += bought
		if r.p.Undirected[j] {
			r.g.Edges[e].Residual += bought
			r.reverse[j] += bought
		}
		r.refund[e] = 0
	}
	for _, v := range r.priced {
		r.nodes[v].potential, r.nodes[v].priced = 0, false
	}
	r.refunded, r.priced = r.refunded[:0], r.priced[:0]
}

// bottleneck returns the nodes that the failed search reached, unless they are short only by rounding.
func (r *Router) bottleneck() *problem.Bottleneck {
	need, most := 0.0, 0.0
	for _, u := range r.settled {
		need += r.view.Demand[u]
		for e := r.g.First[u]; e < r.g.First[u+1]; e++ {
			if j := r.arcOf[e]; r.nodes[r.g.Edges[e].To].epoch != r.epoch && r.enters(e) {
				most += r.view.Base[j]
				if r.view.Gain[j] > 0 {
					most += r.view.Gain[j] * r.p.Limit[j]
				}
			}
		}
	}
	if need-most <= 1e-12*math.Abs(need) {
		return nil
	}
	return &problem.Bottleneck{Scenario: r.scenario, Nodes: r.settled}
}

// enters reports whether the arc of edge e can bring flow to the node that e leaves.
func (r *Router) enters(e int32) bool {
	j := r.arcOf[e]
	return r.g.Forward[j] == e || r.p.Undirected[j]
}
