package rational

import "slices"

// An edge at an even place is followed by its way back, whose room is the flow.
type edge struct {
	from, to   int
	room, cost number
}

func withEdge(edges []edge, from, to int, capacity, cost number) []edge {
	return append(edges, edge{from, to, capacity, cost}, edge{to, from, zero, minus(zero, cost)})
}

// edges are those of the links, under a plan.
func (m *model) edges(s *scenario, x, costs []number) (edges []edge) {
	for j, l := range m.links {
		capacity := greater(zero, s.capacity(j, x[j]))
		edges = withEdge(edges, l.From, l.To, capacity, costs[j])
		if l.Undirected {
			edges = withEdge(edges, l.To, l.From, capacity, costs[j])
		}
	}
	return edges
}

// serve meets as much of some needs as it can, along shortest paths, and leaves in them what it cannot.
func (m *model) serve(edges []edge, needs []number) error {
	for sent := true; sent; {
		distance, via := make([]number, m.source+1), slices.Repeat([]int{-1}, m.source+1)
		distance[m.source] = zero
		for changed := true; changed; {
			if err := m.spend(len(edges)); err != nil {
				return err
			}
			changed = false
			before := slices.Clone(distance) // so that of equal paths, one with the fewest edges wins
			for e, on := range edges {
				if before[on.from] == nil || on.room.Sign() == 0 {
					continue
				}
				if d := plus(before[on.from], on.cost); distance[on.to] == nil || below(d, distance[on.to]) {
					distance[on.to], via[on.to], changed = d, e, true
				}
			}
		}
		sent = false
		for v, need := range needs {
			for e := via[v]; e >= 0; e = via[edges[e].from] {
				need = lesser(need, edges[e].room)
			}
			if via[v] < 0 || need.Sign() == 0 {
				continue
			}
			for e := via[v]; e >= 0; e = via[edges[e].from] {
				edges[e].room, edges[e^1].room = minus(edges[e].room, need), plus(edges[e^1].room, need)
			}
			needs[v], sent = minus(needs[v], need), true
		}
	}
	return nil
}

// lowestPrices raises some until no edge with room rises by more than its cost.
func (m *model) lowestPrices(edges []edge, price []number) ([]number, error) {
	for changed := true; changed; {
		if err := m.spend(len(edges)); err != nil {
			return nil, err
		}
		changed = false
		for _, on := range edges {
			if least := minus(price[on.to], on.cost); on.room.Sign() > 0 && below(price[on.from], least) {
				price[on.from], changed = least, true
			}
		}
	}
	return price, nil
}

// shortSet returns the price 1 at each node of a set that lacks some of a share of its firm demand, or nil if there is none.
func (m *model) shortSet(s *scenario, x []number, share number) ([]number, error) {
	edges, needs, price := m.edges(s, x, zeros(len(m.links))), zeros(m.source), zeros(m.source+1)
	for v, demand := range s.demand {
		if m.unserved[v] == nil {
			needs[v] = times(demand, share)
		}
	}
	err := m.serve(edges, needs)
	short := slices.IndexFunc(needs, func(need number) bool { return need.Sign() > 0 })
	if err != nil || short < 0 {
		return nil, err
	}
	price[short] = one
	return m.lowestPrices(edges, price)
}

// dispatch returns the least running cost of a share of each demand, and prices that prove it. The firm demand must be served.
func (m *model) dispatch(s *scenario, x []number, share number) (cost number, price []number, err error) {
	edges, needs := m.edges(s, x, s.flowCost), zeros(m.source)
	for v, demand := range s.demand {
		needs[v] = times(demand, share)
		if m.unserved[v] != nil {
			edges = withEdge(edges, m.source, v, needs[v], m.unserved[v])
		}
	}
	if err := m.serve(edges, needs); err != nil {
		return nil, nil, err
	}
	cost = zero
	for e := 0; e < len(edges); e += 2 {
		cost = plus(cost, times(edges[e].cost, edges[e+1].room))
	}
	price, err = m.lowestPrices(edges, zeros(m.source+1))
	return cost, price, err
}
