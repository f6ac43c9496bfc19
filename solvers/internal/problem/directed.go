package problem

import (
	"slices"
	"strconv"

	"netsynth/internal/limits"
	"netsynth/network"
)

// A Directed is a problem in which no undirected arc has a flow cost. Each that had one has become a directed arc between two
// new nodes, which both its ends feed at that cost and are fed by.
type Directed struct {
	*Problem
	whole *Problem
}

// WithDirectedCosts takes a problem without events.
func (p *Problem) WithDirectedCosts() Directed {
	in := *p.instance
	in.Nodes, in.Arcs, in.Scenarios = slices.Clone(in.Nodes), slices.Clone(in.Arcs), slices.Clone(in.Scenarios)
	feeders := map[int]int{} // by arc: the first of two
	for j, a := range p.instance.Arcs {
		if !a.Undirected || !p.Costed(j) {
			continue
		}
		entry, exit := len(in.Nodes), len(in.Nodes)+1
		in.Nodes = append(in.Nodes, network.Node{ID: strconv.Itoa(entry)}, network.Node{ID: strconv.Itoa(exit)})
		in.Arcs[j].From, in.Arcs[j].To, in.Arcs[j].Undirected, in.Arcs[j].FlowCost = entry, exit, false, 0
		feeders[j] = len(in.Arcs)
		costly, free := network.Capacity{Base: limits.Largest, FlowCost: a.FlowCost}, network.Capacity{Base: limits.Largest}
		in.Arcs = append(in.Arcs, network.Arc{From: a.From, To: entry, Capacity: costly}, network.Arc{From: a.To, To: entry, Capacity: costly},
			network.Arc{From: exit, To: a.From, Capacity: free}, network.Arc{From: exit, To: a.To, Capacity: free})
	}
	if len(feeders) == 0 {
		return Directed{p, p}
	}
	for k, s := range p.instance.Scenarios {
		var costs []network.FlowCost
		for _, c := range s.ArcFlowCosts {
			if first, fed := feeders[c.Index]; fed {
				c.Index, costs = first, append(costs, network.FlowCost{Index: first + 1, Value: c.Value})
			}
			costs = append(costs, c)
		}
		in.Scenarios[k].ArcFlowCosts = costs
	}
	q := New(&in)
	if p.origin != nil {
		q = q.Only(p.origin)
	}
	q.running.emphasis = p.running.emphasis
	return Directed{q, p}
}

// Back puts an answer in the terms of the problem that this was made from.
func (d Directed) Back(a *Answer) *Answer {
	p := d.whole
	if p == d.Problem || a.Plan == nil {
		return a
	}
	back := &Answer{Running: a.Running * d.costUnit / p.costUnit, Stats: a.Stats}
	for j := range p.Arcs() {
		if j >= p.Losable() {
			j += d.Losable() - p.Losable()
		}
		back.Plan = append(back.Plan, a.Plan[j]*d.investUnit[j]/p.investUnit[len(back.Plan)])
	}
	for _, c := range a.Prices {
		kept := CasePrices{Case: c.Case}
		for _, price := range c.Prices {
			if int(price.Node) < p.nodes {
				kept.Prices = append(kept.Prices, Price{price.Node, price.Value * d.PriceUnit() / p.PriceUnit()})
			}
		}
		back.Prices = append(back.Prices, kept)
	}
	return back
}
