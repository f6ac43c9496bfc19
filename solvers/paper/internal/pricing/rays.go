// Package pricing is the paper's problem (3): its cone, the extreme rays of that, and two ways to
// find a violated one.
package pricing

import (
	"netsynth/solvers/internal/problem"
)

// A Kind says which of the paper's cases a ray comes from.
type Kind string

// The kinds of ray.
const (
	Cycle  Kind = "cycle"  // a negative capacity on an arc that lies on a cycle
	Bridge Kind = "bridge" // a negative capacity on an arc that does not
	Cut    Kind = "cut"    // a node set that is short
)

// A Ray is a direction of the pricing cone: λ = Level on Side and 0 elsewhere, μ = 1 on Arcs.
type Ray struct {
	Kind  Kind
	Side  []int32
	Level float64
	Arcs  []int32
}

// Value is the pricing objective along the ray. The ray is of use if this is positive.
func (r *Ray) Value(demand, capacity []float64) (value float64) {
	for _, v := range r.Side {
		value += r.Level * demand[v]
	}
	for _, j := range r.Arcs {
		value -= capacity[j]
	}
	return value
}

// A Graph is the network with the directions of its arcs ignored.
type Graph struct {
	*problem.Problem
	Nominal  *problem.View
	Steps    int64 // nodes and arc ends that searches have looked at
	incident [][]int32
}

// NewGraph indexes a problem's arcs by node.
func NewGraph(p *problem.Problem) *Graph {
	g := &Graph{Problem: p, Nominal: p.NewView(), incident: make([][]int32, p.Nodes())}
	for j := range int32(p.Arcs()) {
		g.incident[p.Tail(int(j))] = append(g.incident[p.Tail(int(j))], j)
		g.incident[p.Head(int(j))] = append(g.incident[p.Head(int(j))], j)
	}
	return g
}

// explore marks and returns the unmarked nodes that start is joined to. It goes along an arc to a
// new node only if follow agrees, so the arcs agreed to form a spanning tree.
func (g *Graph) explore(start int32, marked []bool, follow func(arc, to int32) bool) []int32 {
	marked[start] = true
	found := []int32{start}
	for i := 0; i < len(found); i++ {
		u := found[i]
		g.Steps += 1 + int64(len(g.incident[u]))
		for _, j := range g.incident[u] {
			if v := g.Tail(int(j)) + g.Head(int(j)) - u; !marked[v] && follow(j, v) {
				marked[v], found = true, append(found, v)
			}
		}
	}
	return found
}

// NegativeRay returns an extreme ray for an arc whose capacity is negative.
//
// The paper raises λ on the far side of every bridge, which gives an extreme ray only if the bridge
// points away from the source. If it points back, λ must fall instead, and if a consumer there
// forbids that, λ stays 0.
func (g *Graph) NegativeRay(arc int32, demand []float64) Ray {
	ray := Ray{Kind: Cycle, Arcs: []int32{arc}}
	others := func(j, _ int32) bool { return j != arc }
	near := make([]bool, g.Nodes())
	g.explore(problem.Source, near, others)
	tail, head := g.Tail(int(arc)), g.Head(int(arc))
	if near[tail] == near[head] {
		return ray
	}
	farEnd := head
	ray.Kind, ray.Level = Bridge, 1
	if near[head] {
		farEnd = tail
	}
	ray.Side = g.explore(farEnd, near, others)
	if farEnd == tail && !g.Undirected(int(arc)) {
		ray.Level = -1
		for _, v := range ray.Side {
			if demand[v] > 0 {
				return Ray{Kind: Bridge, Arcs: ray.Arcs}
			}
		}
	}
	return ray
}

// CutRays returns a ray for each connected component of the sink side of a cut. Each has μ = 1 on
// all arcs that enter it; the paper takes only those that end at a consumer.
func (g *Graph) CutRays(sourceSide []bool) []Ray {
	marked := append([]bool(nil), sourceSide[:g.Nodes()]...)
	var rays []Ray
	for start := range int32(g.Nodes()) {
		if marked[start] {
			continue
		}
		ray := Ray{Kind: Cut, Level: 1, Side: g.explore(start, marked, func(_, _ int32) bool { return true })}
		for _, v := range ray.Side {
			g.Steps += int64(len(g.incident[v]))
			for _, j := range g.incident[v] {
				if sourceSide[g.Tail(int(j))+g.Head(int(j))-v] && (g.Head(int(j)) == v || g.Undirected(int(j))) {
					ray.Arcs = append(ray.Arcs, j)
				}
			}
		}
		rays = append(rays, ray)
	}
	return rays
}
