package problem

import (
	"math"
	"slices"

	"netsynth/network"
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

// A Zoom is what is left to decide for the small consumers once the large ones' investments are
// made, scaled afresh. A solver's absolute tolerances hide its prices in the whole problem.
type Zoom struct {
	*Problem
	whole     *Problem
	installed []float64
}

// Zoom keeps the demands up to a share of the largest total, and returns nil if there are none.
func (p *Problem) Zoom(share float64, plan []float64) *Zoom {
	q := p.consumersBetween(0, share*p.MaxDemand)
	if q == nil {
		return nil
	}
	z := &Zoom{Problem: q, whole: p, installed: slices.Clone(p.Floor)}
	q.Base, q.Gain, q.Cost, q.Limit = slices.Clone(p.Base), slices.Clone(p.Gain), slices.Clone(p.Cost), slices.Clone(p.Limit)
	gainIfUseful := func(base, gain float64) float64 { // so that only the costs that matter set the scale
		if base >= q.MaxDemand {
			return 0
		}
		return gain
	}
	for j, x := range plan {
		if x-p.Floor[j] > 2*q.MaxDemand { // gains are near 1, so this is for a large consumer
			z.installed[j] = x
		}
		q.Base[j] = max(0, math.FMA(p.Gain[j], z.installed[j], p.Base[j]))
		q.Gain[j] = gainIfUseful(q.Base[j], p.Gain[j])
		q.Limit[j] = max(0, p.Limit[j]-z.installed[j])
	}
	for k := range q.Scenarios {
		changes := make([]network.Change, len(q.Scenarios[k].Changes))
		for i, c := range q.Scenarios[k].Changes {
			c.Base = max(0, math.FMA(c.Gain, z.installed[c.Index], c.Base))
			c.Gain = gainIfUseful(c.Base, c.Gain)
			changes[i] = c
		}
		q.Scenarios[k].Changes = changes
	}
	q.Floor, q.investUnit = make([]float64, p.Arcs()), slices.Repeat([]float64{1}, p.Arcs())
	q.flowUnit, q.costUnit, q.constant = 1, 1, 0
	q.scale()
	q.findEnough()
	return z
}

// Widen adds an answer for the zoom to one for the whole. The plan may need completing.
func (z *Zoom) Widen(whole, part *Answer) *Answer {
	p := z.whole
	sum := &Answer{Plan: make([]float64, p.Arcs()), Prices: make([][]Price, len(p.Scenarios))}
	for j, x := range part.Plan {
		sum.Plan[j] = z.installed[j] + x*z.investUnit[j]
	}
	dense := make([]float64, p.Nodes)
	add := func(prices [][]Price, k int, unit float64) {
		if k >= len(prices) {
			return
		}
		for _, price := range prices[k] {
			dense[price.Node] += price.Value * unit
		}
	}
	for k := range sum.Prices {
		clear(dense)
		add(whole.Prices, k, 1)
		add(part.Prices, k, z.costUnit/z.flowUnit)
		sum.Prices[k] = Sparse(dense)
	}
	return sum
}
