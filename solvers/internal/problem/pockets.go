package problem

import "math"

// A pocket is a small component of the network without a node set. It can send the set no more than it has to spare, so no module
// on its border is worth more than that. docs/certificate.md has the rule, which a checker must share.
const (
	mostInPocket = 64
	leastWorth   = 1.0 / 1024 // of a module: the least that it is taken down to
)

type pockets struct {
	of    []int32   // by node: its component, from 1; 0 between calls
	room  []float64 // by component: what it can send beyond the bases on its border; +Inf if it is no pocket
	found []int32
}

// SetRow is Row for the weight 0 and the price 1 at each node of a set, but holds only for plans in whole modules.
func (m *RowMaker) SetRow(c Case, set []Price) *Row {
	p, row, k := m.p, m.Row(c, set, 0), &m.pockets
	if k.of == nil {
		k.of = make([]int32, p.nodes)
	}
	k.room, k.found = append(k.room[:0], 0), k.found[:0]
	m.setPrices(set)
	for i, j := range row.Arcs {
		outer := p.tail[j]
		if m.price[outer] > 0 {
			outer = p.head[j]
		}
		if p.Module(int(j)) == 0 || outer == Source || p.floor[j] > 0 {
			continue
		}
		if k.of[outer] == 0 {
			k.room = append(k.room, m.roomAround(outer))
		}
		row.Gains[i] = min(row.Gains[i], max(k.room[k.of[outer]]/p.Module(int(j)), leastWorth*row.Gains[i]))
	}
	for _, v := range k.found {
		k.of[v] = 0
	}
	m.clearPrices(set)
	return row
}

// roomAround searches a node's component, until it is seen to be no pocket.
func (m *RowMaker) roomAround(start int32) float64 {
	p, view, k := m.p, m.view, &m.pockets
	first, number := len(k.found), int32(len(k.room))
	k.of[start], k.found = number, append(k.found, start)
	var room Sum
	for next := first; next < len(k.found); next++ {
		u := k.found[next]
		if math.IsInf(p.Unserved(u), 1) {
			room.Add(-view.Demand[u])
		}
		for _, j := range p.Incident(u) {
			v, base := p.Other(j, u), min(view.Base[j], view.scenario.Total)
			switch {
			case view.Base[j] <= 0 && view.Gain[j] == 0:
			case v == Source && view.Gain[j] > 0 && p.capacityOf(int(j)).Limit > 0:
				return math.Inf(1)
			case v == Source:
				room.Add(max(0, base))
			case m.price[v] > 0 && p.Feeds(j, v):
				room.Add(-base)
			case m.price[v] > 0 || k.of[v] == number:
			case k.of[v] != 0 || len(k.found)-first == mostInPocket:
				return math.Inf(1)
			default:
				k.of[v], k.found = number, append(k.found, v)
			}
		}
	}
	return room.Value()
}
