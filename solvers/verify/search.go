package verify

import "context"

// A search meets a ledger's needs. It looks only near them while that is cheap, so that an outage
// costs what it disturbs, and otherwise runs a maximum flow over the whole network.
type search struct {
	*ledger
	seen     []int // by node: the last visit that reached it
	visits   int
	way      []int32 // by node: the side through which its parent in this visit draws on it
	resume   []int32 // by node: where among its sides a search starts; at a hub, the one that last served
	queue    []int32
	budget   int // sides that nearby searches may still look at
	distance []int32
	waiting  []bool
	active   []int32
}

func newSearch(m *model) *search {
	nodes := m.source + 1
	return &search{
		ledger: newLedger(m), seen: make([]int, nodes), way: make([]int32, nodes), resume: make([]int32, nodes),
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

// serve finds a maximum flow, unless ctx ends, and reports whether it meets every need.
func (s *search) serve(ctx context.Context) bool {
	if s.served() {
		return true
	}
	if len(s.needy) <= 2+len(s.need)/crowd && s.serveNearby(nearbyPasses*len(s.sides)) {
		return s.served()
	}
	s.serveAll(ctx)
	return s.served()
}

// serveNearby reports whether it finished within its budget.
func (s *search) serveNearby(budget int) bool {
	s.budget = budget
	for _, v := range s.needy {
		for s.need[v].positive() && s.budget > 0 {
			if !s.fetch(v, s.need[v].over(thresholdBits)) && !s.fetch(v, amount{}) {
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
	s.seen[target] = s.visits
	s.queue = append(s.queue[:0], target)
	for head := 0; head < len(s.queue); head++ {
		from, to := s.first[s.queue[head]], s.first[s.queue[head]+1]
		e := from + s.resume[s.queue[head]] - 1
		for range to - from {
			e++
			if e == to {
				e = from
			}
			s.budget--
			v := s.sides[e].other
			if s.seen[v] == s.visits || !s.room[e].above(threshold) {
				continue
			}
			s.seen[v], s.way[v] = s.visits, e
			s.queue = append(s.queue, v)
			if !s.need[v].negative() {
				continue
			}
			s.bring(v, target)
			brought = true
			if s.need[v].negative() || !s.need[target].positive() {
				return true
			}
		}
	}
	return brought
}

func (s *search) bring(from, target int32) {
	parent := func(v int32) int32 { return s.sides[s.sides[s.way[v]].opposite].other }
	most := lesser(s.need[target], s.need[from].negated())
	for v := from; v != target; v = parent(v) {
		most = lesser(most, s.room[s.way[v]])
	}
	for v := from; v != target; v = parent(v) {
		s.draw(s.way[v], most)
		if u := parent(v); s.isHub(u) {
			s.resume[u] = s.way[v] - s.first[u]
		}
	}
}

func (s *search) isHub(v int32) bool { return s.first[v+1]-s.first[v] >= hubSides }

// handToHub gives a node's surplus back to a hub that sent it. A search would not soon find it among the hub's sides.
func (s *search) handToHub(v int32) {
	for e := s.first[v]; e < s.first[v+1] && s.need[v].negative() && !s.isHub(v); e++ {
		if !s.isHub(s.sides[e].other) {
			continue
		}
		j := int(s.linkOf[e])
		received := s.carried(j)
		if s.headSide[j] != e {
			received = received.negated()
		}
		s.draw(s.sides[e].opposite, lesser(received, s.need[v].negated()))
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
		raises := 1 + len(s.need)/4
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
	unreached := int32(len(s.need))
	s.queue, s.active = s.queue[:0], s.active[:0]
	for v, need := range s.need {
		s.distance[v], s.waiting[v] = unreached, false
		if need.negative() {
			s.distance[v] = 0
			s.queue = append(s.queue, int32(v))
		}
	}
	for head := 0; head < len(s.queue); head++ {
		u := s.queue[head]
		for _, side := range s.sides[s.first[u]:s.first[u+1]] {
			if s.distance[side.other] == unreached && s.room[side.opposite].positive() {
				s.distance[side.other] = s.distance[u] + 1
				s.queue = append(s.queue, side.other)
			}
		}
	}
	for i := len(s.queue) - 1; i >= 0; i-- {
		s.activate(s.queue[i])
	}
}

func (s *search) activate(v int32) {
	if !s.waiting[v] && s.need[v].positive() {
		s.waiting[v] = true
		s.active = append(s.active, v)
	}
}

// passOn makes one pass over a node's sides, and returns how often it raised the node's distance.
func (s *search) passOn(v int32) (raises int) {
	s.waiting[v] = false
	unreached := int32(len(s.need))
	nearest := unreached
	for e := s.first[v]; e < s.first[v+1] && s.need[v].positive(); e++ {
		other := s.sides[e].other
		switch {
		case !s.room[e].positive():
		case s.distance[other] < s.distance[v]:
			s.draw(e, s.need[v])
			s.activate(other)
		case other != v:
			nearest = min(nearest, s.distance[other])
		}
	}
	if !s.need[v].positive() {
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
	s.queue = append(s.queue[:0], s.needy...)
	for _, v := range s.queue {
		s.seen[v] = s.visits
	}
	for head := 0; head < len(s.queue); head++ {
		for e := s.first[s.queue[head]]; e < s.first[s.queue[head]+1]; e++ {
			if v := s.sides[e].other; s.seen[v] != s.visits && s.room[e].positive() {
				s.seen[v], s.way[v] = s.visits, e
				s.queue = append(s.queue, v)
			}
		}
	}
	return s.queue
}
