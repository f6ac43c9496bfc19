package strengthen

import (
	"math"
	"slices"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A Component is a small one of the network without a node set. It can send the set no more than it has to spare, so no module
// on its border is worth more than that. A certificate states the components that each cut uses.
type Component struct {
	Nodes []int32
	Spare float64 // beyond the bases on its border; +Inf if it is large, or can produce more
	used  bool
}

const (
	mostInComponent = 64
	// LeastWorth is the least share of itself that a module is taken down to, which keeps a row's numbers together.
	LeastWorth = 1.0 / 1024
)

type components struct {
	of    []int32     // by node: its component, from 1; 0 between calls
	list  []Component // by component
	found []int32
}

// SetRow is Row for the weight 0 and the price 1 at each node of a set, but holds only for plans in whole modules. It comes with the
// components that it rests on, which the caller owns.
func (m *RowMaker) SetRow(cut dual.Cut) (*dual.Implied, []Component) {
	set := m.set[:0]
	for v := range cut.All() {
		set = append(set, problem.Price{Node: v, Value: 1})
	}
	m.set = set
	p, row, k := m.p, m.plain.Row(cut.Case, set, 0), &m.components
	if k.of == nil {
		k.of = make([]int32, p.Nodes())
	}
	k.list, k.found = append(k.list[:0], Component{}), k.found[:0]
	var used []Component
	price := m.plain.Spread(set)
	for i, j := range row.Variables {
		outer := p.Tail(int(j))
		if price[outer] > 0 {
			outer = p.Head(int(j))
		}
		if p.Module(int(j)) == 0 || outer == problem.Source || m.floor[j] > 0 {
			continue
		}
		if k.of[outer] == 0 {
			first := len(k.found)
			spare := m.roomAround(outer, price)
			k.list = append(k.list, Component{Nodes: k.found[first:], Spare: spare})
		}
		component := &k.list[k.of[outer]]
		if worth := max(component.Spare/p.Module(int(j)), LeastWorth*row.Gains[i]); worth < row.Gains[i] {
			if !component.used {
				component.used, used = true, append(used, Component{Nodes: slices.Clone(component.Nodes), Spare: component.Spare})
			}
			row.Gains[i] = worth
		}
	}
	for _, v := range k.found {
		k.of[v] = 0
	}
	m.plain.Clear(set)
	return row, used
}

// roomAround searches a node's component, until it is seen to have no bound on what it can spare.
func (m *RowMaker) roomAround(start int32, price []float64) float64 {
	p, view, k := m.p, m.view, &m.components
	first, number := len(k.found), int32(len(k.list))
	k.of[start], k.found = number, append(k.found, start)
	var room problem.Sum
	for next := first; next < len(k.found); next++ {
		u := k.found[next]
		if math.IsInf(p.Unserved(u), 1) {
			room.Add(-view.Demand[u] * (1 - tolerance.Reading))
		}
		for _, j := range p.Incident(u) {
			v, base := p.Other(j, u), min(view.Base[j], view.Scenario().Total)
			switch {
			case view.Base[j] <= 0 && view.Gain[j] == 0:
			case v == problem.Source && view.Gain[j] > 0 && p.Capacity(int(j)).Most() > 0:
				return math.Inf(1)
			case v == problem.Source:
				room.Add(max(0, base) * (1 + tolerance.Reading))
			case price[v] > 0 && p.Feeds(j, v):
				room.Add(-base)
			case price[v] > 0 || k.of[v] == number:
			case k.of[v] != 0 || len(k.found)-first == mostInComponent:
				return math.Inf(1)
			default:
				k.of[v], k.found = number, append(k.found, v)
			}
		}
	}
	return max(0, room.Value())
}
