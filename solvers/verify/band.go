package verify

import (
	"math"
	"math/bits"
)

// A band is a range of demands that one quantum suits. One band covers twenty decades or so, and
// nearly every instance. Otherwise each band is served without the consumers outside it, which
// docs/method.md shows to be enough.
type band struct {
	least, most float64 // the demands that count
	perQuantum  float64 // a power of two
	ample       float64 // in quanta: a capacity that is more than all demand
}

const (
	// The least demand is 2^resolutionBits quanta, so that rounding to quanta hardly adds to it.
	resolutionBits = 36
	// overlap is how many times larger than all that a band leaves out below it the next band reaches.
	overlap = 1 << 37
	// margin is added to the share of each demand that is asked for. It covers 1/overlap, and the
	// rounding of each capacity and demand.
	margin = 1e-11
)

func (m *model) bands() []band {
	// Even all links' flows together must fit in an amount.
	totalBits := 125 - bits.Len(uint(len(m.links)))
	var bands []band
	for most := math.Inf(1); most > 0; {
		total, largest := m.demandsUpTo(most)
		if total == 0 {
			break
		}
		b := band{most: most, perQuantum: math.Ldexp(1, totalBits-2-math.Ilogb(total)), ample: math.Ldexp(1, totalBits)}
		b.least = (1 << resolutionBits) / b.perQuantum
		left, _ := m.demandsUpTo(b.least)
		most = left * overlap
		if most >= largest { // a next band would be no narrower, so this one rounds them up instead
			b.least, most = 0, 0
		}
		bands = append(bands, b)
	}
	return bands
}

// demandsUpTo looks at the demands that are no larger than a bound. It returns the largest, and a
// total that those of no scenario exceed.
func (m *model) demandsUpTo(bound float64) (total, largest float64) {
	count := func(sum *float64, demand float64) {
		if demand <= bound {
			*sum += demand
			largest = max(largest, demand)
		}
	}
	nominal := 0.0
	for i := range m.in.Nodes {
		count(&nominal, m.in.Nodes[i].Demand)
	}
	for _, s := range m.scenarios {
		sum := nominal
		for _, d := range s.demands {
			count(&sum, d.Value)
		}
		total = max(total, sum)
	}
	return total, largest
}

// demand is rounded up.
func (b *band) demand(d, share float64) amount {
	if d < b.least || d > b.most {
		return amount{}
	}
	return whole(math.Ceil(d * share * b.perQuantum))
}

// capacity is rounded down.
func (b *band) capacity(c float64) amount {
	return whole(math.Floor(max(0, min(c*b.perQuantum, b.ample))))
}
