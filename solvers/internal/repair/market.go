package repair

import (
	"math"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// A market is a flow's residual graph with capacity for sale. An edge offers, in order of cost: to give
// back what was bought the other way, its free residual, and new capacity at cost ÷ gain.
//
// Invariant: what is bought on an arc is carried in one direction, and stays within its limit.
type market struct {
	f        *Flow
	g        *maxflow.Graph
	terms    problem.Terms
	refund   []float64 // by edge: the capacity bought on its opposite, and not yet committed
	refunded []int32   // the edges whose refund has been set; some may repeat
}

func newMarket(f *Flow, terms problem.Terms) *market {
	return &market{f: f, g: f.g, terms: terms, refund: make([]float64, len(f.g.Edges))}
}

// cost is the price of sending one more unit along an edge, or +Inf.
func (m *market) cost(e int32) float64 {
	if m.refund[e] == 0 && m.g.Edges[e].Residual > m.g.Dust {
		return 0
	}
	return m.costOfFull(e)
}

func (m *market) costOfFull(e int32) float64 {
	j := m.f.arcOf[e]
	switch {
	case m.refund[e] > 0:
		return -m.terms.Cost[j] / m.f.view.Gain[j]
	case m.room(e) > m.g.Dust:
		return m.terms.Cost[j] / m.f.view.Gain[j]
	}
	return math.Inf(1)
}

// room is how much more capacity can be bought along edge e.
func (m *market) room(e int32) float64 {
	f := m.f
	j := f.arcOf[e]
	if !f.enters[e] || f.view.Gain[j] == 0 {
		return 0
	}
	return f.view.Gain[j]*(m.terms.Limit[j]-f.Plan[j]) - m.refund[m.g.Edges[e].Back]
}

// offer is how much can be sent along an edge at its present cost.
func (m *market) offer(e int32) float64 {
	switch {
	case m.refund[e] > 0:
		return m.refund[e]
	case m.g.Edges[e].Residual > m.g.Dust:
		return m.g.Edges[e].Residual
	}
	return m.room(e)
}

// push sends no more than an edge's offer along it.
func (m *market) push(e int32, amount float64) {
	edge := &m.g.Edges[e]
	switch {
	case m.refund[e] > 0:
		m.refund[e] -= amount
		if m.refund[e] <= m.g.Dust {
			m.refund[e] = 0
		}
	case edge.Residual > m.g.Dust:
		m.f.push(e, amount)
	default:
		m.f.journal.noteArc(m.f.arcOf[e])
		if m.refund[edge.Back] == 0 {
			m.refunded = append(m.refunded, edge.Back)
		}
		m.refund[edge.Back] += amount
	}
}

// commit turns what was bought into investment, and its flow into ordinary flow.
func (m *market) commit() {
	for _, e := range m.refunded {
		m.f.invest(e, m.refund[e], m.terms.Limit[m.f.arcOf[e]])
		m.refund[e] = 0
	}
	m.refunded = m.refunded[:0]
}

// largestCapacity is an arc's at its limit.
func (m *market) largestCapacity(j int32) float64 {
	view := m.f.view
	if view.Gain[j] == 0 {
		return clamp(view.Base[j], 0, m.f.ample)
	}
	return clamp(math.FMA(view.Gain[j], m.terms.Limit[j], view.Base[j]), 0, m.f.ample)
}
