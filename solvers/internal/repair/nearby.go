package repair

import "math"

// nearby is the scratch space of searches that start at a short node and stop at the first node with
// flow to spare. They touch nothing else, so an outage costs only the region that it disturbs.
type nearby struct {
	visits  []visit
	search  int     // numbers the searches, so that none has to clear the last one's marks
	reached []int32 // in order
	budget  int     // the value of Scans at which to give way
	path    []int32
}

type visit struct {
	search   int // the last that reached the node; negative once it has also settled it
	way      int32
	distance float64
}

const (
	// With more than one node in this many short, a method for the whole network is faster.
	crowd = 32
	// Such a method looks at each edge a few times. Nearby searches give way after this many passes'
	// worth, so they never add much to it.
	nearbyPasses = 1
)

func (r *Router) worthLookingNearby() bool {
	r.budget = r.Scans + nearbyPasses*len(r.g.Edges)
	return !r.Global && len(r.short) <= 2+r.p.Nodes/crowd
}

// routeNearby sends each excess along shortest free paths, and reports whether it ended within budget.
func (r *Router) routeNearby() bool {
	for _, v := range r.short {
		for r.g.Excess[v] > r.g.Dust {
			if r.Scans > r.budget {
				return false
			}
			if !r.sendForFree(v) {
				break
			}
		}
	}
	return true
}

// sendForFree searches breadth first, and serves each spare node that it meets until a path is full.
// It reports whether it sent anything.
func (r *Router) sendForFree(start int32) (sent bool) {
	g, dust := r.g, r.g.Dust
	r.search++
	r.visits[start].search = r.search
	r.reached = append(r.reached[:0], start)
	for next := 0; next < len(r.reached); next++ {
		first, edges := g.First[r.reached[next]], g.Out(r.reached[next])
		r.Scans += len(edges)
		for i, edge := range edges {
			seen := &r.visits[edge.To]
			if edge.Residual <= dust || seen.search == r.search {
				continue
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

// buyNearby is successive shortest paths from the short side, so only nodes near it get a price. It
// reports whether it served everyone within budget. If not, its prices and purchases still stand.
func (r *Router) buyNearby() bool {
	for _, v := range r.short {
		for r.g.Excess[v] > r.g.Dust {
			if r.Scans > r.budget || !r.sendCheapest(v) {
				return false
			}
		}
	}
	return true
}

// sendCheapest is Dijkstra's algorithm on costs reduced by the prices. It reports whether any path exists.
func (r *Router) sendCheapest(start int32) bool {
	r.search++
	r.visits[start] = visit{search: -r.search}
	r.reached, r.heap = append(r.reached[:0], start), r.heap[:0]
	for next := 0; next < len(r.reached) || r.settleNearest(); next++ {
		v := r.reached[next]
		if r.g.Excess[v] < -r.g.Dust {
			r.raisePrices(r.visits[v].distance)
			r.sendAlong(start, v)
			return true
		}
		r.relax(v)
	}
	return false
}

// relax settles at once the neighbours at no further cost, which most are.
func (r *Router) relax(u int32) {
	price, distance := r.nodes[u].potential, r.visits[u].distance
	r.Scans += int(r.g.First[u+1] - r.g.First[u])
	for e := r.g.First[u]; e < r.g.First[u+1]; e++ {
		v := r.g.Edges[e].To
		seen := &r.visits[v]
		if seen.search == -r.search {
			continue
		}
		reduced := r.cost(e) + r.nodes[v].potential - price
		switch {
		case reduced <= sameLevel*price:
			*seen = visit{-r.search, e, distance}
			r.reached = append(r.reached, v)
		case reduced < math.Inf(1) && (seen.search != r.search || distance+reduced < seen.distance):
			*seen = visit{r.search, e, distance + reduced}
			r.heap.push(v, seen.distance)
		}
	}
}

func (r *Router) settleNearest() bool {
	for len(r.heap) > 0 {
		if v := r.heap.pop().node; r.visits[v].search == r.search {
			r.visits[v].search = -r.search
			r.reached = append(r.reached, v)
			return true
		}
	}
	return false
}

// raisePrices makes the path of the given length cost just the fall in price along it.
func (r *Router) raisePrices(length float64) {
	for _, v := range r.reached {
		if rise := length - r.visits[v].distance; rise > 0 {
			node := &r.nodes[v]
			if node.potential == 0 {
				r.priced = append(r.priced, v)
			}
			node.potential += rise
		}
	}
}
