package verify

import "netsynth/solvers/verify/internal/trusted"

// Order puts each scenario after one like it, so that the flow has little to move.
func (m *model) Order(p trusted.Pass) (keys []float64, detours bool) {
	if p.Purpose != trusted.Dispatching && m.In.Outages == 1 && m.areLocal() {
		return m.places(), true
	}
	keys = make([]float64, len(m.Scenarios))
	for k := 0; k < len(keys) && p.Purpose == trusted.Dispatching; k++ {
		keys[k] = m.Scenarios[k].Total
	}
	return keys, false
}

// areLocal reports whether there are several scenarios, each of which changes few things. Otherwise too few detours stand.
func (m *model) areLocal() bool {
	const several, nodesPerChange = 8, 10
	changes := 0
	for _, s := range m.Scenarios {
		changes += len(s.Changes) + len(s.Demands)
	}
	return len(m.Scenarios) >= several && nodesPerChange*changes <= len(m.In.Nodes)*len(m.Scenarios)
}

// places gives each scenario a key: where its first change of demand, or else of a link, lies in a depth-first search. Where each is
// local, the flow then moves little from one to the next.
func (m *model) places() []float64 {
	reached, count := make([]int, m.Source+1), 0
	reached[m.Source] = -1
	var stack []int32
	for v := range m.Source {
		stack = append(stack, v)
	}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if reached[v] != 0 {
			continue
		}
		count++
		reached[v] = count
		for _, s := range m.Sides[m.First[v]:m.First[v+1]] {
			stack = append(stack, s.Other)
		}
	}
	keys := make([]float64, len(m.Scenarios))
	for k, s := range m.Scenarios {
		if len(s.Demands) > 0 {
			keys[k] = float64(reached[s.Demands[0].Node])
		} else if len(s.Changes) > 0 {
			keys[k] = float64(reached[m.Links[s.Changes[0].Index].To])
		}
	}
	return keys
}
