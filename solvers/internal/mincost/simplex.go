package mincost

import (
	"context"
	"math"
)

// A simplex is the primal network simplex method, with Grigoriadis's (1986) block search for the
// entering arc (in search.go) and Cunningham's (1976) strongly feasible trees against cycling.
//
// The root has any amount to give and takes any amount back. Invariants: arcs outside the tree are
// empty or full; along a tree arc the price rises by its cost; and from every node some flow could
// be sent up the tree to the root.
type simplex struct {
	parameters
	arcs           []arc
	flow, capacity []float64
	searched       int // arcs from here on are the consumers' artificial ones, which never come back
	tree
	price []float64

	next      int // where the search goes on
	block     int
	shortlist []candidate // the best arcs seen and not yet taken, by falling gain
	tolerance float64     // a gain up to this is rounding
	pivots    int
}

// An arc has all that the search reads in one place.
type arc struct {
	tail, head int32
	cost       float64
	way        float64 // in which its flow may change: 1 if empty, −1 if full, 0 in the tree
}

func (s *simplex) addArc(tail, head int32, cost, capacity float64) {
	s.arcs = append(s.arcs, arc{tail, head, cost, 1})
	s.flow, s.capacity = append(s.flow, 0), append(s.capacity, capacity)
}

// plant makes the first tree a star. Each consumer is fed by an artificial arc that costs more than
// any path, and each other node may give flow back for nothing.
func (s *simplex) plant(demand []float64) {
	dearest := 0.0
	for _, a := range s.arcs {
		dearest = max(dearest, a.cost)
	}
	penalty := math.Ldexp(2, math.Ilogb(max(1, dearest*float64(len(demand)))))
	s.tree, s.price = newStar(len(demand)), make([]float64, len(demand))
	s.searched = len(s.arcs)
	for v := int32(1); int(v) < len(demand); v++ {
		if demand[v] > 0 {
			s.addArc(root, v, penalty, math.Inf(1))
		} else {
			s.addArc(v, root, 0, math.Inf(1))
		}
		j := len(s.arcs) - 1
		s.flow[j], s.arcs[j].way = demand[v], 0
		s.nodes[v].arc, s.nodes[v].upward = int32(j), demand[v] == 0
	}
	s.block = max(s.leastBlock, int(math.Sqrt(float64(s.searched))))
}

// solve reports whether it reached the optimum.
func (s *simplex) solve(ctx context.Context) bool {
	// Prices that have been shifted by the penalty and back have lost digits, so the last word is had
	// by prices computed afresh.
	for {
		s.reprice()
		before := s.pivots
		for entering := s.search(); entering >= 0; entering = s.search() {
			s.pivot(entering)
			s.pivots++
			if s.pivots%s.pivotsPerLook == 0 && (ctx.Err() != nil || s.pivots > s.pivotsPerArc*len(s.arcs)) {
				return false
			}
		}
		if s.pivots == before {
			return true
		}
	}
}

func (s *simplex) reprice() {
	largest := 0.0
	s.price[root] = 0
	for v := s.after[root]; v != root; v = s.after[v] {
		node := &s.nodes[v]
		rise := s.arcs[node.arc].cost
		if node.upward {
			rise = -rise
		}
		s.price[v] = s.price[node.parent] + rise
		largest = max(largest, math.Abs(s.price[v]))
	}
	s.tolerance = s.priceRounding * largest
}

// pivot sends flow round the cycle that an arc closes: down from the apex to from, across to to, and up.
func (s *simplex) pivot(entering int) {
	a := &s.arcs[entering]
	from, to := a.tail, a.head
	if a.way < 0 {
		from, to = to, from
	}
	apex := s.apex(from, to)

	// Of the arcs that block, the last on the way from the apex leaves. That keeps the tree strongly feasible.
	amount, below, onWayDown := s.capacity[entering], int32(-1), false
	for v := from; v != apex; v = s.nodes[v].parent {
		if room := s.room(v, false); room < amount {
			amount, below, onWayDown = room, v, true
		}
	}
	for v := to; v != apex; v = s.nodes[v].parent {
		if room := s.room(v, true); room <= amount {
			amount, below, onWayDown = room, v, false
		}
	}
	if amount > 0 {
		s.flow[entering] += a.way * amount
		s.sendUp(from, apex, -amount)
		s.sendUp(to, apex, amount)
	}
	if below < 0 {
		a.way = -a.way
		return
	}

	s.retire(s.nodes[below].arc, s.nodes[below].upward != onWayDown)
	inner, outer := to, from
	if onWayDown {
		inner, outer = from, to
	}
	shift := s.price[a.head] - s.price[a.tail] - a.cost
	if inner == a.head {
		shift = -shift
	}
	a.way = 0
	s.rehang(below, inner, outer, apex, int32(entering), inner == a.tail)
	s.shiftPrices(inner, shift)
}

// room is how much more the arc above a node can carry up or down.
func (s *simplex) room(v int32, up bool) float64 {
	node := &s.nodes[v]
	if node.upward == up {
		return s.capacity[node.arc] - s.flow[node.arc]
	}
	return s.flow[node.arc]
}

func (s *simplex) sendUp(v, apex int32, amount float64) {
	for ; v != apex; v = s.nodes[v].parent {
		if node := &s.nodes[v]; node.upward {
			s.flow[node.arc] += amount
		} else {
			s.flow[node.arc] -= amount
		}
	}
}

// retire puts an arc that leaves the tree exactly at its bound.
func (s *simplex) retire(j int32, full bool) {
	s.flow[j], s.arcs[j].way = 0, 1
	if full {
		s.flow[j], s.arcs[j].way = s.capacity[j], -1
	}
}

// shiftPrices raises a subtree's prices against the rest. Only differences matter, so it moves
// whichever part is smaller.
func (s *simplex) shiftPrices(top int32, shift float64) {
	price, after := s.price, s.after
	v, count := top, int(s.nodes[top].size)
	if 2*count > len(price) {
		v, count, shift = after[s.nodes[top].last], len(price)-count, -shift
	}
	for range count {
		price[v] += shift
		v = after[v]
	}
}
