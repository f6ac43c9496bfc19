package problem

import (
	"math"
)

// smallShare is the share of all demand below which a consumer can be lost in the rounding of the
// others' flows. A larger one may go short by 1e-14 of all demand, which is ten times the least Dust.
const smallShare = 1e-7

// SmallConsumers returns the problem with only those consumers that rounding could lose, in the
// same units, or nil if there are none. A plan must serve it too, and its own totals are small.
func (p *Problem) SmallConsumers() *Problem { return p.consumersBetween(0, smallShare*p.MaxDemand) }

// LargeConsumers returns the problem with only the demands above a share of the largest total, or nil
// if that is all or none of them.
func (p *Problem) LargeConsumers(share float64) *Problem {
	if p.leastDemand > share*p.MaxDemand {
		return nil
	}
	return p.consumersBetween(share*p.MaxDemand, math.Inf(1))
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
	part.Demand = make([]float64, p.Nodes)
	for v, demand := range p.Demand {
		part.Demand[v] = keep(demand)
	}
	part.Scenarios = make([]Scenario, len(p.Scenarios))
	for k, s := range p.Scenarios {
		part.Scenarios[k].Changes = s.Changes
		for _, d := range s.Demands {
			d.Value = keep(d.Value)
			if d.Value != part.Demand[d.Node] {
				part.Scenarios[k].Demands = append(part.Scenarios[k].Demands, d)
			}
		}
	}
	part.sumDemands()
	if part.MaxDemand == 0 {
		return nil
	}
	return &part
}
