package repair

import (
	"fmt"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// The checks in this file are the invariants that each type states. Each costs a pass over the network.

// check takes the flow that a market has not yet committed, by edge; that may be nil.
func (f *Flow) check(uncommitted []float64) error {
	slack := 1e-9 * f.ample
	excess := slices.Clone(f.view.Demand)
	for j, e := range f.g.Forward {
		forward := f.g.Edges[e]
		back := f.g.Edges[forward.Back]
		width := f.capacity(j)
		if f.p.Undirected(j) {
			width *= 2
		}
		// Investing does not cut a capacity down to what is ample.
		if sum := forward.Residual + back.Residual; min(forward.Residual, back.Residual) < 0 || (math.Abs(sum-width) > slack && f.capacity(j) < f.ample) {
			return fmt.Errorf("arc %d has the residuals %g and %g, but the width %g", j, forward.Residual, back.Residual, width)
		}
		flow := f.On(j)
		if uncommitted != nil {
			flow += uncommitted[forward.Back] - uncommitted[e]
		}
		excess[back.To] -= flow
		excess[forward.To] += flow
	}
	for v := problem.Source + 1; v < f.p.Nodes(); v++ {
		listed := f.listed[v] && slices.Contains(f.short, int32(v))
		if math.Abs(excess[v]-f.g.Excess[v]) > slack || (f.g.Excess[v] > slack && !listed) {
			return fmt.Errorf("node %d has the excess %g, but is thought to have %g (listed: %v)", v, excess[v], f.g.Excess[v], listed)
		}
	}
	return nil
}

func (r *Router) check() error {
	for _, v := range r.ShortSide() {
		if r.g.Excess[v] < -r.g.Dust {
			return fmt.Errorf("excess can still reach node %d", v)
		}
	}
	return r.f.check(nil)
}

func (m *market) check() error {
	for j, e := range m.g.Forward {
		along, against := m.refund[m.g.Edges[e].Back], m.refund[e]
		switch bought := along + against; {
		case min(along, against) != 0 || (against > 0 && !m.f.p.Undirected(j)):
			return fmt.Errorf("arc %d has %g bought along it, and %g against it", j, along, against)
		case bought > 0 && bought > m.f.view.Gain[j]*(m.terms.Limit[j]-m.f.Plan[j])+1e-9*m.f.ample:
			return fmt.Errorf("arc %d has %g bought, which is over its limit", j, bought)
		}
	}
	return m.f.check(m.refund)
}

func (p *Prices) check() error {
	var positive []int32
	for v, price := range p.value {
		if price < 0 {
			return fmt.Errorf("node %d has the price %g", v, price)
		} else if price > 0 {
			positive = append(positive, int32(v))
		}
	}
	if !slices.Equal(positive, slices.Sorted(slices.Values(p.priced))) {
		return fmt.Errorf("the nodes %v have prices, but %v are listed", positive, p.priced)
	}
	return nil
}

func (b *Buyer) check() error {
	g, prices := b.market.g, b.Prices.value
	for v := problem.Source + 1; v < g.Nodes(); v++ {
		for e := g.First[v]; e < g.First[v+1]; e++ {
			if fall := prices[v] - prices[g.Edges[e].To]; b.market.cost(e) < fall-1e-9*(1+prices[v]) {
				return fmt.Errorf("from node %d at the price %g, an edge that costs %g has a fall of %g", v, prices[v], b.market.cost(e), fall)
			}
		}
	}
	if err := b.Prices.check(); err != nil {
		return err
	}
	return b.market.check()
}

func (l *LevelSets) check() error {
	if v := slices.IndexFunc(l.components, func(c component) bool { return c.parent != outside }); v >= 0 {
		return fmt.Errorf("node %d is still in a component", v)
	}
	return nil
}

// checkCut writes a cut out afresh from its nodes, and returns what a plan buys on it.
func checkCut(p *problem.Problem, cut Expanded, plan []float64) (bought float64, err error) {
	view, need := p.NewView().EnterCase(cut.Set.Case), 0.0
	var arcs []int32
	for _, v := range cut.Set.Nodes {
		need += view.Demand[v]
		for _, j := range p.Incident(v) {
			if !p.Feeds(j, v) || slices.Contains(cut.Set.Nodes, p.Other(j, v)) {
				continue
			}
			need -= min(view.Base[j], view.Ample())
			bought += view.Gain[j] * plan[j]
			if view.Gain[j] > 0 {
				arcs = append(arcs, j)
			}
		}
	}
	slices.Sort(arcs)
	if !slices.Equal(arcs, slices.Sorted(slices.Values(cut.Arcs))) || math.Abs(need-cut.Need) > 1e-9 {
		err = fmt.Errorf("the set %v needs %g through %v, but its cut has %g through %v", cut.Set.Nodes, need, arcs, cut.Need, cut.Arcs)
	}
	return bought, err
}
