package repair

import (
	"context"
	"math"

	"netsynth/solvers/internal/problem"
)

// A forest holds cheapest paths, rooted at the nodes with flow to spare. It is Dijkstra's
// algorithm read as a clock: while the clock runs, the price at every node outside the forest rises
// with it, and a node joins when its price would pay for an edge into the forest.
//
// Sending flow along a path spoils only the branch behind the edge that it used up. That branch is
// pruned and the same search goes on, so one search serves every short consumer.
//
// A huge branch can be pruned and regrown thousands of times, for a trickle of flow each. A hasty
// search that sees this lets the clock overshoot, so that many ways in open at once.
type forest struct {
	nodes     []forestNode
	queue     []int32 // joined, and waiting to have their edges scanned
	heap      heap
	clock     float64
	overshoot float64
	regrown   int // nodes pruned since overshoot last grew
	pruned    []int32
	priced    []int32 // after the search: the nodes with a positive price
}

type forestNode struct {
	potential float64 // the price λ, and 0 after Commit; for a node outside the forest, less the clock
	time      float64 // outside the forest: when it will join, if via still holds
	via       int32   // the edge to its parent, or noEdge
	inForest  bool
}

const noEdge = -1

// patience is how many times over a hasty search regrows the forest before it overshoots further.
const patience = 10

// firstOvershoot is a share of the clock that opens many ways in, and adds little to the cost.
const firstOvershoot = 1.0 / 256

// sameLevel is the share by which two prices may differ through rounding alone.
const sameLevel = 1e-13

// buyEverywhere goes on from the present prices. It reports whether it served everyone, or ctx ended.
func (r *Router) buyEverywhere(ctx context.Context) bool {
	defer r.listPrices()
	for short, next := r.plant(), 0; short > 0; next++ {
		if next == len(r.queue) {
			r.queue, next = r.queue[:0], 0
			if !r.advance() {
				return false
			}
		}
		v := r.queue[next]
		if r.nodes[v].inForest && r.g.Excess[v] > r.g.Dust {
			if ctx.Err() != nil {
				return true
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
	return true
}

// plant makes roots of the nodes with flow to spare, and returns the number of short ones.
func (r *Router) plant() (short int) {
	r.queue, r.heap = r.queue[:0], r.heap[:0]
	r.clock, r.overshoot, r.regrown = 0, 0, 0
	for v, excess := range r.g.Excess {
		node := &r.nodes[v]
		node.time, node.via, node.inForest = math.Inf(1), noEdge, excess < -r.g.Dust
		if node.inForest {
			r.queue = append(r.queue, int32(v))
		} else if excess > r.g.Dust {
			short++
		}
	}
	return short
}

func (r *Router) listPrices() {
	r.priced = r.priced[:0]
	for v := range r.nodes {
		node := &r.nodes[v]
		if !node.inForest {
			node.potential += r.clock
		}
		if node.potential > sameLevel*r.clock {
			r.priced = append(r.priced, int32(v))
		} else {
			node.potential = 0
		}
	}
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
		r.noteArc(r.arcOf[e])
		r.push(e, amount)
	}
	r.addExcess(start, -amount)
	r.addExcess(root, amount)
	if r.g.Excess[root] >= -dust {
		spoilt = root
	}
	if spoilt >= 0 {
		r.prune(spoilt)
	}
}

// scan offers each neighbour of u a way into the forest.
func (r *Router) scan(u int32) {
	r.Scans += int(r.g.First[u+1] - r.g.First[u])
	potential, now := r.nodes[u].potential, r.clock*(1+sameLevel)
	for _, edge := range r.g.Out(u) {
		node := &r.nodes[edge.To]
		if node.inForest {
			continue
		}
		// Most edges are tight already. Their ends join at once, and never meet the heap.
		price := potential + r.cost(edge.Back)
		if time := price - node.potential; time <= now {
			node.via = edge.Back
			r.admit(edge.To, price)
		} else if time < node.time {
			node.time, node.via = time, edge.Back
			r.heap.push(edge.To, time)
		}
	}
}

// advance runs the clock until more nodes join the forest, and reports whether any can.
func (r *Router) advance() bool {
	for len(r.heap) > 0 && (len(r.queue) == 0 || r.heap[0].key <= r.clock) {
		top := r.heap.pop()
		node := &r.nodes[top.node]
		if node.inForest || top.key != node.time {
			continue
		}
		parent := &r.nodes[r.g.Edges[node.via].To]
		price := parent.potential + r.cost(node.via)
		if !parent.inForest || price-node.potential != top.key { // its way in has been pruned since
			r.reconnect(top.node)
			continue
		}
		if top.key > r.clock*(1+sameLevel) {
			r.clock = top.key + r.overshoot
		}
		r.admit(top.node, price)
	}
	return len(r.queue) > 0
}

// admit takes the price from the path, so that nodes joined by free edges are exactly level. Once
// the clock overshoots, it takes it from the clock, for the same reason.
func (s *forest) admit(v int32, price float64) {
	node := &s.nodes[v]
	if s.overshoot > 0 {
		price = node.potential + s.clock
	}
	node.potential, node.inForest = price, true
	s.queue = append(s.queue, v)
}

// reconnect finds a node's earliest way into the forest.
func (r *Router) reconnect(v int32) {
	node, cheapest := &r.nodes[v], math.Inf(1)
	for e := r.g.First[v]; e < r.g.First[v+1]; e++ {
		if parent := &r.nodes[r.g.Edges[e].To]; parent.inForest {
			if price := parent.potential + r.cost(e); price < cheapest {
				cheapest, node.via = price, e
			}
		}
	}
	node.time = cheapest - node.potential
	if cheapest < math.Inf(1) {
		r.heap.push(v, node.time)
	}
}

// prune takes a node and its descendants out of the forest.
func (r *Router) prune(top int32) {
	r.pruned = append(r.pruned[:0], top)
	for i := 0; i < len(r.pruned); i++ {
		v := r.pruned[i]
		r.nodes[v].inForest = false
		r.nodes[v].potential -= r.clock
		for _, edge := range r.g.Out(v) {
			if child := &r.nodes[edge.To]; child.via == edge.Back && child.inForest {
				r.pruned = append(r.pruned, edge.To)
			}
		}
	}
	for _, v := range r.pruned {
		r.reconnect(v)
	}
	r.regrown += len(r.pruned)
	if r.Hasty && r.regrown > patience*len(r.nodes) {
		r.overshoot, r.regrown = max(2*r.overshoot, r.clock*firstOvershoot), 0
	}
}

// Prices returns the nodes' prices, between Buy and Commit.
func (r *Router) Prices() []problem.Price {
	prices := make([]problem.Price, len(r.priced))
	for i, v := range r.priced {
		prices[i] = problem.Price{Node: v, Value: r.nodes[v].potential}
	}
	return prices
}
