package problem

import (
	"math"

	"netsynth/network"
)

// scaledDemand is the size given to the largest total demand. It is well above 1 so that HiGHS's
// absolute tolerances are small beside any one node's demand.
const scaledDemand = 1 << 10

// scale measures each investment by the capacity that it buys at best, which makes every arc's
// largest gain about 1, and centres the costs on 1.
func (p *Problem) scale() {
	if p.maxDemand > 0 {
		p.units.flow = PowerOfTwoNear(p.maxDemand) / scaledDemand
	}
	bestGain := make([]float64, p.Arcs())
	p.EachVariant(func(_ Case, j int, _, gain float64) {
		if gain > bestGain[j] {
			bestGain[j] = gain
		}
	})
	exponents, priced := 0, 0
	for j, gain := range bestGain {
		if gain == 0 { // investment buys nothing
			p.data.Limit[j], p.data.Cost[j], p.data.Gain[j] = 0, 0, 0
			continue
		}
		p.units.invest[j] = p.units.flow / PowerOfTwoNear(gain)
		if p.data.Cost[j] > 0 {
			exponents += math.Ilogb(p.data.Cost[j] * p.units.invest[j])
			priced++
		}
	}
	if dearest := p.DearestRunningCost(); priced == 0 && dearest > 0 {
		p.units.cost = PowerOfTwoNear(dearest*p.units.flow) / 64
	}
	if priced > 0 {
		p.units.cost = math.Ldexp(1, int(math.Floor(float64(exponents)/float64(priced))))
	}
	perFlow := 1 / p.units.flow
	for j, unit := range p.units.invest {
		p.data.Base[j] *= perFlow
		p.data.Gain[j] *= unit * perFlow
		p.data.Cost[j] *= unit / p.units.cost
		p.data.Limit[j] /= unit
		p.data.Floor[j] /= unit
	}
	for v := range p.data.Demand {
		p.data.Demand[v] *= perFlow
	}
	for k := range p.data.Scenarios {
		s := &p.data.Scenarios[k]
		for i := range s.Changes {
			c := &s.Changes[i]
			c.Base *= perFlow
			c.Gain *= p.units.invest[c.Index] * perFlow
		}
		for i := range s.Demands {
			s.Demands[i].Value *= perFlow
		}
		s.Total *= perFlow
	}
	p.data.Contingencies = p.mapOverrides(func(o network.Override) network.Override {
		return network.Override{Index: o.Index, Base: times(o.Base, perFlow), Gain: times(o.Gain, p.units.invest[o.Index]*perFlow)}
	})
	p.maxDemand *= perFlow
	p.leastDemand *= perFlow
}

// mapOverrides returns new contingencies, since the values of the old may be the instance's own.
func (p *Problem) mapOverrides(change func(network.Override) network.Override) [][]network.Override {
	contingencies := make([][]network.Override, len(p.data.Contingencies))
	for i, overrides := range p.data.Contingencies {
		for _, o := range overrides {
			contingencies[i] = append(contingencies[i], change(o))
		}
	}
	return contingencies
}

func times(value *float64, factor float64) *float64 {
	if value == nil {
		return nil
	}
	return new(*value * factor)
}

// PowerOfTwoNear returns the largest that is not above a positive number. Scaling by it loses nothing.
func PowerOfTwoNear(v float64) float64 { return math.Ldexp(1, math.Ilogb(v)) }
