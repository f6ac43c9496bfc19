// Package relaxed goes from an instance with modules to its continuous relaxation, and from that plan back.
package relaxed

import (
	"math"
	"slices"

	"netsynth/network"
)

// Instance is a copy without modules. It keeps each limit at the last whole module, so that the same cases are left out.
func Instance(in *network.Instance) *network.Instance {
	relaxed := *in
	relaxed.Nodes, relaxed.Arcs = slices.Clone(in.Nodes), slices.Clone(in.Arcs)
	relax := func(c network.Capacity) *network.Capacity {
		c.Limit, c.Module = c.Most(), 0
		return &c
	}
	for j, a := range in.Arcs {
		relaxed.Arcs[j].Capacity = *relax(a.Capacity)
	}
	for i, v := range in.Nodes {
		if v.Supply != nil {
			relaxed.Nodes[i].Supply = relax(*v.Supply)
		}
	}
	return &relaxed
}

// RoundUp raises each investment of a plan to whole modules.
func RoundUp(in *network.Instance, plan network.Plan) network.Plan {
	whole := func(c *network.Capacity, amount float64) float64 {
		if c.Module == 0 {
			return amount
		}
		const rounding = 1e-9
		return c.Module * math.Ceil(max(0, amount/c.Module-rounding))
	}
	rounded := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for _, a := range in.Arcs {
		rounded.Arcs[a.ID] = whole(&a.Capacity, plan.Arcs[a.ID])
	}
	for _, v := range in.Nodes {
		if v.Supply != nil {
			rounded.Supply[v.ID] = whole(v.Supply, plan.Supply[v.ID])
		}
	}
	return rounded
}
