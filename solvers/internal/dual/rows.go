package dual

import (
	"math"

	"netsynth/solvers/internal/problem"
)

// A Row is Σ Gains·x ≥ Need, to within Allowed.
type Row struct {
	Variables     []int32
	Gains         []float64
	Need, Allowed float64
}

// Violation is by how much a vector misses the row.
func (r *Row) Violation(x []float64) float64 {
	left := r.Need
	for i, v := range r.Variables {
		left -= r.Gains[i] * x[v]
	}
	return left
}

// WithoutFree is the row with each variable whose cost is listed as 0 fixed at a value. It reuses the memory of another.
func (r *Row) WithoutFree(cost, value []float64, memory Row) Row {
	kept := Row{Variables: memory.Variables[:0], Gains: memory.Gains[:0], Need: r.Need, Allowed: r.Allowed}
	for i, v := range r.Variables {
		if int(v) < len(cost) && cost[v] == 0 {
			kept.Need -= r.Gains[i] * value[v]
		} else {
			kept.Variables, kept.Gains = append(kept.Variables, v), append(kept.Gains, r.Gains[i])
		}
	}
	return kept
}

// An Implied row is what one case's prices say of every plan: that the case costs at least Need − Σ Gains·x to run. Its variables are the arcs.
type Implied struct {
	Row
	Worth float64 // of the demand alone, of which Need is a part
}

// A RowMaker turns prices into rows, in time that goes with the priced nodes' arcs.
type RowMaker struct {
	p     *problem.Problem
	view  *problem.View
	price []float64 // by node; zero between calls
	costs []float64
	limit []float64
	row   Implied
}

// NewRowMaker is for one goroutine.
func NewRowMaker(p *problem.Problem) *RowMaker {
	return &RowMaker{p: p, view: p.NewView(), price: make([]float64, p.Nodes()), costs: make([]float64, p.Arcs()), limit: p.Data().Limit}
}

// Row takes prices for running costs that are multiplied by a weight. With the weight 0, it says what the demand that
// must be served needs of a plan. The row holds until the next call.
func (m *RowMaker) Row(c problem.Case, prices []problem.Price, weight float64) *Implied {
	return m.make(c, prices, weight, weight > 0 && !c.IsEvent())
}

// FreeRow is Row for the weight 1, with flow free even in a scenario.
func (m *RowMaker) FreeRow(c problem.Case, prices []problem.Price) *Implied {
	return m.make(c, prices, 1, false)
}

func (m *RowMaker) make(c problem.Case, prices []problem.Price, weight float64, costed bool) *Implied {
	p, view := m.p, m.view.EnterCase(c)
	if costed {
		p.FlowCosts(c, m.costs)
	}
	m.Spread(prices)
	m.row = Implied{Row: Row{Variables: m.row.Variables[:0], Gains: m.row.Gains[:0]}}
	var need problem.Sum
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
			need.AddProduct(-rise, min(view.Base[j], view.Scenario().Total))
			if view.Gain[j] > 0 && m.limit[j] > 0 {
				m.row.Variables, m.row.Gains = append(m.row.Variables, j), append(m.row.Gains, rise*view.Gain[j])
			}
		}
	}
	m.Clear(prices)
	m.row.Need = need.Value()
	return &m.row
}

// Spread returns prices by node. They hold until Clear, which must come before the next row.
func (m *RowMaker) Spread(prices []problem.Price) []float64 {
	for _, entry := range prices {
		m.price[entry.Node] = entry.Value
	}
	return m.price
}

// Clear undoes Spread.
func (m *RowMaker) Clear(prices []problem.Price) {
	for _, entry := range prices {
		m.price[entry.Node] = 0
	}
}

// View is at the case of the last row.
func (m *RowMaker) View() *problem.View { return m.view }

// Costs are the flow costs of the last row that had any, by arc.
func (m *RowMaker) Costs() []float64 { return m.costs }
