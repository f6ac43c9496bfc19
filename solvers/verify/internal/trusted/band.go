package trusted

import (
	"math"
	"math/bits"
)

// A Band is a range of demands that one quantum suits. One covers twenty decades or so, and nearly every instance. Otherwise each
// band is served without the consumers outside it. That is enough, because a flow exists if every node set passes its cut, and some
// band holds a set's largest consumer and leaves out only others that together are under 1/overlap of it.
type Band struct {
	PerQuantum  float64 // a power of two
	least, most float64 // the demands that count
	ample       float64 // in quanta: a capacity that is more than all demand
}

const (
	// resolution is the least demand in quanta, so that rounding to quanta hardly adds to it.
	resolution = 1 << 36
	overlap    = 1 << 37
	// Margin is the share of each demand that covers 1/overlap and the rounding of each capacity and demand.
	Margin = 1e-11
)

// Bands are for the firm demand, or for all.
func (m *Model) Bands(all bool) (bands []Band) {
	totalBits := 125 - bits.Len(uint(len(m.Links))) // even all links' flows together fit in an Amount
	for most := math.Inf(1); most > 0; {
		total, largest := m.demandsUpTo(most, all)
		if total == 0 {
			break
		}
		b := Band{PerQuantum: math.Ldexp(1, totalBits-2-math.Ilogb(total)), most: most, ample: math.Ldexp(1, totalBits)}
		b.least = resolution / b.PerQuantum
		left, _ := m.demandsUpTo(b.least, all)
		most = left * overlap
		if most >= largest { // a next band would be no narrower, so this one rounds them up instead
			b.least, most = 0, 0
		}
		bands = append(bands, b)
	}
	if bands == nil {
		return []Band{{PerQuantum: 1}}
	}
	return bands
}

// Widened has all smaller consumers too, rounded up.
func (b Band) Widened() Band {
	b.least = 0
	return b
}

// demandsUpTo looks at the demands that are no larger than a bound. It returns the largest, and a total that no scenario's exceed.
func (m *Model) demandsUpTo(bound float64, all bool) (total, largest float64) {
	count := func(sum *float64, v int, demand float64) {
		if demand <= bound && (all || m.IsFirm(int32(v))) {
			*sum += demand
			largest = max(largest, demand)
		}
	}
	nominal := 0.0
	for v := range m.In.Nodes {
		count(&nominal, v, m.In.Nodes[v].Demand)
	}
	for _, s := range m.Scenarios {
		sum := nominal
		for _, d := range s.Demands {
			count(&sum, d.Node, d.Value)
		}
		total = max(total, sum)
	}
	return total, largest
}

// Demand is a share of one, rounded up.
func (b *Band) Demand(d, share float64) Amount {
	if d < b.least || d > b.most {
		return Amount{}
	}
	return Quanta(math.Ceil(d * share * b.PerQuantum))
}

// Capacity is rounded down.
func (b *Band) Capacity(c float64) Amount {
	return Quanta(math.Floor(max(0, min(c*b.PerQuantum, b.ample))))
}
