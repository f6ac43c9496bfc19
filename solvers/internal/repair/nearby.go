package repair

import (
	"math"

	"netsynth/solvers/internal/problem"
)

// nearby is the scratch space of searches that start at a short node and stop at the first node with
// flow to spare. They touch nothing else, so an outage costs only the region that it disturbs.
type nearby struct {
	visits  []visit
	search  int     // numbers the searches, so that none has to clear the last one's marks
	reached []int32 // in order
	budget  int     // the value of Scans at which to give way
	behind  []int32 // reached from the goal
	goal    int32   // the node that last gained a surplus when an arc lost capacity
	path    []int32
}

type visit struct {
	search   int // the last that reached the node; negative if it settled it, or came from the goal
	way      int32
	distance float64
}

const (
	// With more than one node in this many short, a method for the whole network is faster.
	crowd = 32
	// Such a method looks at each edge a few times. Nearby searches give way after this many passes'
	// worth, so they at most double its time.
	nearbyPasses = 3
	// A first search passes over edges with less room than this share of the excess. A few wide paths
	// are found sooner than many narrow ones.
	crumbShare = 0.1
)

func (r *Router) worthLookingNearby() bool {
	r.budget = r.Scans + nearbyPasses*len(r.g.Edges)
	return !r.Global && len(r.short) <= 2+r.p.Nodes/crowd
}

// routeNearby sends each excess along short free paths, and reports whether it ended within budget.
func (r *Router) routeNearby() bool {
	for _, v := range r.short {
		for r.g.Excess[v] > r.g.Dust {
			if r.Scans > r.budget {
				return false
			}
			if !r.sendForFree(v, max(r.g.Dust, crumbShare*r.g.Excess[v])) && !r.sendForFree(v, r.g.Dust) {
				break
			}
		}
	}
	return true
}

// sendForFree searches breadth first through edges with more room than a crumb, from the short node
// and also back from the node that was last left with a surplus. It reports whether it sent anything.
func (r *Router) sendForFree(start int32, crumb float64) (sent bool) {
	g, dust := r.g, r.g.Dust
	r.search++
	r.visits[start].search = r.search
	r.reached, r.behind = append(r.reached[:0], start), r.behind[:0]
	if r.goal != problem.Source && g.Excess[r.goal] < -dust {
		r.visits[r.goal].search = -r.search
		r.behind = append(r.behind, r.goal)
	}
	for next, nextBehind := 0, 0; next < len(r.reached); {
		if nextBehind < len(r.behind) && len(r.behind)-nextBehind < len(r.reached)-next {
			if e := r.stepBack(r.behind[nextBehind], crumb); e != noEdge {
				r.sendAcross(start, e)
				return true
			}
			nextBehind++
			continue
		}
		first, edges := g.First[r.reached[next]], g.Out(r.reached[next])
		next++
		r.Scans += len(edges)
		for i, edge := range edges {
			seen := &r.visits[edge.To]
			if edge.Residual <= crumb || seen.search == r.search {
				continue
			}
			if seen.search == -r.search {
				r.sendAcross(start, first+int32(i))
				return true
			}
			seen.search, seen.way = r.search, first+int32(i)
			r.reached = append(r.reached, edge.To)
			if g.Excess[edge.To] >= -dust {
				continue
			}
			sent = true
			if filled := r.sendAlong(start, edge.To); filled || g.Excess[start] <= dust {
				return true
			}
		}
	}
	return sent
}

// stepBack grows the search from the goal by one node, and returns an edge from the other search into
// it, if it meets one. It never enters the source, which neighbours every producer.
func (r *Router) stepBack(u int32, crumb float64) int32 {
	edges := r.g.Out(u)
	r.Scans += len(edges)
	for _, edge := range edges {
		seen := &r.visits[edge.To]
		if seen.search == -r.search || edge.To == problem.Source || r.g.Edges[edge.Back].Residual <= crumb {
			continue
		}
		if seen.search == r.search {
			return edge.Back
		}
		seen.search, seen.way = -r.search, edge.Back
		r.behind = append(r.behind, edge.To)
	}
	return noEdge
}

// sendAcross joins the two searches' ways by an edge between them, and sends along the whole.
func (r *Router) sendAcross(start, e int32) {
	for {
		v := r.g.Edges[e].To
		e, r.visits[v].way = r.visits[v].way, e
		if v == r.goal {
			r.sendAlong(start, v)
			return
		}
	}
}

// sendAlong moves as much as it can at one cost along the way by which the search reached end. It
// reports whether that used up an edge's offer.
func (r *Router) sendAlong(start, end int32) (filled bool) {
	narrowest := math.Inf(1)
	r.path = r.path[:0]
	for v := end; v != start; v = r.g.Tail(r.visits[v].way) {
		r.path = append(r.path, r.visits[v].way)
		if offer := r.offer(r.visits[v].way); offer < narrowest {
			narrowest = offer
		}
	}
	amount := min(r.g.Excess[start], -r.g.Excess[end], narrowest)
	for _, e := range r.path {
		r.noteArc(r.arcOf[e])
		r.push(e, amount)
	}
	r.addExcess(start, -amount)
	r.addExcess(end, amount)
	return narrowest-amount <= r.g.Dust
}
