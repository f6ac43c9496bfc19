package problem

import (
	"math"
	"slices"

	"netsynth/network"
)

// nominal stands for any of the scenarios that leave an arc as it is.
const nominal = -1

// EachVariant calls visit with every base and gain that an arc has in some case, outages aside.
// Nominal values that every scenario replaces are left out.
func (p *Problem) EachVariant(visit func(c Case, j int, base, gain float64)) {
	type numbered struct {
		network.Override
		contingency int
	}
	overrides := map[int][]numbered{}
	for i, contingency := range p.data.Contingencies {
		for _, o := range contingency {
			overrides[o.Index] = append(overrides[o.Index], numbered{o, i + 1})
		}
	}
	withOverrides := func(k, j int, base, gain float64) {
		visit(Case{Scenario: k}, j, base, gain)
		for _, o := range overrides[j] {
			c := o.Over(base, gain)
			visit(Case{Scenario: k, Contingency: o.contingency}, j, c.Base, c.Gain)
		}
	}
	changed := make([]int, p.Arcs())
	for k := range p.data.Scenarios {
		for _, c := range p.data.Scenarios[k].Changes {
			changed[c.Index]++
			withOverrides(k, c.Index, c.Base, c.Gain)
		}
	}
	for j, count := range changed {
		if count < len(p.data.Scenarios) {
			withOverrides(nominal, j, p.data.Base[j], p.data.Gain[j])
		}
	}
}

// findEnough gives each arc the investment beyond which more can never help, and drops limits
// above that: a bound of 1e18 only upsets an interior-point method.
func (p *Problem) findEnough() {
	p.data.Enough = slices.Clone(p.data.Floor)
	p.EachVariant(func(_ Case, j int, base, gain float64) {
		if missing := 2*p.maxDemand - base; gain > 0 && missing > p.data.Enough[j]*gain {
			p.data.Enough[j] = missing / gain
		}
	})
	for j, limit := range p.data.Limit {
		if limit > 2*p.data.Enough[j] {
			p.data.Limit[j] = math.Inf(1)
		}
	}
}

// Useful is the largest investment in an arc that is allowed and can help.
func (p *Problem) Useful(j int) float64 { return min(p.data.Enough[j], p.data.Limit[j]) }
