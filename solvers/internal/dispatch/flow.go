// Package dispatch finds what a plan costs to run: a minimum-cost flow in each scenario, and the cheapest shedding in each event.
// Its node prices are the cuts of Benders' method.
package dispatch

import (
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/strengthen"
	"netsynth/solvers/maxflow"
)

// A flow is a pseudoflow with prices. Shedding is a supply as large as the demand.
//
// Invariant: no edge with room gains, that is, has a head whose price is above its tail's plus its cost. So once no
// node lacks anything, the flow is a cheapest one.
type flow struct {
	p      *problem.Problem
	view   *problem.View
	plan   []float64
	gates  *strengthen.Gates
	opened []float64 // by arc, for a gate
	zero   float64

	// graph has the edges and each node's excess. Its residuals are only for the algorithm; room has the true ones.
	graph     *maxflow.Graph
	algorithm maxflow.Algorithm
	room      []float64
	cost      []float64 // by edge
	price     []float64 // by node; 0 at the source

	// The graph's arcs are the problem's, then these ways back, and then these nodes' shedding.
	reversed, priced []int32
	wayBack          []int32 // by the problem's arc, or 0
	costs            []float64
	open             []int32 // the edges that the algorithm was last given

	search
	journal
}

func newFlow(p *problem.Problem, algorithm maxflow.Algorithm) *flow {
	f := &flow{p: p, view: p.NewView(), algorithm: algorithm, wayBack: make([]int32, p.Arcs()), costs: make([]float64, p.Arcs())}
	var arcs []network.FlowArc
	for j := range p.Arcs() {
		arcs = append(arcs, network.FlowArc{From: int(p.Tail(j)), To: int(p.Head(j))})
	}
	for j := range p.Arcs() {
		if p.Undirected(j) && p.Costed(j) { // one pair of edges cannot cost something both ways
			f.wayBack[j], f.reversed = int32(len(arcs)), append(f.reversed, int32(j))
			arcs = append(arcs, network.FlowArc{From: arcs[j].To, To: arcs[j].From})
		}
	}
	for v := range int32(p.Nodes()) {
		if !math.IsInf(p.Unserved(v), 1) {
			f.priced, arcs = append(f.priced, v), append(arcs, network.FlowArc{From: problem.Source, To: int(v)})
		}
	}
	f.graph = maxflow.NewGraph(p.Nodes(), arcs)
	f.room, f.cost, f.price = make([]float64, 2*len(arcs)), make([]float64, 2*len(arcs)), make([]float64, p.Nodes())
	f.search = newSearch(p.Nodes())
	return f
}

func (f *flow) isTwoWay(arc int) bool {
	return arc < len(f.wayBack) && f.p.Undirected(arc) && f.wayBack[arc] == 0
}

// carried is the flow on one of the graph's arcs.
func (f *flow) carried(arc int) float64 {
	e := f.graph.Forward[arc]
	if f.isTwoWay(arc) {
		return (f.room[f.graph.Edges[e].Back] - f.room[e]) / 2
	}
	return f.room[f.graph.Edges[e].Back]
}

func (f *flow) capacity(j int) float64 {
	base := f.view.Base[j]
	if gate := f.gates.Of(f.view, int32(j)); gate >= 0 {
		base = min(base, f.view.Scenario().Total) * f.opened[gate]
	}
	return max(0, min(math.FMA(f.view.Gain[j], f.plan[j], base), f.view.Ample()))
}

// loss is an edge's cost less the rise in price along it, or 0 if that is only rounding.
func (f *flow) loss(from, e, to int32) float64 {
	const rounding = 1e-14
	tail, head := f.price[from], f.price[to]
	loss := f.cost[e] + tail - head
	if math.Abs(loss) <= rounding*(math.Abs(tail)+math.Abs(head)) {
		return 0
	}
	return loss
}

// fitted returns the flow nearest to the wanted one that an arc's capacity and its ends' prices allow, and the least that it could carry.
func (f *flow) fitted(arc int, capacity, wanted float64) (carried, least float64) {
	if f.isTwoWay(arc) {
		least = -capacity
	}
	e := f.graph.Forward[arc]
	switch loss := f.loss(f.graph.Tail(e), e, f.graph.Edges[e].To); {
	case loss > 0:
		return least, least
	case loss < 0:
		return capacity, least
	}
	return max(least, min(wanted, capacity)), least
}

// A state is a flow and its prices, kept to start from.
type state struct{ carried, price []float64 }

func (f *flow) save(s *state) {
	s.price, s.carried = append(s.price[:0], f.price...), slices.Grow(s.carried[:0], len(f.graph.Forward))
	for arc := range f.graph.Forward {
		s.carried = append(s.carried, f.carried(arc))
	}
}

// enter moves to a scenario, with flow free or not. It starts from a state if that has been saved, and otherwise from the last flow.
func (f *flow) enter(k int, free bool, start *state) {
	view, g := f.view.Enter(k), f.graph
	f.zero = f.p.FlowTolerance(k)
	f.p.FlowCosts(problem.Case{Scenario: k}, f.costs)
	if free {
		clear(f.costs)
	}
	copy(f.price, start.price)
	for v, demand := range view.Demand {
		g.Excess[v] = -demand
	}
	g.Excess[problem.Source] = view.Scenario().Total
	arc := 0
	add := func(capacity, cost float64) {
		e := g.Forward[arc]
		back, wanted := g.Edges[e].Back, f.carried(arc)
		if start.carried != nil {
			wanted = start.carried[arc]
		}
		f.cost[e], f.cost[back] = cost, -cost
		carried, least := f.fitted(arc, capacity, wanted)
		f.room[e], f.room[back] = capacity-carried, carried-least
		g.Excess[g.Edges[e].To] += carried
		g.Excess[g.Edges[back].To] -= carried
		arc++
	}
	for j, cost := range f.costs {
		add(f.capacity(j), cost)
	}
	for _, j := range f.reversed {
		add(f.capacity(int(j)), f.costs[j])
	}
	for _, v := range f.priced {
		add(view.Demand[v], f.p.Unserved(v))
	}
}

// total is the flow's cost, without shedding that is only rounding.
func (f *flow) total() float64 {
	var sum problem.Sum
	firstShed := len(f.graph.Forward) - len(f.priced)
	for arc, e := range f.graph.Forward {
		if f.cost[e] > 0 && (arc < firstShed || f.carried(arc) > f.zero) {
			sum.AddProduct(f.cost[e], f.carried(arc))
		}
	}
	return sum.Value()
}
