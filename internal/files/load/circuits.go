package load

import (
	"slices"
	"strconv"

	"netsynth/network"
)

// mostCircuits keeps a slip of the finger from claiming all memory.
const mostCircuits = 100

// splitIntoCircuits leaves each arc that has a module with just its base, and puts beside it some candidates of one module each.
func splitIntoCircuits(in *network.Instance, circuits int) {
	whole := withNegativeBase(in)
	var arcs []network.Arc
	place := make([]int, len(in.Arcs)+1) // of each arc; its candidates come before the next
	split := make([]bool, len(in.Arcs))
	for j, a := range in.Arcs {
		split[j], arcs = a.Module > 0 && !whole[j], append(arcs, a)
		if split[j] {
			arcs[place[j]].Gain = 0
		}
		for k := 1; split[j] && k <= circuits && float64(k) <= a.MostModules(); k++ {
			candidate := a
			candidate.ID, candidate.Base, candidate.Limit = a.ID+"#"+strconv.Itoa(k), 0, a.Module
			arcs = append(arcs, candidate)
		}
		place[j+1] = len(arcs)
	}
	in.Arcs, in.Scenarios, in.Contingencies = arcs, slices.Clone(in.Scenarios), slices.Clone(in.Contingencies)
	for k := range in.Scenarios {
		s := &in.Scenarios[k]
		var changes []network.Change
		for _, c := range s.Arcs {
			changes = append(changes, network.Change{Index: place[c.Index], Base: c.Base, Gain: c.Gain})
			if split[c.Index] {
				changes[len(changes)-1].Gain = 0
			}
			for at := place[c.Index] + 1; at < place[c.Index+1]; at++ {
				changes = append(changes, network.Change{Index: at, Gain: c.Gain})
			}
		}
		var costs []network.FlowCost
		for _, c := range s.ArcFlowCosts {
			for at := place[c.Index]; at < place[c.Index+1]; at++ {
				costs = append(costs, network.FlowCost{Index: at, Value: c.Value})
			}
		}
		s.Arcs, s.ArcFlowCosts = changes, costs
	}
	for i := range in.Contingencies {
		overrides := slices.Clone(in.Contingencies[i].Arcs)
		for at, o := range overrides {
			overrides[at].Index = place[o.Index]
			if split[o.Index] && o.Gain != nil {
				overrides[at].Gain = new(0.0)
			}
		}
		in.Contingencies[i].Arcs = overrides
	}
}

// withNegativeBase marks the arcs that have one in any case. Only their own investment can lift it.
func withNegativeBase(in *network.Instance) []bool {
	negative := make([]bool, len(in.Arcs))
	for j := range in.Arcs {
		negative[j] = in.Arcs[j].Base < 0
	}
	for _, s := range in.Scenarios {
		for _, c := range s.Arcs {
			negative[c.Index] = negative[c.Index] || c.Base < 0
		}
	}
	for _, c := range in.Contingencies {
		for _, o := range c.Arcs {
			negative[o.Index] = negative[o.Index] || (o.Base != nil && *o.Base < 0)
		}
	}
	return negative
}
