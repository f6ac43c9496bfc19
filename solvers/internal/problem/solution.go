package problem

import (
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// Solution puts an answer in the instance's ids and units. The status follows from what the prices
// prove, not from what the solver believes.
func (p *Problem) Solution(a *Answer) *network.Solution {
	s := &network.Solution{Format: network.SolutionFormat, Status: network.Stopped, Stats: a.Stats}
	if a.Bottleneck != nil {
		s.Status, s.Bottleneck = network.Infeasible, p.bottleneck(a.Bottleneck)
	}
	if a.Plan == nil {
		return s
	}
	cost := p.Cost(a)
	s.Invest, s.Cost, s.LowerBound = p.RealPlan(a.Plan), p.RealCost(cost), p.RealCost(min(cost, p.Bound(a)))
	s.RoundedOff, s.RunningCost, s.Certificate = a.shaved*p.costUnit, a.Running*p.costUnit, a.Certificate
	if a.Claimed {
		s.ClaimedBound = new(p.RealCost(min(cost, a.WholeBound)))
	}
	s.Constant, s.Status = p.constant, network.Feasible
	if s.Gap() <= tolerance.Optimality && !a.Claimed {
		s.Status = network.Optimal
	}
	s.Prices = map[string]map[string]float64{}
	for _, c := range a.Prices {
		if len(c.Prices) == 0 {
			continue
		}
		byNode := make(map[string]float64, len(c.Prices))
		for _, price := range c.Prices {
			byNode[p.NodeID(price.Node)] = price.Value * (p.costUnit / p.flowUnit)
		}
		s.Prices[p.CaseID(c.Case)] = byNode
	}
	s.LeftOut = p.RealLeftOut()
	return s
}

// RealPlan puts a plan in the instance's ids and units.
func (p *Problem) RealPlan(plan []float64) network.Plan {
	invest := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for j, x := range plan {
		if id, supply := p.ArcID(j); x > 0 && supply {
			invest.Supply[id] = x * p.investUnit[j]
		} else if x > 0 {
			invest.Arcs[id] = x * p.investUnit[j]
		}
	}
	return invest
}

// ArcID returns the id of an arc, or of the producer that it stands for.
func (p *Problem) ArcID(j int) (id string, supply bool) {
	if j < len(p.instance.Arcs) {
		return p.instance.Arcs[j].ID, false
	}
	return p.NodeID(p.head[j]), true
}

// CaseID returns the id of a case.
func (p *Problem) CaseID(c Case) string {
	if p.origin != nil {
		c.Scenario = p.origin[c.Scenario]
	}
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

func (p *Problem) bottleneck(b *Bottleneck) *network.Bottleneck {
	named := &network.Bottleneck{Scenario: p.CaseID(b.Case)}
	if len(b.Nodes) > 0 {
		named.Nodes = p.NodeIDs(b.Nodes)
	} else if id, supply := p.ArcID(b.Arc); supply {
		named.Supply = id
	} else {
		named.Arc = id
	}
	return named
}
