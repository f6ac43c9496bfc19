package testkit

import (
	"netsynth/network"
)

// Line is a supply at cost 1, a free link and a link at cost 2, to a demand of 3. Its optimum is 9.
func Line() *network.Instance {
	free, dear := network.DefaultCapacity(), network.DefaultCapacity()
	free.Cost, dear.Cost = 0, 2
	return &network.Instance{
		Nodes:     []network.Node{{ID: "a", Supply: new(network.DefaultCapacity())}, {ID: "b"}, {ID: "c", Demand: 3}},
		Arcs:      []network.Arc{{ID: "ab", To: 1, Capacity: free}, {ID: "bc", From: 1, To: 2, Capacity: dear}},
		Scenarios: network.Nominal(),
	}
}
