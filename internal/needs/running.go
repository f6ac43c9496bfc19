package needs

import (
	"maps"
	"math"

	"netsynth/network"
	"netsynth/solvers/verify"
)

func (s *search) findDearerScenarios(firm *flow) {
	for k := 0; k < len(s.in.Scenarios) && !s.done(); k++ {
		if s.in.CaseWeight(network.Case{Scenario: k}) > 0 {
			firm.enter(k)
			s.findDearer(k, firm)
		}
	}
}

// findDearer takes the scenario's bases and gains from a flow in it.
func (s *search) findDearer(k int, firm *flow) {
	alone := *s.in // so that each dispatch reads no other case
	alone.Scenarios, alone.Contingencies, alone.Outages = s.in.Scenarios[k:k+1], nil, 0
	id, costs := s.in.Scenarios[k].ID, s.flowCosts(k)
	whole, err := verify.FlowIn(&alone, s.plan, id)
	if err != nil {
		s.failed = true
		return
	}
	const rounding = 1e-9
	usual, margins := s.runningCost(costs, whole), s.newMargins(firm.ends, costs, whole)
	var unclear []int
	for j, open := range s.open {
		excess := math.Abs(whole.Amounts[j]) - max(0, firm.state[j].base+firm.state[j].gain*s.less[j])
		switch {
		case !open || excess <= 0 || s.done():
		case margins.leastRise(j, excess) > rounding*usual:
			s.settle(j, Need{Dearer, id})
		default:
			unclear = append(unclear, j)
		}
	}
	for i := 0; i < len(unclear) && !s.done(); i++ {
		reduced, err := verify.FlowIn(&alone, s.reduced(unclear[i]), id)
		s.failed = s.failed || err != nil
		if err == nil && s.runningCost(costs, reduced) > usual*(1+rounding) {
			s.settle(unclear[i], Need{Dearer, id})
		}
	}
}

func (s *search) reduced(j int) network.Plan {
	plan := network.Plan{Arcs: maps.Clone(s.plan.Arcs), Supply: maps.Clone(s.plan.Supply)}
	if l := s.links[j]; l.Supply {
		plan.Supply[l.ID] = s.less[j]
	} else {
		plan.Arcs[l.ID] = s.less[j]
	}
	return plan
}

// flowCosts returns a scenario's, by link.
func (s *search) flowCosts(k int) []float64 {
	scenario, costs := &s.in.Scenarios[k], make([]float64, len(s.links))
	for j, l := range s.links {
		costs[j] = l.FlowCost
	}
	for _, c := range scenario.ArcFlowCosts {
		costs[c.Index] = c.Value
	}
	for _, c := range scenario.SupplyFlowCosts {
		costs[s.linkOfNode[c.Index]] = c.Value
	}
	return costs
}

func (s *search) runningCost(costs []float64, f *verify.Flow) (total float64) {
	for j, cost := range costs {
		total += cost * math.Abs(f.Amounts[j])
	}
	for v, node := range s.in.Nodes {
		if node.UnservedCost != nil {
			total += *node.UnservedCost * f.Unserved[v]
		}
	}
	return total
}
