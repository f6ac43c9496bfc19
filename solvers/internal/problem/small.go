package problem

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// SmallConsumers returns the problem with only those consumers that rounding could lose, in the
// same units, or nil if there are none. A plan must serve it too, and its own totals are small.
func (p *Problem) SmallConsumers() *Problem {
	return p.consumersBetween(0, tolerance.SmallConsumer*p.maxDemand)
}

// WithTinyConsumersOnly returns the instance with only the firm demands that are lost in the tolerance of a cut on the others, or nil
// if there are none.
func (p *Problem) WithTinyConsumersOnly() *network.Instance {
	firm := p.Firm()
	most := 1e3 * tolerance.CutViolation * firm.maxDemand
	if firm.leastDemand > most {
		return nil
	}
	tiny := func(demand float64) float64 {
		if demand > most*p.flowUnit {
			return 0
		}
		return demand
	}
	in := *p.instance
	in.Nodes, in.Scenarios = slices.Clone(in.Nodes), slices.Clone(in.Scenarios)
	for v := range in.Nodes {
		in.Nodes[v].Demand = tiny(in.Nodes[v].Demand)
	}
	for k := range in.Scenarios {
		demands := slices.Clone(in.Scenarios[k].Demand)
		for i := range demands {
			demands[i].Value = tiny(demands[i].Value)
		}
		in.Scenarios[k].Demand = demands
	}
	return &in
}

// LargeConsumers returns the problem with only the demands above a share of the largest total, or nil
// if that is all or none of them.
func (p *Problem) LargeConsumers(share float64) *Problem {
	if p.leastDemand > share*p.maxDemand {
		return nil
	}
	return p.consumersBetween(share*p.maxDemand, math.Inf(1))
}

// HasDemandBetween reports whether any demand is above one share of the largest total, and up to another.
func (p *Problem) HasDemandBetween(low, high float64) bool {
	return p.consumersBetween(low*p.maxDemand, high*p.maxDemand) != nil
}

func (p *Problem) consumersBetween(above, most float64) *Problem {
	if p.leastDemand > most {
		return nil
	}
	keep := func(demand float64) float64 {
		if demand <= above || demand > most {
			return 0
		}
		return demand
	}
	part := *p
	part.demand = make([]float64, p.nodes)
	for v, demand := range p.demand {
		part.demand[v] = keep(demand)
	}
	part.scenarios = make([]Scenario, len(p.scenarios))
	for k, s := range p.scenarios {
		part.scenarios[k].Changes = s.Changes
		for _, d := range s.Demands {
			d.Value = keep(d.Value)
			if d.Value != part.demand[d.Node] {
				part.scenarios[k].Demands = append(part.scenarios[k].Demands, d)
			}
		}
	}
	part.sumDemands()
	if part.maxDemand == 0 {
		return nil
	}
	return &part
}
