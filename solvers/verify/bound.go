package verify

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// lowerBound evaluates the Lagrangian function at the node prices. By weak duality no plan costs
// less, whatever the prices are.
func (m *model) lowerBound(prices map[string]map[string]float64) (float64, error) {
	earned := make([]float64, len(m.links)) // by one unit of investment, at these prices
	price := make([]float64, m.source+1)
	s, value := m.newState(), 0.0
	for _, scenario := range slices.Sorted(maps.Keys(prices)) {
		k, known := m.scenarioByID[scenario]
		if !known {
			return 0, fmt.Errorf("prices are given for the unknown scenario %q", scenario)
		}
		clear(price)
		for id, p := range prices[scenario] {
			v, known := m.nodeByID[id]
			if !known || !atMost(0, p) {
				return 0, fmt.Errorf("scenario %q: the price %g at node %q is negative, or the node is unknown", scenario, p, id)
			}
			price[v] = p
		}
		s.enter(k)
		for v, demand := range s.demand {
			value += price[v] * demand
		}
		for j := range s.links {
			l := &s.links[j]
			rise := price[l.to] - price[l.from]
			if rise > 0 || l.undirected {
				value -= math.Abs(rise) * l.Base
				earned[j] += math.Abs(rise) * l.Gain
			}
		}
	}

	// An unlimited link that earns more than it costs would make the bound −∞. Scaling all prices
	// down until none does keeps them a proof.
	noise, scale := 0.0, 1.0
	for _, e := range earned {
		noise = max(noise, 1e-12*e)
	}
	for j, l := range m.links {
		if math.IsInf(l.Limit, 1) && earned[j] > l.Cost+noise {
			scale = min(scale, l.Cost/earned[j])
		}
	}
	bound := scale * value
	for j, forced := range m.forcedInvestments() {
		l := &m.links[j]
		if net := l.Cost - scale*earned[j]; net < 0 && !math.IsInf(l.Limit, 1) {
			bound += net * l.Limit
		} else {
			bound += net * forced
		}
	}
	return max(0, bound), nil
}

// forcedInvestments gives the least investment that lifts each link's negative bases to zero.
func (m *model) forcedInvestments() []float64 {
	forced := make([]float64, len(m.links))
	lift := func(j int, base, gain float64) {
		if base < 0 && gain > 0 {
			forced[j] = max(forced[j], -base/gain)
		}
	}
	changed := make([]int, len(m.links))
	for _, s := range m.in.Scenarios {
		for _, c := range s.Arcs {
			lift(c.Index, c.Base, c.Gain)
			changed[c.Index]++
		}
		for _, c := range s.Supply {
			lift(m.supplyAt[c.Index], c.Base, c.Gain)
			changed[m.supplyAt[c.Index]]++
		}
	}
	for j, l := range m.links {
		if changed[j] < len(m.in.Scenarios) {
			lift(j, l.Base, l.Gain)
		}
	}
	return forced
}
