package verify

import (
	"context"
	"math"

	"netsynth/solvers/verify/internal/trusted"
)

// A search meets a flow's needs. It looks only near them while that is cheap, so that an outage
// costs what it disturbs, and otherwise runs a maximum flow over the whole network.
type search struct {
	*trusted.Flow
	seen     []int // by node: the last visit that reached it
	visits   int
	way      []int32 // by node: the side through which its parent in this visit draws on it
	resume   []int32 // by node: where among its sides a search starts; at a hub, the one that last served
	queue    []int32
	targets  []int32
	budget   int // sides that nearby searches may still look at
	distance []int32
	waiting  []bool
	active   []int32
}

func newSearch(f *trusted.Flow) *search {
	nodes := f.Source + 1
	return &search{
		Flow: f, seen: make([]int, nodes), way: make([]int32, nodes), resume: make([]int32, nodes),
		distance: make([]int32, nodes), waiting: make([]bool, nodes),
	}
}

const (
	// With more than one node in this many needy, a flow over the whole network is faster.
	crowd = 16
	// A whole flow looks at each side a few times, so nearby searches may do the same before giving way.
	nearbyPasses = 2
	// Asking for 1e-7 less than each demand leaves a little room on every full link. A first search
	// passes over room below 2^−thresholdBits of the need.
	thresholdBits = 10
	// A node with this many sides is a hub.
	hubSides = 64
)

func (s *search) need(v int32) amount { return s.Surplus(v).Negated() }

func (s *search) served() bool { return len(s.Needy()) == 0 }

// serve finds a maximum flow, unless ctx ends, and reports whether it meets every need.
func (s *search) serve(ctx context.Context) bool {
	if s.served() {
		return true
	}
	if len(s.Needy()) <= 2+len(s.seen)/crowd && s.serveNearby(nearbyPasses*len(s.Sides)) {
		return s.served()
	}
	s.serveAll(ctx)
	return s.served()
}

// serveNearby reports whether it finished within its budget.
func (s *search) serveNearby(budget int) bool {
	s.budget = budget
	s.targets = append(s.targets[:0], s.Needy()...)
	for _, v := range s.targets {
		for s.Surplus(v).Negative() && s.budget > 0 {
			if !s.fetch(v, trusted.Quanta(math.Floor(s.need(v).Rounded()/(1<<thresholdBits)))) && !s.fetch(v, amount{}) {
				break
			}
		}
	}
	return s.budget > 0
}

// fetch searches breadth first from a needy node, through sides with more room than a threshold, and
// draws on each surplus that it meets until a way is full. It reports whether it brought anything.
func (s *search) fetch(target int32, threshold amount) (brought bool) {
	s.visits++
	flow, sides, first, seen, visit := s.Flow, s.Sides, s.First, s.seen, s.visits // most of the time goes here, and these stay in registers
	seen[target] = visit
	s.queue = append(s.queue[:0], target)
	for head := 0; head < len(s.queue); head++ {
		from, to := first[s.queue[head]], first[s.queue[head]+1]
		e := from + s.resume[s.queue[head]] - 1
		for range to - from {
			e++
			if e == to {
				e = from
			}
			s.budget--
			v := sides[e].Other
			if seen[v] == visit || !flow.Room(e).Above(threshold) {
				continue
			}
			seen[v], s.way[v] = visit, e
			s.queue = append(s.queue, v)
			if !flow.Surplus(v).Positive() {
				continue
			}
			s.bring(v, target)
			brought = true
			if flow.Surplus(v).Positive() || !flow.Surplus(target).Negative() {
				return true
			}
		}
	}
	return brought
}

func (s *search) bring(from, target int32) {
	parent := func(v int32) int32 { return s.Sides[s.Sides[s.way[v]].Opposite].Other }
	most := trusted.Lesser(s.need(target), s.Surplus(from))
	for v := from; v != target; v = parent(v) {
		most = trusted.Lesser(most, s.Room(s.way[v]))
	}
	for v := from; v != target; v = parent(v) {
		s.Draw(s.way[v], most)
		if u := parent(v); s.isHub(u) {
			s.resume[u] = s.way[v] - s.First[u]
		}
	}
}

func (s *search) isHub(v int32) bool { return s.First[v+1]-s.First[v] >= hubSides }

