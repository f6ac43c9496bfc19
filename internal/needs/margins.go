package needs

import (
	"math"
	"slices"

	"netsynth/solvers/verify"
)

// margins are the ways in which a cheapest flow can change, each with its cost for the first unit.
type margins struct {
	ends  []linkEnds
	costs []float64
	flow  *verify.Flow
	ways  [][]way // by the node that they leave
	dust  float64
}

type way struct {
	link, to int // the link is −1 for shedding
	cost     float64
}

func (s *search) newMargins(ends []linkEnds, costs []float64, f *verify.Flow) *margins {
	source := len(s.in.Nodes)
	m := &margins{ends: ends, costs: costs, flow: f, ways: make([][]way, source+1)}
	for _, demand := range f.Demands {
		m.dust += 1e-10 * demand
	}
	add := func(j, from, to int, carried, capacity, cost float64) {
		if carried < -m.dust {
			m.ways[from] = append(m.ways[from], way{j, to, -cost})
		} else if capacity-carried > m.dust {
			m.ways[from] = append(m.ways[from], way{j, to, cost})
		}
	}
	for j, l := range s.links {
		back := 0.0
		if l.Undirected {
			back = f.Capacities[j]
		}
		add(j, ends[j].from, ends[j].to, f.Amounts[j], f.Capacities[j], costs[j])
		add(j, ends[j].to, ends[j].from, -f.Amounts[j], back, costs[j])
	}
	for v, node := range s.in.Nodes {
		if node.UnservedCost != nil {
			add(-1, source, v, f.Unserved[v], f.Demands[v], *node.UnservedCost)
			add(-1, v, source, -f.Unserved[v], 0, *node.UnservedCost)
		}
	}
	return m
}

// leastRise bounds what it costs to take an amount off a link, since no unit is moved more cheaply than the first.
// It is 0 where it cannot tell.
func (m *margins) leastRise(j int, amount float64) float64 {
	from, to := m.ends[j].from, m.ends[j].to
	if m.flow.Amounts[j] < 0 {
		from, to = to, from
	}
	detour := m.cheapestPath(from, to, j)
	if math.IsInf(detour, 1) || amount < 1000*m.dust {
		return 0
	}
	return amount * (detour - m.costs[j])
}

// cheapestPath is Bellman and Ford's, without one link. It gives up with +Inf, since rounding could make a cycle negative.
func (m *margins) cheapestPath(from, to, without int) float64 {
	const mostVisits, rounding = 200, 1e-12
	distance, queued := slices.Repeat([]float64{math.Inf(1)}, len(m.ways)), make([]bool, len(m.ways))
	distance[from] = 0
	for queue, visits := []int{from}, 0; len(queue) > 0; queue = queue[1:] {
		visits++
		if visits > mostVisits*len(m.ways) {
			return math.Inf(1)
		}
		u := queue[0]
		queued[u] = false
		for _, w := range m.ways[u] {
			through := distance[u] + w.cost
			if w.link == without || through+rounding*math.Abs(w.cost) >= distance[w.to] {
				continue
			}
			distance[w.to] = through
			if !queued[w.to] {
				queued[w.to] = true
				queue = append(queue, w.to)
			}
		}
	}
	return distance[to]
}
