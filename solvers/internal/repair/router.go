// Package repair is the pricing of dw. Given a plan and a scenario, it routes what demand it can
// for free, buys the cheapest capacity that serves the rest, and reports the cuts that were short.
//
// It works on the network with every arc reversed: a consumer has its demand as excess, and pushes
// that towards the source. Searches then start where the shortage is, and stay near it.
package repair

import (
	"math"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// A Router holds a plan, and a flow under it in one scenario. Each goroutine needs its own.
// Once its buffers have grown, no method allocates.
type Router struct {
	Plan []float64 // raised by Commit; set with SetPlan
	// Hasty lets Buy settle for a nearly cheapest repair where the cheapest is slow to find. Its cuts
	// are still valid, but it may then find none although the scenario was short.
	Hasty bool

	p         *problem.Problem
	view      *problem.View
	scenario  int
	algorithm maxflow.Algorithm
	g         *maxflow.Graph
	arcOf     []int32   // by edge
	enters    []bool    // by edge: whether its arc can bring flow to the node that the edge leaves
	reverse   []float64 // by arc: how much may flow against it
	ample     float64   // what capacities were cut down to; 0 if the graph is out of date

	spare []float64

	purchases
	search
	levels
}

// NewRouter returns a router with no flow and the least plan.
func NewRouter(p *problem.Problem, algorithm maxflow.Algorithm) *Router {
	arcs := make([]network.FlowArc, p.Arcs())
	for j := range arcs {
		arcs[j] = network.FlowArc{From: int(p.Head[j]), To: int(p.Tail[j])}
	}
	r := &Router{
		Plan: make([]float64, p.Arcs()), p: p, view: p.NewView(), algorithm: algorithm,
		g: maxflow.NewGraph(p.Nodes, arcs), arcOf: make([]int32, 2*p.Arcs()), reverse: make([]float64, p.Arcs()),
		enters: make([]bool, 2*p.Arcs()), spare: make([]float64, p.Arcs()),
		purchases: purchases{refund: make([]float64, 2*p.Arcs())},
		search:    search{nodes: make([]searchNode, p.Nodes)}, levels: newLevels(p),
	}
	for j, e := range r.g.Forward {
		r.arcOf[e], r.arcOf[r.g.Edges[e].Back] = int32(j), int32(j)
		r.enters[e], r.enters[r.g.Edges[e].Back] = true, p.Undirected[j]
	}
	r.SetPlan(p.Floor)
	return r
}

// SetPlan copies a plan, which must lie between the floors and the limits.
func (r *Router) SetPlan(plan []float64) {
	copy(r.Plan, plan)
	r.ample = 0
}

// Load enters scenario k with the given flow on each arc, cut down to fit. It takes time linear in
// the size of the network.
func (r *Router) Load(k int, flow []float64) {
	r.enter(k)
	r.ample = r.view.Ample()
	edges, excess := r.g.Edges, r.g.Excess
	copy(excess, r.view.Demand)
	for j, e := range r.g.Forward {
		forward := &edges[e]
		back := &edges[forward.Back]
		capacity, reverse := r.capacity(j), 0.0
		if r.p.Undirected[j] {
			reverse = capacity
			r.reverse[j] = capacity
		}
		f := clamp(flow[j], -reverse, capacity)
		forward.Residual, back.Residual = capacity-f, reverse+f
		excess[back.To] -= f
		excess[forward.To] += f
	}
	excess[problem.Source] = math.Inf(-1)
}

// Save writes the flow on each arc.
func (r *Router) Save(flow []float64) {
	for j := range flow {
		flow[j] = r.flow(j)
	}
}

// Switch enters scenario k and keeps the present flow. It usually takes time linear only in what
// the two scenarios change.
func (r *Router) Switch(k int) {
	// After a much larger scenario, the flow's rounding errors would be large for this one.
	if total := r.p.Scenarios[k].Total; r.ample <= 1.25*total || r.ample > 8*total {
		r.Save(r.spare)
		r.Load(k, r.spare)
		return
	}
	last := r.view.Scenario
	for _, d := range last.Demands {
		r.g.Excess[d.Node] += r.p.Demand[d.Node] - d.Value
	}
	r.enter(k)
	for _, d := range r.view.Scenario.Demands {
		r.g.Excess[d.Node] += d.Value - r.p.Demand[d.Node]
	}
	r.refit(last.Changes)
	r.refit(r.view.Scenario.Changes)
}

func (r *Router) enter(k int) {
	r.scenario, r.g.Dust = k, r.p.Dust(k)
	r.view.Enter(k)
}

func (r *Router) refit(changes []network.Change) {
	for _, c := range changes {
		j := c.Index
		forward := &r.g.Edges[r.g.Forward[j]]
		back := &r.g.Edges[forward.Back]
		before, capacity := r.flow(j), r.capacity(j)
		if r.p.Undirected[j] {
			r.reverse[j] = capacity
		}
		f := clamp(before, -r.reverse[j], capacity)
		forward.Residual, back.Residual = capacity-f, r.reverse[j]+f
		r.g.Excess[back.To] += before - f
		r.g.Excess[forward.To] -= before - f
	}
}

func (r *Router) flow(j int) float64 {
	return r.g.Edges[r.g.Edges[r.g.Forward[j]].Back].Residual - r.reverse[j]
}

func (r *Router) capacity(j int) float64 {
	base, gain := r.view.Base[j], r.view.Gain[j]
	if base < 0 { // the two terms cancel, so they must be rounded only once
		return clamp(math.FMA(gain, r.Plan[j], base), 0, r.ample)
	}
	return clamp(base+gain*r.Plan[j], 0, r.ample)
}

func clamp(v, low, high float64) float64 {
	return max(low, min(v, high))
}

// Route finds a maximum flow, and reports whether it serves all demand.
func (r *Router) Route() bool {
	if r.served() {
		return true
	}
	r.algorithm.Route(r.g)
	return r.served()
}

func (r *Router) served() bool {
	for _, excess := range r.g.Excess {
		if excess > r.g.Dust {
			return false
		}
	}
	return true
}
