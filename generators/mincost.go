package generators

import (
	"fmt"
	"math"
	"slices"

	"netsynth/internal/limits"
	"netsynth/network"
)

// The shape of the NETGEN-8 family (Király and Kovács, 2012).
const (
	netgenDegree     = 8
	supplyPerSource  = 1000
	dearestArc       = 10_000
	widestNetgenArc  = 1000
	sinksOfEachChain = 3
)

// GenerateMinCost builds a minimum-cost flow problem in the manner of NETGEN (Klingman, Napier and Stutz,
// 1974), with √nodes sources and as many sinks. Degree is the number of arcs for each node; zero takes 8.
//
// Each source has a chain of nodes that ends at a few sinks, and can carry its supply at the highest cost.
// That makes the problem feasible. All other arcs are random.
func GenerateMinCost(nodes, degree int, seed uint64) (*network.Instance, error) {
	if degree == 0 {
		degree = netgenDegree
	}
	if nodes < 12 || nodes > limits.Nodes || degree < 2 || degree > nodes {
		return nil, fmt.Errorf("a min-cost network needs from 12 to %d nodes, and a degree from 2 to that", limits.Nodes)
	}
	if err := limits.Count("arcs", nodes*degree, limits.Arcs); err != nil {
		return nil, err
	}
	d, ends := &draft{random: newRandom(seed)}, side(nodes)
	d.addNodes(nodes)
	add := func(from, to, cost, capacity int) {
		d.Arcs = append(d.Arcs, network.Arc{From: from, To: to, Capacity: network.Capacity{Gain: 1, Cost: float64(cost), Limit: float64(capacity)}})
	}
	transit := d.permutation(nodes - 2*ends)
	for source := range ends {
		supply, last := 1+d.below(2*supplyPerSource), source
		d.Nodes[source].Supply = &network.Capacity{Base: float64(supply), Cost: 1, Limit: math.Inf(1)}
		for i := source; i < len(transit); i += ends {
			add(last, ends+transit[i], dearestArc, supply)
			last = ends + transit[i]
		}
		for left, shares := supply, sinksOfEachChain; shares > 0; shares-- {
			sink, share := nodes-1-d.below(ends), left/shares
			add(last, sink, dearestArc, supply)
			d.Nodes[sink].Demand += float64(share)
			left -= share
		}
	}
	for len(d.Arcs) < nodes*degree {
		if from, to := d.below(nodes-ends), ends+d.below(nodes-ends); from != to {
			add(from, to, 1+d.below(dearestArc), 1+d.below(widestNetgenArc))
		}
	}
	slices.SortStableFunc(d.Arcs, func(a, b network.Arc) int { return a.From - b.From })
	for j := range d.Arcs {
		d.Arcs[j].ID = fmt.Sprint("a", j+1)
	}
	d.Name, d.Scenarios = fmt.Sprintf("netgen-%d-%d", nodes, degree), network.Nominal()
	return &d.Instance, nil
}
