package reduce

import (
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

func (m *merger) postsolve(a *problem.Answer) {
	s := splitter{merger: m, price: make([]float64, m.p.Nodes()), listed: make([]bool, len(m.joints))}
	if b := a.Bottleneck; b != nil {
		prices := make([]problem.Price, len(b.Nodes))
		for i, v := range b.Nodes {
			prices[i] = problem.Price{Node: v, Value: 1}
		}
		b.Nodes = b.Nodes[:0]
		for _, entry := range s.split(b.Case, prices) {
			b.Nodes = append(b.Nodes, entry.Node)
		}
	}
	for i, c := range a.Prices {
		a.Prices[i].Prices = s.split(c.Case, c.Prices)
	}
	a.Proof.Done = false
	if a.Plan != nil {
		m.widenPlan(a.Plan)
	}
}

func (m *merger) widenPlan(plan []float64) {
	for _, f := range slices.Backward(m.followers) {
		plan[f.arc] = plan[f.leader] * f.ratio
	}
}

// A splitter gives each joint a price between those of its ends. Its vectors are zero between cases.
type splitter struct {
	*merger
	price  []float64 // by node
	listed []bool    // by joint
	list   []int32
}

func (s *splitter) split(c problem.Case, prices []problem.Price) []problem.Price {
	// A joint is cut off in the merged problem, so its price there means nothing.
	prices = slices.DeleteFunc(slices.Clone(prices), func(entry problem.Price) bool { return s.isJoint[entry.Node] })
	s.list = s.list[:0]
	for _, entry := range prices {
		s.price[entry.Node] = entry.Value
		s.listJointsAt(entry.Node)
	}
	for i := 0; i < len(s.list); i++ {
		s.listJointsAt(s.joints[s.list[i]].node)
	}
	slices.Sort(s.list)
	for _, i := range slices.Backward(s.list) {
		at := &s.joints[i]
		s.listed[i] = false
		s.price[at.node] = at.priceIn(c, s.price)
		if s.price[at.node] > 0 {
			prices = append(prices, problem.Price{Node: at.node, Value: s.price[at.node]})
		}
	}
	for _, entry := range prices {
		s.price[entry.Node] = 0
	}
	return prices
}

func (s *splitter) listJointsAt(v int32) {
	for _, i := range s.jointsAt[v] {
		if !s.listed[i] {
			s.listed[i] = true
			s.list = append(s.list, i)
		}
	}
}

// priceIn shares the rise in price between two arcs as they share the cost. A lost arc takes it all.
func (at *joint) priceIn(c problem.Case, price []float64) float64 {
	low, high, w := price[at.ends[0]], price[at.ends[1]], at.ways[0]
	if low > high {
		low, high, w = high, low, at.ways[1]
	}
	lost := c.Loses(w.kept)
	switch {
	case w.kept == none || (lost && !w.keptFirst):
		return low
	case lost || w.first == 1:
		return high
	}
	return math.Min(high, low+w.first*(high-low))
}
