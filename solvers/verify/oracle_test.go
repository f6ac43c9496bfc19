package verify

import (
	"math"
	"math/big"

	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

type link = trusted.Link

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
		o.links = append(o.links, link{From: int32(a.From), To: int32(a.To), Undirected: a.Undirected, Capacity: a.Capacity})
	}
	o.links = append(o.links, link{From: -1, Capacity: *in.Nodes[0].Supply})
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
		case holds(l.From) == holds(l.To) || (holds(l.From) && !l.Undirected):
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
