package reduce

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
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
	*core
	behind  []problem.Sum // by node: its nominal demand with that of all that hangs from it
	change  []problem.Sum // the same, less, in the scenario at hand
	stamp   []int         // by node: the last scenario that changed that, from 1
	touched []int32
	roots   []int32
	changed []int // by leaf: how many of the first scenarios change it
	view    *problem.View
	loads   []load // by leaf
}

// moveDemands gives the core its demands, and returns each leaf's load.
func (c *core) moveDemands() []load {
	p, q := c.p, &c.left
	g := &loading{
		core: c, behind: make([]problem.Sum, p.Nodes()), change: make([]problem.Sum, p.Nodes()), stamp: make([]int, p.Nodes()),
		changed: make([]int, len(c.leaves)), view: p.NewView(), loads: make([]load, len(c.leaves)),
	}
	for v, demand := range c.whole.Demand {
		g.behind[v].Add(demand)
	}
	for _, l := range c.leaves {
		g.behind[l.parent].AddSum(g.behind[l.node])
	}
	q.Demand, q.Scenarios = make([]float64, p.Nodes()), slices.Clone(c.whole.Scenarios)
	for v, at := range c.leafAt {
		if at == none {
			q.Demand[v] = g.behind[v].Value()
		}
	}
	for k := range q.Scenarios {
		q.Scenarios[k].Demands = g.enter(k)
	}
	for i, l := range c.leaves {
		if k, j := g.changed[i], l.feeders[0]; k < len(c.whole.Scenarios) {
			g.weigh(i, load{scenario: k, flow: g.behind[l.node].Value(), base: c.whole.Base[j], gain: c.whole.Gain[j]})
		}
	}
	return g.loads
}

// enter weighs the leaves that scenario k changes, and returns its demands in the core.
func (g *loading) enter(k int) []network.Demand {
	view := g.view.Enter(k)
	g.touched, g.roots = g.touched[:0], g.roots[:0]
	for _, d := range view.Scenario().Demands {
		g.touch(int32(d.Node), k)
		g.change[d.Node].Add(d.Value)
		g.change[d.Node].Add(-g.whole.Demand[d.Node])
	}
	for _, c := range view.Scenario().Changes {
		for _, v := range [2]int32{g.whole.Tail[c.Index], g.whole.Head[c.Index]} {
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
		if flow := g.flowTo(v); flow != g.left.Demand[v] {
			demands = append(demands, network.Demand{Node: int(v), Value: flow})
		}
	}
	return demands
}

// touch marks a node and the way from it to the core.
func (g *loading) touch(v int32, k int) {
	for g.stamp[v] != k+1 {
		g.stamp[v], g.change[v] = k+1, problem.Sum{}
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
	if flow.Value() < g.p.LeastDemand()/2 { // so it is only rounding
		return 0
	}
	return flow.Value()
}

func (g *loading) weigh(i int, next load) {
	if len(g.leaves[i].feeders) == 1 && next.flow > 0 && next.flow-next.base > tolerance.FlowOfTotal*next.flow {
		next.invest = (next.flow - next.base) / next.gain
	}
	j := g.leaves[i].feeders[0]
	if most := math.FMA(next.gain, min(g.left.Limit[j], math.MaxFloat64), next.base); next.invest > g.left.Limit[j] && next.flow-most <= tolerance.Bottleneck*next.flow {
		next.invest = min(g.left.Limit[j], g.left.Enough[j]) // it is short only by rounding
		if next.gain == 0 {
			next.invest = 0
		}
	}
	if last := &g.loads[i]; next.invest > last.invest || (next.invest == last.invest && next.flow > last.flow) {
		*last = next
	}
}

// forceInvestments raises the floors, and notes the cuts that prove them. It returns the bottleneck of a leaf that cannot be fed.
func (c *core) forceInvestments(loads []load) *problem.Bottleneck {
	c.left.Floor = slices.Clone(c.left.Floor)
	for i, load := range loads {
		l := &c.leaves[i]
		j, scenario := l.feeders[0], problem.Case{Scenario: load.scenario}
		switch {
		case len(l.feeders) > 1:
			c.solveBundle(int32(i), load)
		case load.invest > c.left.Limit[j] || math.IsInf(load.invest, 1):
			return &problem.Bottleneck{Case: scenario, Nodes: c.subtree(l)}
		case load.invest > 0:
			if load.base < 0 { // beside what lifts the base, rounding down could lose it all
				load.invest = min(load.invest*(1+0x1p-51), c.left.Limit[j])
			}
			if load.invest > c.left.Floor[j] {
				c.left.Floor[j] = load.invest
				c.cuts = append(c.cuts, leafCut{scenario, int32(i), c.left.Cost[j] / load.gain})
			}
		}
	}
	return nil
}
