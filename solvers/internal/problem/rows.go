package problem

import (
	"math"

	"netsynth/solvers/internal/tolerance"
)

// A Row is what one case's prices say of every plan: that the case costs at least Need − Σ Gains·x to run.
type Row struct {
	Arcs  []int32
	Gains []float64
	Need  float64
	Worth float64 // of the demand alone, of which Need is a part
}

// A RowMaker turns prices into rows, in time that goes with the priced nodes' arcs.
type RowMaker struct {
	p       *Problem
	view    *View
	price   []float64 // by node; zero between calls
	costs   []float64
	row     Row
	pockets pockets
}

// NewRowMaker is for one goroutine.
func (p *Problem) NewRowMaker() *RowMaker {
	return &RowMaker{p: p, view: p.NewView(), price: make([]float64, p.nodes), costs: make([]float64, p.Arcs())}
}

// Row takes prices for running costs that are multiplied by a weight. With the weight 0, it says what the demand that
// must be served needs of a plan. The row holds until the next call.
func (m *RowMaker) Row(c Case, prices []Price, weight float64) *Row {
	return m.make(c, prices, weight, weight > 0 && !c.IsEvent())
}

// FreeRow is Row for the weight 1, with flow free even in a scenario.
func (m *RowMaker) FreeRow(c Case, prices []Price) *Row { return m.make(c, prices, 1, false) }

func (m *RowMaker) make(c Case, prices []Price, weight float64, costed bool) *Row {
	p, view := m.p, m.view.EnterCase(c)
	if costed {
		p.FlowCosts(c, m.costs)
	}
	m.setPrices(prices)
	m.row = Row{Arcs: m.row.Arcs[:0], Gains: m.row.Gains[:0]}
	var need Sum
	for _, entry := range prices {
		v, worth := entry.Node, entry.Value
		if unserved := p.Unserved(v); !math.IsInf(unserved, 1) {
			worth = min(worth, weight*unserved)
		}
		need.AddProduct(worth, view.Demand[v])
		m.row.Worth += worth * view.Demand[v]
		for _, j := range p.Incident(v) {
			rise := entry.Value - m.price[p.Other(j, v)]
			if costed {
				rise -= weight * m.costs[j]
			}
			if rise <= 0 || !p.Feeds(j, v) {
				continue
			}
			need.AddProduct(-rise, min(view.Base[j], view.scenario.Total))
			if view.Gain[j] > 0 && p.limit[j] > 0 {
				m.row.Arcs, m.row.Gains = append(m.row.Arcs, j), append(m.row.Gains, rise*view.Gain[j])
			}
		}
	}
	m.clearPrices(prices)
	m.row.Need = need.Value()
	return &m.row
}

func (m *RowMaker) setPrices(prices []Price) {
	for _, entry := range prices {
		m.price[entry.Node] = entry.Value
	}
}

func (m *RowMaker) clearPrices(prices []Price) {
	for _, entry := range prices {
		m.price[entry.Node] = 0
	}
}

// proveRunning is the Lagrangian function of a problem with running costs. Noise in the prices can make an arc earn a little
// more than it costs. That is charged at the most that an optimal plan could invest there, or mended by scaling all prices down.
func (p *Problem) proveRunning(a *Answer) float64 {
	var value Sum
	earned, rows, cost := make([]float64, p.Arcs()), p.NewRowMaker(), math.Inf(1)
	if a.Plan != nil {
		cost = p.Cost(a)
	}
	for _, c := range a.Prices {
		row := rows.Row(c.Case, c.Prices, p.Weight(c.Case))
		value.Add(row.Need)
		value.Add(-1e-14 * row.Worth) // for the rounding of the rises
		for i, j := range row.Arcs {
			earned[j] += row.Gains[i] * (1 + 1e-12)
		}
	}
	safe := 1.0
	for j, e := range earned {
		if p.cost[j] > 0 && e > p.cost[j] && math.IsInf(p.capacityOf(j).Most(), 1) {
			safe = min(safe, p.cost[j]/e*(1-tolerance.PriceMargin))
		}
	}
	bound := 0.0
	for _, scale := range []float64{1, safe} {
		total := Sum{}
		total.AddProduct(scale, value.Value())
		for j, e := range earned {
			best := p.floor[j]
			if scale*e > p.cost[j] {
				best = max(best, min(p.Useful(j), cost/max(p.cost[j], math.SmallestNonzeroFloat64)))
			}
			total.AddProduct(p.cost[j]-scale*e, best)
		}
		bound = max(bound, total.Value())
	}
	return min(bound, cost)
}