// follow comes after a flow has moved from one scenario to another. The first is −1 for none.
func (s *search) follow(last, next int) {
	for _, k := range [2]int{last, next} {
		for i := 0; k >= 0 && i < len(s.Scenarios[k].Demands); i++ {
			s.handToHub(int32(s.Scenarios[k].Demands[i].Node))
		}
	}
}

// handToHub gives a node's surplus back to a hub that sent it. A search would not soon find it among the hub's sides.
func (s *search) handToHub(v int32) {
	for e := s.First[v]; e < s.First[v+1] && s.Surplus(v).Positive() && !s.isHub(v); e++ {
		if !s.isHub(s.Sides[e].Other) {
			continue
		}
		j := int(s.LinkOf[e])
		received := s.Carried(j)
		if s.HeadSide[j] != e {
			received = received.Negated()
		}
		s.Draw(s.Sides[e].Opposite, trusted.Lesser(received, s.Surplus(v)))
	}
}

// serveAll is the first-in, first-out push–relabel method (Goldberg and Tarjan, 1988): each need is
// passed on to a neighbour nearer to a surplus.
func (s *search) serveAll(ctx context.Context) {
	for ctx.Err() == nil {
		s.measureDistances()
		if len(s.active) == 0 {
			return
		}
		// Distances grow stale as they are raised one by one, so they are soon measured afresh.
		raises := 1 + len(s.seen)/4
		for head := 0; head < len(s.active) && raises > 0; head++ {
			raises -= s.passOn(s.active[head])
		}
		if s.served() {
			return
		}
	}
}

// measureDistances also makes active the needy nodes that can reach a surplus, the farthest first.
func (s *search) measureDistances() {
	unreached := int32(len(s.seen))
	s.queue, s.active = s.queue[:0], s.active[:0]
	for v := range unreached {
		s.distance[v], s.waiting[v] = unreached, false
		if s.Surplus(v).Positive() {
			s.distance[v] = 0
			s.queue = append(s.queue, v)
		}
	}
	for head := 0; head < len(s.queue); head++ {
		u := s.queue[head]
		for _, side := range s.Sides[s.First[u]:s.First[u+1]] {
			if s.distance[side.Other] == unreached && s.Room(side.Opposite).Positive() {
				s.distance[side.Other] = s.distance[u] + 1
				s.queue = append(s.queue, side.Other)
			}
		}
	}
	for i := len(s.queue) - 1; i >= 0; i-- {
		s.activate(s.queue[i])
	}
}

func (s *search) activate(v int32) {
	if !s.waiting[v] && s.Surplus(v).Negative() {
		s.waiting[v] = true
		s.active = append(s.active, v)
	}
}

// passOn makes one pass over a node's sides, and returns how often it raised the node's distance.
func (s *search) passOn(v int32) (raises int) {
	s.waiting[v] = false
	unreached := int32(len(s.seen))
	nearest := unreached
	for e := s.First[v]; e < s.First[v+1] && s.Surplus(v).Negative(); e++ {
		other := s.Sides[e].Other
		switch {
		case !s.Room(e).Positive():
		case s.distance[other] < s.distance[v]:
			s.Draw(e, s.need(v))
			s.activate(other)
		case other != v:
			nearest = min(nearest, s.distance[other])
		}
	}
	if !s.Surplus(v).Negative() {
		return 0
	}
	s.distance[v] = min(nearest+1, unreached)
	if s.distance[v] < unreached {
		s.activate(v)
	}
	return 1
}

// shortSet returns, after serve has failed, all that the needy nodes could still draw on. Every link
// into that set is full. The slice holds until the next search.
func (s *search) shortSet() []int32 {
	s.visits++
	s.queue = append(s.queue[:0], s.Needy()...)
	for _, v := range s.queue {
		s.seen[v] = s.visits
	}
	for head := 0; head < len(s.queue); head++ {
		for e := s.First[s.queue[head]]; e < s.First[s.queue[head]+1]; e++ {
			if v := s.Sides[e].Other; s.seen[v] != s.visits && s.Room(e).Positive() && v != s.Source { // which only a search that was stopped leaves in reach
				s.seen[v], s.way[v] = s.visits, e
				s.queue = append(s.queue, v)
			}
		}
	}
	return s.queue
}
