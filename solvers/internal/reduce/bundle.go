package reduce

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// leastBundle is the fewest parallel arcs that are solved apart. Under outages, each of a bundle's cuts has all its
// arcs but one, so a master would take cubic time. For a few arcs that is no matter, and its amounts are plainer.
const leastBundle = 32

// A bundle is parallel arcs that must carry a flow, perhaps with any one of them lost.
type bundle struct {
	strands []strand // cheapest first
	flow    float64
	outage  bool
}

// A strand's capacity can be raised from least to most, at a rate. Neither is above the flow.
type strand struct {
	arc               int32
	least, most, rate float64
}

func newBundle(p *problem.Problem, arcs []int32, flow float64) *bundle {
	d := p.Data()
	b := &bundle{flow: flow, outage: p.Outages() > 0}
	for _, j := range arcs {
		s := strand{arc: j, least: max(0, min(math.FMA(d.Gain[j], d.Floor[j], d.Base[j]), flow))}
		s.most = s.least
		if d.Gain[j] > 0 {
			s.most, s.rate = max(s.least, min(math.FMA(d.Gain[j], d.Limit[j], d.Base[j]), flow)), d.Cost[j]/d.Gain[j]
		}
		b.strands = append(b.strands, s)
	}
	slices.SortStableFunc(b.strands, func(s, t strand) int { return cmp.Compare(s.rate, t.rate) })
	return b
}

// solvesAlone is false for a bundle of which some case might be left out, or have no plan.
func solvesAlone(p *problem.Problem, arcs []int32) bool {
	if len(arcs) < leastBundle || p.Outages() > 1 {
		return false
	}
	b := newBundle(p, arcs, p.MaxDemand())
	_, high := b.levels()
	return !math.IsInf(b.fill(high, nil), 1)
}

// levels returns the range of the largest capacity of any strand. To raise just one above the rest is no use,
// since that one may be lost.
func (b *bundle) levels() (low, high float64) {
	if !b.outage {
		return b.flow, b.flow
	}
	largest := 0.0
	for _, s := range b.strands {
		low = max(low, s.least)
		high, largest = max(high, min(largest, s.most)), max(largest, s.most)
	}
	return low, max(low, high)
}

// fill buys the cheapest capacity, with no strand above a level, that leaves the flow after the loss of that much.
// It returns the cost, which is convex in the level, or +Inf. Buy may be nil.
func (b *bundle) fill(level float64, buy func(s strand, capacity float64)) (cost float64) {
	var missing problem.Sum
	missing.Add(b.flow)
	if b.outage {
		missing.Add(level)
	}
	for _, s := range b.strands {
		missing.Add(-s.least)
	}
	zero := tolerance.FlowRounding * b.flow
	for _, s := range b.strands {
		if bought := min(missing.Value(), min(s.most, level)-s.least); missing.Value() > zero && bought > 0 {
			missing.Add(-bought)
			cost += s.rate * bought
			if buy != nil {
				buy(s, bought)
			}
		}
	}
	if missing.Value() > zero {
		return math.Inf(1)
	}
	return cost
}

// value is the dual of fill: the best bound from weights on the outages that add up to a price. It is concave in that.
// An arc earns the price less its own outage's weight. So weight goes first where it spares a wide arc from earning
// more than it costs, and the rest to the largest base. The strands must be widest first. Weigh may be nil.
func (b *bundle) value(price float64, weigh func(s strand, weight float64)) float64 {
	largest := 0
	for i, s := range b.strands {
		if s.least > b.strands[largest].least {
			largest = i
		}
	}
	var value problem.Sum
	value.AddProduct(price, b.flow)
	count := func(s strand, weight float64) {
		value.AddProduct(weight-price, s.least)
		value.AddProduct(-max(0, price-weight-s.rate), s.most-s.least)
		if weigh != nil {
			weigh(s, weight)
		}
	}
	left, own := price, 0.0
	if !b.outage {
		left = 0
	}
	for i, s := range b.strands {
		weight := 0.0
		if s.most > b.strands[largest].least {
			weight = min(left, max(0, price-s.rate))
		}
		left -= weight
		if i == largest {
			own = weight
		} else {
			count(s, weight)
		}
	}
	count(b.strands[largest], own+left)
	return value.Value()
}

// minimum returns the right end of a narrow interval around where a convex function is least. It may be +Inf on the left.
func minimum(f func(float64) float64, low, high float64) float64 {
	const steps = 160 // each leaves two thirds
	for i := 0; i < steps && high-low > 0x1p-52*high; i++ {
		left, right := low+(high-low)/3, high-(high-low)/3
		if first := f(left); first <= f(right) && !math.IsInf(first, 1) {
			high = right
		} else {
			low = left
		}
	}
	return high
}

// solveBundle raises the floors of a leaf's parallel arcs, and notes the cuts that prove them.
func (c *core) solveBundle(leaf int32, load load) {
	b := newBundle(c.p, c.leaves[leaf].feeders, load.flow)
	low, high := b.levels()
	if b.fill(low, nil) == 0 {
		high = low
	}
	cost := b.fill(minimum(func(level float64) float64 { return b.fill(level, nil) }, low, high), func(s strand, capacity float64) {
		c.left.Floor[s.arc] = min(c.left.Floor[s.arc]+capacity/c.left.Gain[s.arc], c.left.Limit[s.arc])
	})
	if cost == 0 {
		return
	}
	dearest := b.strands[len(b.strands)-1].rate
	slices.SortStableFunc(b.strands, func(s, t strand) int { return cmp.Compare(t.most, s.most) })
	price := minimum(func(price float64) float64 { return -b.value(price, nil) }, 0, 2*dearest)
	c.bundled = true
	c.slack += max(0, cost-b.value(price, func(s strand, weight float64) {
		c.cuts = append(c.cuts, leafCut{problem.Outage(load.scenario, []int32{s.arc}), leaf, weight})
	}))
	if !b.outage {
		c.cuts = append(c.cuts, leafCut{problem.Case{Scenario: load.scenario}, leaf, price})
	}
}
