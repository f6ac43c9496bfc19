// Package maxflow holds interchangeable maximum-flow algorithms over one residual graph.
//
// An algorithm's task is stated in terms of excess: move it from the nodes that have it to the
// nodes that lack it, until no residual path joins the two. One source and one sink is the special
// case that Graph.MinCut sets up. The general case lets a solver keep its last flow, change a few
// capacities, and pay only for the difference.
//
// No algorithm needs a tolerance to terminate. A push either takes an edge's whole residual or a
// node's whole excess, and x − x is exactly 0, so the usual counting arguments hold in floating point.
package maxflow

import (
	"slices"

	"netsynth/internal/registry"
	"netsynth/network"
)

// An Algorithm computes flows. It may keep scratch space between calls, so each goroutine needs
// its own.
type Algorithm interface {
	// Route moves excess along edges until no path of edges with Residual > g.Dust leads from a
	// node with Excess > g.Dust to one with Excess < −g.Dust. Excess that cannot be placed may be
	// left on any node. Route adds its operations to g.Work.
	Route(g *Graph)
}

var algorithms = registry.New[func() Algorithm]("flow algorithm").
	Add("dinic", func() Algorithm { return new(dinic) }).
	Add("edmonds-karp", func() Algorithm { return new(edmondsKarp) }).
	Add("push-relabel", func() Algorithm { return new(pushRelabel) }).
	Add("pseudoflow", func() Algorithm { return new(pseudoflow) }).
	Add("boykov-kolmogorov", func() Algorithm { return new(boykovKolmogorov) })

// Register adds an algorithm, which every solver that takes a flow can then use. Call it from an
// init function. It panics if the name is taken, or is not lower-case letters, digits and hyphens.
func Register(name string, create func() Algorithm) { algorithms.Add(name, create) }

// Names lists the algorithms.
func Names() []string { return algorithms.Names() }

// New returns a fresh instance of the named algorithm.
func New(name string) (Algorithm, error) {
	create, err := algorithms.Get(name)
	if err != nil {
		return nil, err
	}
	return create(), nil
}

// An Edge is one direction of an arc.
type Edge struct {
	Residual float64 // how much more it can carry
	To       int32
	Back     int32 // the index of the other direction
}

// A Graph is a residual network. An Algorithm changes only Residual, Excess and Work.
type Graph struct {
	First   []int32 // the edges that leave node v are Edges[First[v]:First[v+1]]
	Edges   []Edge
	Forward []int32   // for each arc given to NewGraph, its edge from From to To
	Excess  []float64 // negative where flow is wanted; −Inf at a sink that takes any amount
	Dust    float64   // amounts up to this count as zero
	Work    Work
}

// Work counts operations, which unlike times are the same on every machine.
type Work struct {
	Scans    int64 `json:"scans"`          // edges looked at
	Pushes   int64 `json:"pushes"`         // edges that flow was moved along
	Relabels int64 `json:"relabels"`       // labels raised one at a time, or orphans looked after
	Searches int64 `json:"searches"`       // breadth-first searches
	Paths    int64 `json:"paths"`          // calls of Augment
	Partial  int64 `json:"partial_pushes"` // of push-relabel's pushes, those that did not fill their edge
}

// Total is the number of elementary steps, which is what complexity bounds count.
func (w Work) Total() int64 { return w.Scans + w.Pushes + w.Relabels }

// NewGraph returns the residual graph of the zero flow. The arcs' ends must be in [0, nodes).
func NewGraph(nodes int, arcs []network.FlowArc) *Graph {
	g := &Graph{
		First:   make([]int32, nodes+1),
		Edges:   make([]Edge, 2*len(arcs)),
		Forward: make([]int32, len(arcs)),
		Excess:  make([]float64, nodes),
	}
	for _, a := range arcs {
		g.First[a.From]++
		g.First[a.To]++
	}
	for v := range nodes {
		g.First[v+1] += g.First[v]
	}
	// Filling each node's range from its end leaves First at the starts. Its own arcs come before
	// the reverses of others', so that a tie is broken for going on rather than for turning back.
	backs := make([]int32, len(arcs))
	for j, a := range slices.Backward(arcs) {
		g.First[a.To]--
		backs[j] = g.First[a.To]
	}
	for j, a := range slices.Backward(arcs) {
		g.First[a.From]--
		forward := g.First[a.From]
		g.Edges[forward] = Edge{a.Capacity, int32(a.To), backs[j]}
		g.Edges[backs[j]] = Edge{a.Reverse, int32(a.From), forward}
		g.Forward[j] = forward
	}
	return g
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.Excess) }

// Out returns the edges that leave v, as part of g.Edges.
func (g *Graph) Out(v int32) []Edge { return g.Edges[g.First[v]:g.First[v+1]] }

// Tail returns the node that edge e leaves.
func (g *Graph) Tail(e int32) int32 { return g.Edges[g.Edges[e].Back].To }

// Augment moves as much excess as it can along a path of edges, from its first node to its last.
func (g *Graph) Augment(path []int32) {
	from, to := g.Tail(path[0]), g.Edges[path[len(path)-1]].To
	amount := smaller(g.Excess[from], -g.Excess[to])
	for _, e := range path {
		amount = smaller(amount, g.Edges[e].Residual)
	}
	for _, e := range path {
		edge := &g.Edges[e]
		edge.Residual -= amount
		g.Edges[edge.Back].Residual += amount
	}
	g.Excess[from] -= amount
	g.Excess[to] += amount
	g.Work.Pushes += int64(len(path))
	g.Work.Paths++
}

// smaller is min without its care for NaN and −0, which costs time in the inner loops.
func smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// sized returns s with length n and unspecified content, allocating only to grow.
func sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
