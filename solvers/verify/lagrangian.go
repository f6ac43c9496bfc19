package verify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"netsynth/network"
)

// Any prices give a bound, so those outside this range are moved into it, or to zero. Within it,
// products with an instance's numbers are exact.
const (
	smallestPrice = 1e-183
	largestPrice  = 1e195
)

// A lagrangian is value + Σ (cost_j − earned_j)·x_j, held exactly.
//
// The level sets of a case's prices are cuts. One that the plan leaves short, within its allowance, counts only for
// what the plan gives it. Otherwise a huge price on a shortage that is only rounding would prove any cost.
type lagrangian struct {
	value  exactSum
	earned []exactSum // by link, for one unit of investment

	*state
	plan    []float64
	bundles *bundles

	// In the case at hand.
	weight   float64    // of its running costs, rounded down
	flowCost []float64  // by link; nil where flow is free
	costs    []float64  // room for that
	price    []float64  // by node
	level    []int32    // by node: the place of its price among the levels, if it has one
	levels   []float64  // falling, to 0
	steps    []exactSum // by level: what its set lacks under the plan, less what the set above does
}

func (m *model) lagrangianAt(ctx context.Context, prices map[string]map[string]float64, plan []float64) (*lagrangian, error) {
	f := &lagrangian{
		earned: make([]exactSum, len(m.links)), state: m.newState(), plan: plan,
		price: make([]float64, m.source+1), level: make([]int32, m.source+1),
	}
	f.bundles = f.findBundles()
	var priced []int32
	for _, id := range slices.Sorted(maps.Keys(prices)) { // which keeps a scenario's cases together
		c, err := m.findCase(id)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		if len(prices[id]) > 0 && m.isLeftOut(c) {
			return nil, fmt.Errorf("prices are given for the case %q, which is left out", id)
		}
		priced = priced[:0]
		for node, p := range prices[id] {
			v, known := m.nodeByID[node]
			if !known || !atMost(0, p) {
				return nil, fmt.Errorf("scenario %q: the price %g at node %q is negative, or the node is unknown", id, p, node)
			}
			if p >= smallestPrice {
				f.price[v] = min(p, largestPrice)
				priced = append(priced, int32(v))
			}
		}
		f.addCase(c, priced)
		for _, v := range priced {
			f.price[v] = 0
		}
	}
	f.bundles.shareOut(f)
	return f, nil
}

// addCase takes in one case's prices. A price can rise only along a link into a priced node.
func (f *lagrangian) addCase(c network.Case, priced []int32) {
	f.enterCase(c)
	f.weigh(c)
	f.findLevels(priced)
	for _, v := range priced {
		if cost := f.in.Nodes[v].UnservedCost; cost != nil {
			f.value.addProduct(min(f.price[v], f.weighted(*cost)), f.demand[v])
		} else {
			f.value.addProduct(f.price[v], f.demand[v])
			f.steps[f.level[v]].add(f.demand[v])
		}
		for _, e := range f.bundles.looseInlets(v) {
			j := int(f.linkOf[e])
			f.addLink(v, f.sides[e].other, network.Change{Index: j, Base: f.base[j], Gain: f.gain[j]}, 1)
		}
		f.bundles.add(f, v)
	}
	f.bundles.correct(f)
	var lacking exactSum
	for i, level := range f.levels[:len(f.levels)-1] {
		lacking.addTimes(f.steps[i], 1)
		if lacking.positive() {
			f.value.addTimes(lacking, -level)
			f.value.addTimes(lacking, f.levels[i+1])
		}
	}
}

func (f *lagrangian) weigh(c network.Case) {
	f.weight, f.flowCost = 0, nil
	if !f.running {
		return
	}
	f.weight = f.in.CaseWeight(c) * (1 - leeway*float64(2+len(c.Lost)))
	if len(eventsOf(c)) > 0 {
		return
	}
	if f.costs == nil {
		f.costs = make([]float64, len(f.links))
	}
	f.flowCost = f.costs
	f.flowCosts(c, f.flowCost)
}

// weighted is at most a running cost times the case's weight. A lower cost can only lower the bound.
func (f *lagrangian) weighted(cost float64) float64 {
	if f.weight*cost < smallestPrice {
		return 0
	}
	return min(f.weight*cost, largestPrice)
}

func (f *lagrangian) findLevels(priced []int32) {
	slices.SortFunc(priced, func(u, v int32) int { return cmp.Compare(f.price[v], f.price[u]) })
	f.levels = f.levels[:0]
	for _, v := range priced {
		if len(f.levels) == 0 || f.price[v] < f.levels[len(f.levels)-1] {
			f.levels = append(f.levels, f.price[v])
		}
		f.level[v] = int32(len(f.levels) - 1)
	}
	f.levels = append(f.levels, 0)
	for len(f.steps) < len(f.levels) {
		f.steps = append(f.steps, nil)
	}
	for i := range f.levels {
		f.steps[i] = f.steps[i][:0]
	}
}

// addLink counts a link that can feed a node from another, with the given values, or for the sign −1 takes it out.
func (f *lagrangian) addLink(to, from int32, link network.Change, sign float64) {
	high, low := sign*f.price[to], sign*f.price[from]
	if f.price[to] <= f.price[from] {
		return
	}
	var room [3]float64
	f.addCapacity(to, from, f.exactCapacity(link, room[:0]), sign)
	if f.running { // no flow needs more, and noise in a price times a base of 1e18 would ruin the bound
		link.Base = min(link.Base, f.now.total*(1+leeway))
	}
	if f.flowCost != nil && f.flowCost[link.Index] > 0 {
		cost, rise := f.weighted(f.flowCost[link.Index]), exactSum(room[:0])
		rise.add(high)
		rise.add(-low)
		rise.add(-cost)
		if rise.positive() {
			f.value.addTimes(rise, -link.Base)
			f.earned[link.Index].addTimes(rise, link.Gain)
		}
		return
	}
	f.value.addProduct(-high, link.Base)
	f.value.addProduct(low, link.Base)
	f.earned[link.Index].addProduct(high, link.Gain)
	f.earned[link.Index].addProduct(-low, link.Gain)
}

// addCapacity counts it for the level sets that hold one node and not the other.
func (f *lagrangian) addCapacity(to, from int32, capacity exactSum, sign float64) {
	f.steps[f.level[to]].addTimes(capacity, -sign)
	if f.price[from] > 0 {
		f.steps[f.level[from]].addTimes(capacity, sign)
	}
}

// exactCapacity adds a link's under the plan to a sum. An investment too large or too small for that counts as less,
// which can only lower the bound.
func (f *lagrangian) exactCapacity(link network.Change, sum exactSum) exactSum {
	sum.add(link.Base)
	if x := f.plan[link.Index]; x >= smallestPrice && link.Gain > 0 {
		sum.addProduct(link.Gain, min(x, boundless/link.Gain))
	}
	return sum
}
