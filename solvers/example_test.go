package solvers_test

import (
	"context"
	"fmt"
	"log"

	"netsynth/network"
	"netsynth/solvers"
)

func ExampleSolve() {
	in := &network.Instance{
		Nodes: []network.Node{{ID: "plant", Supply: new(network.DefaultCapacity())}, {ID: "city", Demand: 10}},
		Arcs:  []network.Arc{{ID: "line", From: 0, To: 1, Capacity: network.DefaultCapacity()}},
		Scenarios: []network.Scenario{
			{ID: "peak", Demand: []network.Demand{{Node: 1, Value: 12}}},
			{ID: "storm", Arcs: []network.Change{{Index: 0, Base: 0, Gain: 0.5}}},
		},
	}
	s, err := solvers.Solve(context.Background(), "dw", in, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.0f in the plant, %.0f in the line\n", s.Status, s.Invest.Supply["plant"], s.Invest.Arcs["line"])
	// Output: optimal: 12 in the plant, 20 in the line
}
