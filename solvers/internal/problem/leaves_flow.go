package problem

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// A load is the scenario that needs the most investment to feed a leaf, or without any the most flow.
type load struct {
	scenario         int
	flow, base, gain float64
	invest           float64
}

// A loading works out the flow to each leaf in each scenario, in time linear in the paths that the scenario changes.
type loading struct {
	*Core
	behind  []Sum // by node: its nominal demand with that of all that hangs from it
	change  []Sum // the same, less, in the scenario at hand
	stamp   []int // by node: the last scenario that changed that, from 1
	touched []int32
	roots   []int32
	changed []int // by leaf: how many of the first scenarios change it
	view    *View
	loads   []load // by leaf
}

// moveDemands gives the core its demands, and returns each leaf's load.
func (c *Core) moveDemands() []load {
	p, q := c.whole, c.Problem
	g := &loading{
		Core: c, behind: make([]Sum, p.nodes), change: make([]Sum, p.nodes), stamp: make([]int, p.nodes),
		changed: make([]int, len(c.leaves)), view: p.NewView(), loads: make([]load, len(c.leaves)),
	}
	for v, demand := range p.demand {
		g.behind[v].Add(demand)
	}
	for _, l := range c.leaves {
		g.behind[l.parent].AddSum(g.behind[l.node])
	}
	q.demand, q.scenarios = make([]float64, p.nodes), slices.Clone(p.scenarios)
	for v, at := range c.leafAt {
		if at == none {
			q.demand[v] = g.behind[v].Value()
		}
	}
	for k := range q.scenarios {
		q.scenarios[k].Demands = g.enter(k)
	}
	for i, l := range c.leaves {
		if k, j := g.changed[i], l.feeders[0]; k < len(p.scenarios) {
			g.weigh(i, load{scenario: k, flow: g.behind[l.node].Value(), base: p.base[j], gain: p.gain[j]})
		}
	}
	return g.loads
}

// enter weighs the leaves that scenario k changes, and returns its demands in the core.
func (g *loading) enter(k int) []network.Demand {
	p, view := g.whole, g.view.Enter(k)
	g.touched, g.roots = g.touched[:0], g.roots[:0]
	for _, d := range view.scenario.Demands {
		g.touch(int32(d.Node), k)
		g.change[d.Node].Add(d.Value)
		g.change[d.Node].Add(-p.demand[d.Node])
	}
	for _, c := range view.scenario.Changes {
		for _, v := range [2]int32{p.tail[c.Index], p.head[c.Index]} {
			if g.leafAt[v] != none {
				g.touch(v, k)
			}
		}
	}
	slices.Sort(g.touched)
	for _, i := range g.touched {
		l := &g.leaves[i]
		g.change[l.parent].AddSum(g.change[l.node])
		g.weigh(int(i), load{scenario: k, flow: g.flowTo(l.node), base: view.Base[l.feeders[0]], gain: view.Gain[l.feeders[0]]})
		if g.changed[i] == k {
			g.changed[i]++
		}
	}
	demands := make([]network.Demand, 0, len(g.roots))
	for _, v := range g.roots {
		if flow := g.flowTo(v); flow != g.demand[v] {
			demands = append(demands, network.Demand{Node: int(v), Value: flow})
		}
	}
	return demands
}

// touch marks a node and the way from it to the core.
func (g *loading) touch(v int32, k int) {
	for g.stamp[v] != k+1 {
		g.stamp[v], g.change[v] = k+1, Sum{}
		if g.leafAt[v] == none {
			g.roots = append(g.roots, v)
			return
		}
		g.touched = append(g.touched, g.leafAt[v])
		v = g.leaves[g.leafAt[v]].parent
	}
}

func (g *loading) flowTo(v int32) float64 {
	flow := g.behind[v]
	flow.AddSum(g.change[v])
	if flow.Value() < g.leastDemand/2 { // so it is only rounding
		return 0
	}
	return flow.Value()
}

func (g *loading) weigh(i int, next load) {
	if len(g.leaves[i].feeders) == 1 && next.flow > 0 && next.flow-next.base > tolerance.FlowOfTotal*next.flow {
		next.invest = (next.flow - next.base) / next.gain
	}
	j := g.leaves[i].feeders[0]
	if most := math.FMA(next.gain, min(g.limit[j], math.MaxFloat64), next.base); next.invest > g.limit[j] && next.flow-most <= tolerance.Bottleneck*next.flow {
		next.invest = min(g.limit[j], g.enough[j]) // it is short only by rounding
		if next.gain == 0 {
			next.invest = 0
		}
	}
	if last := &g.loads[i]; next.invest > last.invest || (next.invest == last.invest && next.flow > last.flow) {
		*last = next
	}
}

// forceInvestments raises the floors, and notes the cuts that prove them.
func (c *Core) forceInvestments(loads []load) {
	c.floor = slices.Clone(c.floor)
	for i, load := range loads {
		l := &c.leaves[i]
		j, scenario := l.feeders[0], Case{Scenario: load.scenario}
		switch {
		case len(l.feeders) > 1:
			c.solveBundle(int32(i), load)
		case load.invest > c.limit[j] || math.IsInf(load.invest, 1):
			c.Bottleneck = &Bottleneck{Case: scenario, Nodes: c.subtree(l)}
			return
		case load.invest > 0:
			if load.base < 0 { // beside what lifts the base, rounding down could lose it all
				load.invest = min(load.invest*(1+0x1p-51), c.limit[j])
			}
			if load.invest > c.floor[j] {
				c.floor[j] = load.invest
				c.cuts = append(c.cuts, leafCut{scenario, int32(i), c.cost[j] / load.gain})
			}
		}
	}
}
