package repair

import "math"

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
