package problem

import (
	"slices"

	"netsynth/network"
)

// RealPlan puts a plan in the instance's ids and units.
func (p *Problem) RealPlan(plan []float64) network.Plan {
	invest := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for j, x := range plan {
		if id, supply := p.ArcID(j); x > 0 && supply {
			invest.Supply[id] = x * p.units.invest[j]
		} else if x > 0 {
			invest.Arcs[id] = x * p.units.invest[j]
		}
	}
	return invest
}

// ArcID returns the id of an arc, or of the producer that it stands for.
func (p *Problem) ArcID(j int) (id string, supply bool) {
	if j < len(p.instance.Arcs) {
		return p.instance.Arcs[j].ID, false
	}
	return p.NodeID(p.data.Head[j]), true
}

// CaseID returns the id of a case.
func (p *Problem) CaseID(c Case) string {
	c.Scenario = p.data.Scenarios[c.Scenario].Index
	return p.instance.CaseID(c.Public())
}

// Link names an arc, or the producer that it stands for.
func (p *Problem) Link(j int) network.Link {
	id, supply := p.ArcID(j)
	if supply {
		return network.Link{Supply: id}
	}
	return network.Link{Arc: id}
}

// NodeID returns the id of any node but the source.
func (p *Problem) NodeID(v int32) string { return p.instance.Nodes[v-1].ID }

// NodeIDs returns the ids of nodes, in the instance's order.
func (p *Problem) NodeIDs(nodes []int32) []string {
	ids := make([]string, len(nodes))
	for i, v := range slices.Sorted(slices.Values(nodes)) {
		ids[i] = p.NodeID(v)
	}
	return ids
}
