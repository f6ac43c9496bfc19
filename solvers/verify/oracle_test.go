package verify

import (
	"math"
	"math/big"
	"slices"

	"netsynth/network"
)

// An oracle judges tiny instances from the definitions: in rational numbers, over every node set.
type oracle struct {
	links     []link   // nominal, with the source as node −1
	scenarios [][]link // as they stand in each
	demands   [][]*big.Rat
}

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func sum(a, b *big.Rat) *big.Rat     { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat   { return new(big.Rat).Sub(a, b) }
func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func larger(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// newOracle takes an instance whose only producer is its first node.
func newOracle(in *network.Instance) *oracle {
	o := &oracle{}
	for _, a := range in.Arcs {
		o.links = append(o.links, link{int32(a.From), int32(a.To), a.Undirected, a.Capacity})
	}
	o.links = append(o.links, link{-1, 0, false, *in.Nodes[0].Supply})
	for _, s := range in.Scenarios {
		links := append([]link(nil), o.links...)
		for _, c := range s.Arcs {
			links[c.Index].Base, links[c.Index].Gain = c.Base, c.Gain
		}
		var demands []*big.Rat
		for _, v := range in.Nodes {
			demands = append(demands, rat(v.Demand))
		}
		for _, d := range s.Demand {
			demands[d.Node] = rat(d.Value)
		}
		o.scenarios, o.demands = append(o.scenarios, links), append(o.demands, demands)
	}
	return o
}

// short reports whether less than a share of a set's demand can enter it. The set is a bit mask.
func (o *oracle) short(k, set int, plan []float64, share float64) bool {
	holds := func(v int32) bool { return v >= 0 && set>>v&1 == 1 }
	missing := rat(0)
	for v, demand := range o.demands[k] {
		if holds(int32(v)) {
			missing = sum(missing, product(demand, minus(rat(1), rat(share))))
		}
	}
	for j, l := range o.scenarios[k] {
		switch {
		case holds(l.from) == holds(l.to) || (holds(l.from) && !l.undirected):
		case l.Gain == 0:
			missing = minus(missing, larger(rat(0), rat(l.Base)))
		case math.IsInf(plan[j], 1):
			return false
		default:
			missing = minus(missing, larger(rat(0), sum(rat(l.Base), product(rat(l.Gain), rat(plan[j])))))
		}
	}
	return missing.Sign() > 0
}

// serves is Hall's condition: a flow gives each consumer all but a share exactly when no set is short.
func (o *oracle) serves(plan []float64, share float64) bool {
	for k := range o.scenarios {
		for set := range 1 << len(o.demands[k]) {
			if o.short(k, set, plan, share) {
				return false
			}
		}
	}
	return true
}

// bound is the Lagrangian function at the prices times a scale, each investment capped at what
// carries all demand. Prices are by scenario and node.
func (o *oracle) bound(prices [][]float64, scale float64) *big.Rat {
	total := rat(0)
	price := func(k int, v int32) *big.Rat {
		if v < 0 {
			return rat(0)
		}
		return product(rat(prices[k][v]), rat(scale))
	}
	all := make([]*big.Rat, len(o.scenarios))
	for k, demands := range o.demands {
		all[k] = rat(0)
		for v, demand := range demands {
			total, all[k] = sum(total, product(price(k, int32(v)), demand)), sum(all[k], demand)
		}
	}
	for j, nominal := range o.links {
		net, least, most := rat(nominal.Cost), rat(0), rat(0)
		for k, links := range o.scenarios {
			l := links[j]
			rise := minus(price(k, l.to), price(k, l.from))
			if l.undirected {
				rise.Abs(rise)
			}
			rise = larger(rise, rat(0))
			total, net = minus(total, product(rise, rat(l.Base))), minus(net, product(rise, rat(l.Gain)))
			if l.Gain > 0 {
				least = larger(least, new(big.Rat).Quo(rat(-l.Base), rat(l.Gain)))
				most = larger(most, new(big.Rat).Quo(minus(all[k], rat(l.Base)), rat(l.Gain)))
			}
		}
		best := least
		if net.Sign() < 0 {
			best = most
		}
		if !math.IsInf(nominal.Limit, 1) && best.Cmp(rat(nominal.Limit)) > 0 {
			best = rat(nominal.Limit)
		}
		total = sum(total, product(net, best))
	}
	return total
}

// shortfall is what the plan leaves the prices' level sets short of, at those prices.
func (o *oracle) shortfall(prices [][]float64, plan []float64) *big.Rat {
	total := rat(0)
	for k, byNode := range prices {
		levels := slices.Compact(slices.Sorted(slices.Values(append([]float64{0}, byNode...))))
		for i, level := range levels[1:] {
			holds, missing := func(v int32) bool { return v >= 0 && byNode[v] >= level }, rat(0)
			for v, demand := range o.demands[k] {
				if holds(int32(v)) {
					missing = sum(missing, demand)
				}
			}
			for j, l := range o.scenarios[k] {
				if holds(l.from) != holds(l.to) && (holds(l.to) || l.undirected) {
					missing = minus(missing, sum(rat(l.Base), product(rat(l.Gain), rat(plan[j]))))
				}
			}
			total = sum(total, product(minus(rat(level), rat(levels[i])), larger(missing, rat(0))))
		}
	}
	return total
}
