package problem

import (
	"math"
	"slices"

	"netsynth/solvers/internal/tolerance"
)

// Sufficient returns the investment in each arc beyond which no flow needs any. An arc carries no more than all demand and, where a
// tree hangs on it, than that can spare or consumes. The share margin is added to those. The leaves are the reason: each with its
// stem, in the order in which they come off.
func (p *Problem) Sufficient(margin float64) (limits []float64, leaves [][2]int32) {
	flow, leaves := p.hangingFlows()
	limits = make([]float64, p.Arcs())
	p.eachVariant(func(_ Case, j int, base, gain float64) {
		if gain > 0 {
			limits[j] = max(limits[j], (min(flow[j], p.maxDemand)*(1+margin)-base)/gain*(1+tolerance.Reading))
		}
	})
	return limits, leaves
}

// hangingFlows takes off one node after another that has a single neighbour left.
func (p *Problem) hangingFlows() (flow []float64, taken [][2]int32) {
	spare, use := p.extremes()
	flow = slices.Repeat([]float64{math.Inf(1)}, p.Arcs())
	left, gone := make([]int, p.nodes), make([]bool, p.nodes)
	var leaves []int32
	for v := int32(Source + 1); int(v) < p.nodes; v++ {
		var neighbours []int32
		for _, j := range p.Incident(v) {
			neighbours = append(neighbours, p.Other(j, v))
		}
		slices.Sort(neighbours)
		left[v] = len(slices.DeleteFunc(slices.Compact(neighbours), func(u int32) bool { return u == Source || u == v }))
		if left[v] == 1 {
			leaves = append(leaves, v)
		}
	}
	for next := 0; next < len(leaves); next++ {
		v, stem := leaves[next], int32(Source)
		gone[v] = true
		for _, j := range p.Incident(v) {
			if u := p.Other(j, v); u != Source && !gone[u] {
				stem, flow[j] = u, max(spare[v], use[v])
			}
		}
		if stem == Source { // it was the last of its component
			continue
		}
		taken = append(taken, [2]int32{v, stem})
		spare[stem] += max(0, spare[v])
		use[stem] += use[v]
		left[stem]--
		if left[stem] == 1 {
			leaves = append(leaves, stem)
		}
	}
	return flow, taken
}

// extremes returns by node the most that it has to spare in any case, and the most that it consumes.
func (p *Problem) extremes() (spare, use []float64) {
	spare, use = make([]float64, p.nodes), slices.Clone(p.demand)
	least := slices.Clone(p.demand)
	for _, s := range p.scenarios {
		for _, d := range s.Demands {
			least[d.Node], use[d.Node] = min(least[d.Node], d.Value), max(use[d.Node], d.Value)
		}
	}
	p.eachVariant(func(_ Case, j int, base, gain float64) {
		if gain > 0 && p.capacityOf(j).Most() > 0 {
			base = math.Inf(1)
		}
		if p.tail[j] == Source {
			spare[p.head[j]] = max(spare[p.head[j]], base*(1+tolerance.Reading))
		}
	})
	for v := range int32(p.nodes) {
		if math.IsInf(p.Unserved(v), 1) {
			spare[v] -= least[v] * (1 - tolerance.Reading)
		}
	}
	return spare, use
}
