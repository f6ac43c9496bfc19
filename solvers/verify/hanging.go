package verify

import (
	"math"
	"slices"

	"netsynth/network"
)

// hangingMargin is far above the rounding of the sums below, and keeps a count from depending on it.
const hangingMargin = 1e-9

// sufficient returns, for each link, an investment beyond which no flow needs any.
func (m *model) sufficient() []float64 {
	supply, limits := make([]float64, m.source+1), make([]float64, len(m.links))
	m.eachVariant(func(c network.Change, _ float64) {
		if l := &m.links[c.Index]; l.from == m.source && c.Gain > 0 && l.Limit > 0 {
			supply[l.to] = math.Inf(1)
		} else if l.from == m.source {
			supply[l.to] = max(supply[l.to], c.Base)
		}
	})
	flow := m.hangingFlows(supply)
	demand := 0.0
	for _, s := range m.scenarios {
		demand = max(demand, s.total)
	}
	m.eachVariant(func(c network.Change, _ float64) {
		if missing := min(flow[c.Index], demand)*(1+hangingMargin) - c.Base; c.Gain > 0 && missing > 0 {
			limits[c.Index] = max(limits[c.Index], up(up(missing)/c.Gain))
		}
	})
	return limits
}

// hangingFlows bounds the flow without cycles on each link: out of a tree by what that can spare, and into it by what it consumes.
func (m *model) hangingFlows(supply []float64) []float64 {
	out, in := m.nodeBalances(supply)
	flow := slices.Repeat([]float64{math.Inf(1)}, len(m.links))
	neighbours, pending := make([]map[int32]bool, m.source), []int32{}
	for v := range m.source {
		neighbours[v], pending = map[int32]bool{}, append(pending, v)
		for _, s := range m.sides[m.first[v]:m.first[v+1]] {
			neighbours[v][s.other] = true
		}
		delete(neighbours[v], v)
		delete(neighbours[v], m.source)
	}
	pending = slices.DeleteFunc(pending, func(v int32) bool { return len(neighbours[v]) != 1 })
	for ; len(pending) > 0; pending = pending[1:] {
		leaf := pending[0]
		for stem := range neighbours[leaf] { // which is one, or none at the end of a component
			for e := m.first[leaf]; e < m.first[leaf+1]; e++ {
				if m.sides[e].other == stem {
					flow[m.linkOf[e]] = max(out[leaf], in[leaf])
				}
			}
			out[stem], in[stem] = up(out[stem]+max(0, out[leaf])), up(in[stem]+in[leaf])
			delete(neighbours[stem], leaf)
			if len(neighbours[stem]) == 1 {
				pending = append(pending, stem)
			}
		}
	}
	return flow
}

// nodeBalances returns the most that each node can give in any case, which may be negative, and the most that it can take.
func (m *model) nodeBalances(supply []float64) (out, in []float64) {
	var least []float64
	for _, v := range m.in.Nodes {
		least, in = append(least, v.Demand), append(in, v.Demand)
	}
	for _, s := range m.scenarios {
		for _, d := range s.demands {
			least[d.Node], in[d.Node] = min(least[d.Node], d.Value), max(in[d.Node], d.Value)
		}
	}
	for i, v := range m.in.Nodes {
		if v.UnservedCost != nil {
			least[i] = 0
		}
		out = append(out, up(supply[i]-least[i]))
	}
	return out, in
}
