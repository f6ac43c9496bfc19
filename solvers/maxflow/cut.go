package maxflow

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"netsynth/internal/limits"
	"netsynth/network"
)

// A Cut is the minimum cut with the smallest source side. That one is unique, so all algorithms
// return the same.
type Cut struct {
	Value      float64 // equal to the maximum flow
	SourceSide []bool  // by node
	Work       Work
}

// Solve finds the minimum cut of a problem with the named algorithm.
func Solve(p *network.FlowProblem, algorithm string) (*Cut, error) {
	a, err := New(algorithm)
	err = cmp.Or(err, validate(p))
	if err != nil {
		return nil, err
	}
	return NewGraph(p.Nodes, p.Arcs).MinCut(a, p.Source, p.Sink), nil
}

func validate(p *network.FlowProblem) error {
	isNode := func(v int) bool { return 0 <= v && v < p.Nodes }
	if !isNode(p.Source) || !isNode(p.Sink) || p.Source == p.Sink {
		return errors.New("the source and the sink must be two different nodes")
	}
	for j, a := range p.Arcs {
		if !isNode(a.From) || !isNode(a.To) {
			return fmt.Errorf("arc %d joins nodes %d and %d, of %d", j, a.From, a.To, p.Nodes)
		}
		if err := cmp.Or(limits.Amount("capacity", a.Capacity), limits.Amount("reverse capacity", a.Reverse)); err != nil {
			return fmt.Errorf("arc %d: %w", j, err)
		}
	}
	return cmp.Or(limits.Count("nodes", p.Nodes, limits.FlowNodesFor(len(p.Arcs))), limits.Count("arcs", len(p.Arcs), limits.FlowArcs))
}

const (
	// rounding is the share of an amount that may be lost to arithmetic on it.
	rounding = 1e-12
	// maxOversupply bounds the source's excess as a multiple of the flow. Push-relabel floods the
	// graph with that excess, and 1e18 of it would swallow a flow of 1e-3 in rounding.
	maxOversupply = 1 << 10
)

// MinCut separates source from sink, taking the present residuals as the capacities. It leaves
// the residuals of a maximum flow or preflow.
func (g *Graph) MinCut(a Algorithm, source, sink int) *Cut {
	leaving, entering := 0.0, g.roomInto(sink)
	for _, edge := range g.Out(int32(source)) {
		leaving += edge.Residual
	}
	g.Dust, g.Work = 0, Work{}
	bound := min(leaving, entering)
	if g.isExact() { // then neither the capacities nor a tolerance are needed
		g.routeUpTo(a, source, sink, bound)
		return &Cut{entering - g.roomInto(sink), g.sourceSide(int32(source), nil, 0), g.Work}
	}
	capacity := make([]float64, len(g.Edges))
	for e := range g.Edges {
		capacity[e] = g.Edges[e].Residual
	}
	for {
		g.routeUpTo(a, source, sink, bound)
		side := g.sourceSide(int32(source), capacity, bound)
		value := g.across(side, capacity)
		if bound <= maxOversupply*value {
			return &Cut{value, side, g.Work}
		}
		// Even a cut spoilt by rounding bounds the flow, so start again with that much.
		bound = value
		for e, c := range capacity {
			g.Edges[e].Residual = c
		}
	}
}

func (g *Graph) routeUpTo(a Algorithm, source, sink int, bound float64) {
	clear(g.Excess)
	g.Excess[source], g.Excess[sink] = 2*bound, math.Inf(-1)
	a.Route(g)
}

func (g *Graph) roomInto(v int) (room float64) {
	for _, edge := range g.Out(int32(v)) {
		room += g.Edges[edge.Back].Residual
	}
	return room
}

// isExact reports whether no sum of residuals can be rounded.
func (g *Graph) isExact() bool {
	total := 0.0
	for e := range g.Edges {
		c := g.Edges[e].Residual
		if c != float64(int64(c)) {
			return false
		}
		total += c
	}
	return total < 1<<52
}

// sourceSide collects what the source and the stranded excess can reach. Rounding is judged against the edge or node
// that it occurs at, so that a small arc still counts beside a huge flow. For the scale 0 there is none.
func (g *Graph) sourceSide(source int32, capacity []float64, scale float64) []bool {
	noise := func(e int32) float64 {
		if scale == 0 {
			return 0
		}
		return rounding * smaller(scale, capacity[e]+capacity[g.Edges[e].Back])
	}
	side, queue := make([]bool, g.Nodes()), append(make([]int32, 0, g.Nodes()), source)
	side[source] = true
	for v, excess := range g.Excess {
		if excess <= 0 || side[v] {
			continue
		}
		most := 0.0
		for e := g.First[v]; e < g.First[v+1]; e++ {
			most = max(most, noise(e))
		}
		if excess > most {
			side[v], queue = true, append(queue, int32(v))
		}
	}
	for head := 0; head < len(queue); head++ {
		for e := g.First[queue[head]]; e < g.First[queue[head]+1]; e++ {
			if edge := g.Edges[e]; !side[edge.To] && edge.Residual > noise(e) {
				side[edge.To], queue = true, append(queue, edge.To)
			}
		}
	}
	return side
}

// across sums in node order, which makes the value independent of how the cut was found.
func (g *Graph) across(side []bool, capacity []float64) (value float64) {
	for v, inside := range side {
		for e := g.First[v]; inside && e < g.First[v+1]; e++ {
			if !side[g.Edges[e].To] {
				value += capacity[e]
			}
		}
	}
	return value
}
