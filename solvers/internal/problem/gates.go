package problem

import (
	"maps"
	"slices"
)

// Gates returns, for each node, the arc that is its only inlet if that takes at most one module, and otherwise −1. In a case
// where such an arc has no base, nothing leaves the node without that module: it is a warehouse, or a plant, to be opened.
func (p *Problem) Gates() Gates {
	gates := make(Gates, p.nodes)
	for v := range int32(p.nodes) {
		inlets := slices.DeleteFunc(slices.Clone(p.Incident(v)), func(j int32) bool { return !p.Feeds(j, v) })
		gates[v] = -1
		if v != Source && len(inlets) == 1 && p.Module(int(inlets[0])) > 0 && p.MostModules(int(inlets[0])) == 1 {
			gates[v] = inlets[0]
		}
	}
	return gates
}

// Gates are by node. Nil has none.
type Gates []int32

// Of returns the gate that an arc's base depends on in the case at hand, or −1.
func (g Gates) Of(view *View, j int32) int32 {
	if g == nil || view.problem.undirected[j] || view.Base[j] <= 0 {
		return -1
	}
	if gate := g[view.problem.tail[j]]; gate >= 0 && view.Base[gate] == 0 && view.problem.floor[gate] == 0 {
		return gate
	}
	return -1
}

// WholeRow is Row for the weight 1, but holds only for plans in whole modules, and is stronger between them. No module counts for more
// than is sufficient, and a base that depends on a gate counts as part of the gate's module.
func (m *RowMaker) WholeRow(c Case, prices []Price, gates Gates, sufficient []float64) *Row {
	p, row := m.p, m.Row(c, prices, 1)
	for i, j := range row.Arcs {
		if module := p.Module(int(j)); module > sufficient[j] && p.floor[j] == 0 {
			row.Gains[i] *= sufficient[j] / module
		}
	}
	m.setPrices(prices)
	defer m.clearPrices(prices)
	need, gated := Sum{}, map[int32]float64{}
	need.Add(row.Need)
	for _, entry := range prices {
		for _, j := range p.Incident(entry.Node) {
			rise, gate := entry.Value-m.price[p.tail[j]], gates.Of(m.view, j)
			if !c.IsEvent() {
				rise -= m.costs[j]
			}
			if gate >= 0 && rise > 0 {
				earned := rise * min(m.view.Base[j], m.view.scenario.Total)
				need.Add(earned)
				gated[gate] += earned / p.Module(int(gate))
			}
		}
	}
	row.Need = need.Value()
	for i, j := range row.Arcs {
		row.Gains[i] += gated[j]
		delete(gated, j)
	}
	for _, j := range slices.Sorted(maps.Keys(gated)) {
		row.Arcs, row.Gains = append(row.Arcs, j), append(row.Gains, gated[j])
	}
	return row
}
