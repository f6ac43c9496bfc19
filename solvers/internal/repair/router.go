// Package repair is the pricing of dw. Given a plan and a case, it routes what demand it can for
// free, buys the cheapest capacity that serves the rest, and reports the cuts that were short.
//
// It works on the network with every arc reversed: a consumer has its demand as excess, and pushes
// that towards the source. A case starts from the flow of the one before, so only what it changes
// leaves any excess. Searches start there and stay near (nearby.go, cheapest.go). They give way to methods for the
// whole network (the flow algorithm, and forest.go) only once they have cost as much as those would.
//
// Invariants, which Check tests: each node's excess is its demand less its net inflow; each arc's
// residuals add up to its capacity; and every node with excess is on the list of short ones. Between
// Buy and Commit, also: prices are at least 0, and no edge costs less than the fall in price along it.
package repair

import (
	"math"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// A Router holds a plan, and a flow under it in one case. Each goroutine needs its own.
// Once its buffers have grown, no method allocates.
type Router struct {
	Plan []float64 // raised by Commit; set with SetPlan
	// Hasty lets Buy settle for a nearly cheapest repair where the cheapest is slow to find. Its cuts
	// are still valid, but it may then find none although the case was short.
	Hasty bool
	// Global keeps Route and Buy from trying nearby searches first.
	Global bool
	// Routes counts the calls of Route, and Scans about how many edges have been looked at.
	Routes, Scans int

	p         *problem.Problem
	view      *problem.View
	now       problem.Case // but for the arcs that a walk has lost
	algorithm maxflow.Algorithm
	g         *maxflow.Graph
	arcOf     []int32   // by edge
	enters    []bool    // by edge: whether its arc can bring flow to the node that the edge leaves
	reverse   []float64 // by arc: how much may flow against it
	ample     float64   // what capacities were cut down to; 0 if the graph is out of date

	short  []int32 // may also hold nodes that no longer have excess
	listed []bool
	spare  []float64

	journal
	purchases
	nearby
	forest
	levels
	walker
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
		enters: make([]bool, 2*p.Arcs()), spare: make([]float64, p.Arcs()), listed: make([]bool, p.Nodes),
		purchases: purchases{refund: make([]float64, 2*p.Arcs())},
		nearby:    nearby{visits: make([]visit, p.Nodes)},
		forest:    forest{nodes: make([]forestNode, p.Nodes)},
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
	r.Scans += len(r.g.Edges)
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
	r.noteAll()
	r.listShort()
}

// Save writes the flow on each arc.
func (r *Router) Save(flow []float64) {
	for j := range flow {
		flow[j] = r.flow(j)
	}
}

// Switch keeps the capacities cut down as they are while that is within these multiples of the new
// total demand. Below, they could bind; above, the flow's rounding errors would be large for it.
const (
	leastAmple = 1.25
	mostAmple  = 8
)

// Switch enters scenario k and keeps the present flow. It usually takes time linear only in what
// the two scenarios change.
func (r *Router) Switch(k int) {
	if total := r.p.Scenarios[k].Total; r.ample <= leastAmple*total || r.ample > mostAmple*total {
		r.Save(r.spare)
		r.Load(k, r.spare)
		return
	}
	last := r.view.Scenario
	r.enter(k)
	for _, d := range last.Demands {
		r.addExcess(int32(d.Node), r.p.Demand[d.Node]-d.Value)
	}
	for _, d := range r.view.Scenario.Demands {
		r.addExcess(int32(d.Node), d.Value-r.p.Demand[d.Node])
	}
	for _, c := range last.Changes {
		r.refit(c.Index)
	}
	for _, c := range r.view.Scenario.Changes {
		r.refit(c.Index)
	}
}

func (r *Router) enter(k int) {
	r.now, r.g.Dust = problem.Case{Scenario: k}, r.p.Dust(k)
	r.view.Enter(k)
}

// refit gives an arc its present capacity, and takes off the flow that no longer fits.
func (r *Router) refit(j int) {
	r.Scans += 2
	r.noteArc(int32(j))
	forward := &r.g.Edges[r.g.Forward[j]]
	back := &r.g.Edges[forward.Back]
	before, capacity := r.flow(j), r.capacity(j)
	if r.p.Undirected[j] {
		r.reverse[j] = capacity
	}
	f := clamp(before, -r.reverse[j], capacity)
	forward.Residual, back.Residual = capacity-f, r.reverse[j]+f
	if f != before {
		r.addExcess(back.To, before-f)
		r.addExcess(forward.To, f-before)
		r.goal = forward.To
		if f > before {
			r.goal = back.To
		}
	}
}

func (r *Router) addExcess(v int32, amount float64) {
	r.noteNode(v)
	r.g.Excess[v] += amount
	if r.g.Excess[v] > r.g.Dust && !r.listed[v] {
		r.listed[v] = true
		r.short = append(r.short, v)
	}
}

func (r *Router) listShort() {
	r.short = r.short[:0]
	for v, excess := range r.g.Excess {
		r.listed[v] = excess > r.g.Dust
		if r.listed[v] {
			r.short = append(r.short, int32(v))
		}
	}
}

// served reports whether no node has excess, and leaves on the list just those that have.
func (r *Router) served() bool {
	kept := r.short[:0]
	for _, v := range r.short {
		r.listed[v] = r.g.Excess[v] > r.g.Dust
		if r.listed[v] {
			kept = append(kept, v)
		}
	}
	r.short = kept
	return len(kept) == 0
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

// clamp is faster than min and max, which care for NaN and −0.
func clamp(v, low, high float64) float64 {
	if v > high {
		v = high
	}
	if v < low {
		v = low
	}
	return v
}

// flowPasses is about how often the flow algorithm looks at each edge.
const flowPasses = 3

// Route finds a maximum flow, and reports whether it serves all demand.
func (r *Router) Route() bool {
	r.Routes++
	if r.served() {
		return true
	}
	if r.worthLookingNearby() && r.routeNearby() {
		return r.served()
	}
	r.Scans += flowPasses * len(r.g.Edges)
	r.noteAll()
	r.algorithm.Route(r.g)
	r.listShort()
	return len(r.short) == 0
}
