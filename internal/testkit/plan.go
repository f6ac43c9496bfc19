package testkit

import "netsynth/network"

// Named gives ids to the amounts of a plan that lists the arcs in order, and then the producers.
func Named(in *network.Instance, plan []float64) network.Plan {
	invest := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for j, a := range in.Arcs {
		invest.Arcs[a.ID] = plan[j]
	}
	for _, v := range in.Nodes {
		if v.Supply != nil {
			invest.Supply[v.ID] = plan[len(in.Arcs)+len(invest.Supply)]
		}
	}
	return invest
}
