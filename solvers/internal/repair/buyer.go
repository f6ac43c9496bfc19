package repair

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A Buyer serves what a flow leaves short at least cost, by successive shortest paths (Ahuja, Magnanti and
// Orlin, 1993). The nodes' potentials are their prices.
//
// Invariant, between Buy and Commit: prices are at least 0, and no edge costs less than the fall in price
// along it. So the purchases are the cheapest that serve what they do.
type Buyer struct {
	Prices *Prices // those of the last Buy, until Commit

	market     *market
	nearby     dijkstra
	everywhere forest
	sets       search
}

// NewBuyer returns a buyer at the costs and within the limits of the terms, which it never changes.
func NewBuyer(f *Flow, terms problem.Terms) *Buyer {
	m, prices := newMarket(f, terms), NewPrices(f.p.Nodes())
	return &Buyer{
		Prices: prices, market: m, sets: search{g: f.g},
		nearby:     dijkstra{market: m, prices: prices, tree: search{g: f.g}},
		everywhere: forest{market: m, prices: prices},
	}
}

// Buy serves the remaining demand. Follow it with Commit. If no plan serves the case, Buy says why;
// after that, or if ctx ends, the flow is of no further use.
func (b *Buyer) Buy(ctx context.Context) *problem.Bottleneck {
	if budget, worthwhile := b.market.f.nearbyBudget(); worthwhile && b.nearby.serve(budget) {
		return nil
	}
	if b.everywhere.serve(ctx) {
		return nil
	}
	if set := b.starved(math.MaxFloat64); set != nil {
		return &problem.Bottleneck{Case: b.market.f.Case(), Nodes: slices.Clone(set)}
	}
	return nil
}

// Commit adds what was bought to the flow's plan.
func (b *Buyer) Commit() {
	b.market.commit()
	b.Prices.Clear()
}

// Starved is for a maximum flow under a plan to which nothing that helps can be added. It returns the nodes of a
// bottleneck, until the next call, or nil if the flow is short only by rounding.
func (b *Buyer) Starved() []int32 { return b.starved(0) }

// starved is called when no path at up to the given cost is left. It returns all that some short
// consumer could still draw on. If every such set is short only by rounding, it forgives that.
func (b *Buyer) starved(cost float64) []int32 {
	m := b.market
	f, g := m.f, m.g
	for _, v := range f.short {
		if g.Excess[v] <= g.Dust {
			continue
		}
		set := b.sets.closure([]int32{v}, func(e int32) bool { return m.cost(e) <= cost })
		var need, most problem.Sum
		for _, u := range set {
			need.Add(f.view.Demand[u])
			for e := g.First[u]; e < g.First[u+1]; e++ {
				if f.enters[e] && !b.sets.has(g.Edges[e].To) {
					most.Add(m.largestCapacity(f.arcOf[e]))
				}
			}
		}
		if need.Value()-most.Value() > tolerance.Bottleneck*need.Value() {
			return set
		}
		f.addExcess(v, -g.Excess[v])
	}
	return nil
}
