package verify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"netsynth/network"
)

// Any prices give a bound, so those outside this range are moved into it, or to zero. Within it,
// products with an instance's numbers are exact.
const (
	smallestPrice = 1e-195
	largestPrice  = 1e195
)

// A lagrangian is value + Σ (cost_j − earned_j)·x_j, held exactly.
type lagrangian struct {
	value  exactSum
	earned []exactSum // by link, for one unit of investment
}

// lowerBound evaluates the Lagrangian function at the prices, exactly, and rounds the result down.
// By weak duality no plan invests less, whatever the prices are.
func (m *model) lowerBound(ctx context.Context, prices map[string]map[string]float64) (float64, error) {
	f, err := m.lagrangianAt(ctx, prices)
	if err != nil {
		return 0, err
	}
	least, most := m.investmentRanges()
	return max(0, f.minimum(m, 1, least, most), f.minimum(m, f.safeScale(m), least, most)), nil
}

func (m *model) lagrangianAt(ctx context.Context, prices map[string]map[string]float64) (*lagrangian, error) {
	f := &lagrangian{earned: make([]exactSum, len(m.links))}
	s, price := m.newState(), make([]float64, m.source+1)
	var priced []int32
	for _, id := range slices.Sorted(maps.Keys(prices)) { // which keeps a scenario's cases together
		c, err := m.findCase(id)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		if len(prices[id]) > 0 && m.isLeftOut(c) {
			return nil, fmt.Errorf("prices are given for the case %q, which is left out", id)
		}
		s.enterCase(c)
		priced = priced[:0]
		for node, p := range prices[id] {
			v, known := m.nodeByID[node]
			if !known || !atMost(0, p) {
				return nil, fmt.Errorf("scenario %q: the price %g at node %q is negative, or the node is unknown", id, p, node)
			}
			if p >= smallestPrice {
				price[v] = min(p, largestPrice)
				priced = append(priced, int32(v))
			}
		}
		f.add(s, price, priced)
		for _, v := range priced {
			price[v] = 0
		}
	}
	return f, nil
}

// add takes in one scenario's prices. A price can rise only along a link into a priced node.
func (f *lagrangian) add(s *state, price []float64, priced []int32) {
	for _, v := range priced {
		f.value.addProduct(price[v], s.demand[v])
		for e := s.first[v]; e < s.first[v+1]; e++ {
			high, low := price[v], price[s.sides[e].other]
			if high <= low || !s.feeds(e) {
				continue
			}
			j := s.linkOf[e]
			f.value.addProduct(-high, s.base[j])
			f.value.addProduct(low, s.base[j])
			f.earned[j].addProduct(high, s.gain[j])
			f.earned[j].addProduct(-low, s.gain[j])
		}
	}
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
