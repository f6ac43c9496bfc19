package explain

import (
	"maps"
	"slices"

	"netsynth/network"
)

func eachChange(s network.Scenario, visit func(place, network.Change)) {
	for _, c := range s.Arcs {
		visit(place{false, c.Index}, c)
	}
	for _, c := range s.Supply {
		visit(place{true, c.Index}, c)
	}
}

func findFloors(in *network.Instance, byPlace map[place]*investment) {
	lift := func(v *investment, id string, base, gain float64) {
		if v != nil && gain > 0 && -base/gain > v.floor.size {
			v.floor = reason{id, -base / gain}
		}
	}
	changed := map[place]int{}
	scenarios := slices.Clone(in.Scenarios)
	for i := range in.Contingencies {
		scenarios = append(scenarios, in.CaseScenario(network.Case{Contingency: i + 1}))
	}
	for k, s := range scenarios {
		eachChange(s, func(at place, c network.Change) {
			if v := byPlace[at]; v != nil && (c.Base < 0 || v.Base < 0) {
				lift(v, s.ID, c.Base, c.Gain)
				if changed[at] == k { // so that this ends at the first scenario that keeps the nominal values
					changed[at]++
				}
			}
		})
	}
	for at, v := range byPlace {
		if k := changed[at]; k < len(in.Scenarios) {
			lift(v, in.Scenarios[k].ID, v.Base, v.Gain)
		}
	}
}

// mostReasons bounds the pairs of a case and an investment that are looked at for one node. Thousands of parallel
// arcs under outages would have millions.
const mostReasons = 1 << 16

// leastPrices returns, for each node with too many such pairs, the price from which a case counts, and how many may.
func leastPrices(s *network.Solution, byNode map[string][]place) map[string]*quota {
	prices := map[string][]float64{}
	for _, byID := range s.Prices {
		for node, price := range byID {
			if len(byNode[node]) > 1 {
				prices[node] = append(prices[node], price)
			}
		}
	}
	quotas := map[string]*quota{}
	for node, all := range prices {
		if cases := max(4, mostReasons/len(byNode[node])); cases < len(all) {
			slices.Sort(all)
			quotas[node] = &quota{all[len(all)-cases], cases}
		}
	}
	return quotas
}

type quota struct {
	price float64
	cases int
}

// admits counts a case against the quota, which may be nil.
func (q *quota) admits(price float64) bool {
	if q == nil {
		return true
	}
	if price < q.price || (q.cases <= 0 && price == q.price) {
		return false
	}
	q.cases--
	return true
}

func findReasons(in *network.Instance, s *network.Solution, byPlace map[place]*investment, byNode map[string][]place) {
	find, quotas := in.CaseFinder(), leastPrices(s, byNode)
	for node := range quotas {
		for _, at := range byNode[node] {
			byPlace[at].partial = true
		}
	}
	for _, id := range slices.Sorted(maps.Keys(s.Prices)) {
		c, known := find(id)
		if !known {
			continue
		}
		gains, prices, scenario := map[place]float64{}, s.Prices[id], in.CaseScenario(c)
		costs := map[place]float64{}
		for supply, changes := range map[bool][]network.FlowCost{false: scenario.ArcFlowCosts, true: scenario.SupplyFlowCosts} {
			for _, change := range changes {
				costs[place{supply, change.Index}] = change.Value
			}
		}
		eachChange(scenario, func(at place, c network.Change) {
			if byPlace[at] != nil {
				gains[at] = c.Gain
			}
		})
		for node, price := range prices {
			if !quotas[node].admits(price) {
				continue
			}
			for _, at := range byNode[node] {
				v := byPlace[at]
				gain, changed := gains[at]
				if !changed {
					gain = v.Gain
				}
				cost, changed := costs[at]
				if !changed && c.Contingency == 0 && len(c.Lost) == 0 {
					cost = v.FlowCost
				}
				if earned := (price - v.priceAcross(in, node, prices) - in.CaseWeight(c)*cost) * gain; earned > 1e-6*v.Cost {
					v.reasons = append(v.reasons, reason{id, earned})
				}
			}
		}
	}
}

func (v *investment) priceAcross(in *network.Instance, node string, prices map[string]float64) float64 {
	if v.Supply {
		return 0
	}
	if other := in.Nodes[v.From].ID; other != node {
		return prices[other]
	}
	return prices[in.Nodes[v.To].ID]
}
