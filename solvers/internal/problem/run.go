package problem

import (
	"netsynth/network"
	"netsynth/solvers/maxflow"
)

// Settings are what a built-in solver is told, with every default filled in.
type Settings struct {
	NewFlow func() maxflow.Algorithm
	Threads int
	Gap     float64
	Without []string    // steps to leave out
	Report  func(Round) // may be nil
}

// A Round is a solver's state after one round, in scaled units.
type Round struct {
	Stats        network.Stats
	Lower, Upper float64   // Upper is +Inf until there is a feasible plan
	Plan         []float64 // the master's
	Cuts         []Cut     // added in this round
}

// A Cut is a node set that was short in a scenario.
type Cut struct {
	Scenario int
	Nodes    []int32
}

// An Answer is what a built-in solver found. With neither Plan nor Bottleneck, it was stopped.
type Answer struct {
	Plan       []float64
	Prices     [][]Price // by scenario
	Bottleneck *Bottleneck
	Stats      network.Stats

	proved bool // Prices are tidy, and prove bound
	bound  float64
	shaved float64 // what Shave took off the cost
}

// A Price is the dual variable λ of one node in one scenario.
type Price struct {
	Node  int32
	Value float64
}

// A WeightedCut is a master column with its value.
type WeightedCut struct {
	Cut
	Weight float64
}

// PricesOf sums, for each node, the weights of the cuts that hold it.
func (p *Problem) PricesOf(cuts []WeightedCut) [][]Price {
	byScenario := make([][]WeightedCut, len(p.Scenarios))
	for _, cut := range cuts {
		if cut.Weight > 0 {
			byScenario[cut.Scenario] = append(byScenario[cut.Scenario], cut)
		}
	}
	prices := make([][]Price, len(p.Scenarios))
	dense := make([]float64, p.Nodes)
	for k, cuts := range byScenario {
		if len(cuts) == 0 {
			continue
		}
		clear(dense)
		for _, cut := range cuts {
			for _, v := range cut.Nodes {
				dense[v] += cut.Weight
			}
		}
		prices[k] = Sparse(dense)
	}
	return prices
}

// Sparse lists the positive prices of a vector by node.
func Sparse(dense []float64) []Price {
	var prices []Price
	for v, price := range dense {
		if price > 0 {
			prices = append(prices, Price{int32(v), price})
		}
	}
	return prices
}
