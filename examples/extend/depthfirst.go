package main

import (
	"slices"

	"netsynth/solvers/maxflow"
)

// depthFirst is Ford and Fulkerson's method with any path that a depth-first search finds. It is
// here to be short, not fast: it has no polynomial bound.
type depthFirst struct{ path []int32 }

func (d *depthFirst) Route(g *maxflow.Graph) {
	for v := range int32(g.Nodes()) {
		for g.Excess[v] > g.Dust && d.findPath(g, v) {
			g.Augment(d.path)
		}
	}
}

func (d *depthFirst) findPath(g *maxflow.Graph, start int32) bool {
	g.Work.Searches++
	via := map[int32]int32{start: -1}
	for stack := []int32{start}; len(stack) > 0; {
		u := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for e := g.First[u]; e < g.First[u+1]; e++ {
			g.Work.Scans++
			v := g.Edges[e].To
			if _, seen := via[v]; seen || g.Edges[e].Residual <= g.Dust {
				continue
			}
			via[v], stack = e, append(stack, v)
			if g.Excess[v] < -g.Dust {
				for d.path = d.path[:0]; v != start; v = g.Tail(via[v]) {
					d.path = append(d.path, via[v])
				}
				slices.Reverse(d.path)
				return true
			}
		}
	}
	return false
}
