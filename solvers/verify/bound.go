package verify

import (
	"context"
	"math"

	"netsynth/network"
)

// lowerBound evaluates the Lagrangian function at the prices, exactly, and rounds the result down. By weak
// duality no plan costs less, whatever the prices are. The given plan must serve every case; its cost is without the constant.
func (m *model) lowerBound(ctx context.Context, prices map[string]map[string]float64, plan []float64, cost float64) (float64, error) {
	f, err := m.lagrangianAt(ctx, prices, plan)
	if err != nil {
		return 0, err
	}
	least, most := m.investmentRanges()
	highest := math.Inf(1)
	if m.running { // a plan that spends more on one link is dearer than the given one
		highest = cost
		for j, l := range m.links {
			if l.Cost > 0 {
				most[j] = max(least[j], min(most[j], cost/l.Cost*(1+leeway)))
			}
		}
	}
	return min(highest, max(0, f.minimum(m, 1, least, most), f.minimum(m, f.safeScale(m), least, most))), nil
}

// safeScale is a factor on all prices after which no unlimited link earns more than it costs. That
// often gives a better bound than charging such a link at its cap.
func (f *lagrangian) safeScale(m *model) float64 {
	scale := 1.0
	for j, l := range m.links {
		if earned := f.earned[j].rounded() * (1 + leeway); math.IsInf(l.Limit, 1) && l.Cost > 0 && earned > l.Cost {
			scale = min(scale, l.Cost/earned)
		}
	}
	return scale
}

// minimum is over all plans within the ranges, with the prices multiplied by the scale.
func (f *lagrangian) minimum(m *model, scale float64, least, most []float64) float64 {
	total := f.value.wide()
	total.Mul(total, wide(scale))
	for j, l := range m.links {
		if least[j] == 0 && f.earned[j].rounded()*(1+leeway) <= l.Cost {
			continue // its best investment is none
		}
		net := f.earned[j].wide()
		net.Mul(net, wide(-scale))
		net.Add(net, wide(l.Cost))
		best := least[j]
		if net.Sign() < 0 {
			best = most[j]
		}
		total.Add(total, net.Mul(net, wide(best)))
	}
	return roundedDown(total)
}

// investmentRanges returns finite ranges that hold some optimal plan. A link needs enough to lift its
// negative bases to zero, and never more capacity than a scenario's whole demand.
func (m *model) investmentRanges() (least, most []float64) {
	least, most = make([]float64, len(m.links)), make([]float64, len(m.links))
	m.eachVariant(func(c network.Change, demand float64) {
		if c.Gain == 0 {
			return
		}
		j := c.Index
		least[j] = max(least[j], -c.Base/c.Gain*(1-leeway))
		most[j] = max(most[j], (demand*(1+leeway)-c.Base)/c.Gain*(1+leeway))
	})
	for j, l := range m.links {
		least[j], most[j] = min(least[j], l.Limit), min(most[j], l.Limit)
	}
	return least, most
}
