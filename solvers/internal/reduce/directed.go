package reduce

import (
	"slices"
	"strconv"

	"netsynth/internal/limits"
	"netsynth/network"
	"netsynth/solvers/internal/problem"
)

// DirectedCosts has no undirected arc with a flow cost. Each that had one becomes a directed arc between two new nodes, which both its
// ends feed at that cost and are fed by. It takes a problem without events, and returns nil if there is no such arc.
func DirectedCosts(p *problem.Problem) *Reduction {
	in := *p.Instance()
	in.Nodes, in.Arcs, in.Scenarios = slices.Clone(in.Nodes), slices.Clone(in.Arcs), slices.Clone(in.Scenarios)
	feeders := map[int]int{} // by arc: the first of two
	for j, a := range p.Instance().Arcs {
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
		return nil
	}
	for k, s := range p.Instance().Scenarios {
		var costs []network.FlowCost
		for _, c := range s.ArcFlowCosts {
			if first, fed := feeders[c.Index]; fed {
				c.Index, costs = first, append(costs, network.FlowCost{Index: first + 1, Value: c.Value})
			}
			costs = append(costs, c)
		}
		in.Scenarios[k].ArcFlowCosts = costs
	}
	q := problem.New(&in)
	var kept []int
	for _, s := range p.Data().Scenarios {
		kept = append(kept, s.Index)
	}
	d := only(q, kept)
	for k := range d.Scenarios {
		d.Scenarios[k].Times = p.Scenario(k).Times
	}
	return &Reduction{Problem: q.With(d), Postsolve: func(a *problem.Answer) { undirect(p, q, a) }}
}

func undirect(p, directed *problem.Problem, a *problem.Answer) {
	if a.Plan == nil {
		return
	}
	back := problem.Answer{Running: a.Running * directed.CostUnit() / p.CostUnit(), Stats: a.Stats}
	for j := range p.Arcs() {
		there := j
		if j >= p.Losable() {
			there += directed.Losable() - p.Losable()
		}
		back.Plan = append(back.Plan, a.Plan[there]*directed.InvestUnit(there)/p.InvestUnit(j))
	}
	for _, c := range a.Prices {
		kept := problem.CasePrices{Case: c.Case}
		for _, price := range c.Prices {
			if int(price.Node) < p.Nodes() {
				price.Value *= directed.PriceUnit() / p.PriceUnit()
				kept.Prices = append(kept.Prices, price)
			}
		}
		back.Prices = append(back.Prices, kept)
	}
	*a = back
}
