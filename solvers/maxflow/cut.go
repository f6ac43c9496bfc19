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
	capacity := make([]float64, len(g.Edges))
	whole, total := true, 0.0
	for e := range g.Edges {
		c := g.Edges[e].Residual
		capacity[e], total = c, total+c
		whole = whole && c == float64(int64(c))
	}
	exact := whole && total < 1<<52

	var leaving, entering float64
	for _, edge := range g.Out(int32(source)) {
		leaving += edge.Residual
	}
	for _, edge := range g.Out(int32(sink)) {
		entering += capacity[edge.Back]
	}
	g.Dust, g.Work = 0, Work{}
	for bound := min(leaving, entering); ; {
		clear(g.Excess)
		g.Excess[source], g.Excess[sink] = 2*bound, math.Inf(-1)
		a.Route(g)
		scale := bound
		if exact {
			scale = 0
		}
		cut := g.cutAfterRouting(int32(source), capacity, scale)
		if exact || bound <= maxOversupply*cut.Value {
			return cut
		}
		// Even a cut spoilt by rounding bounds the flow, so start again with that much.
		bound = cut.Value
		for e, c := range capacity {
			g.Edges[e].Residual = c
		}
	}
}

// cutAfterRouting collects what the source and the stranded excess can reach. Rounding is judged
// against the edge or node that it occurs at, so that a small arc still counts beside a huge flow.
func (g *Graph) cutAfterRouting(source int32, capacity []float64, scale float64) *Cut {
	cut := &Cut{SourceSide: make([]bool, g.Nodes()), Work: g.Work}
	width := func(e int32) float64 { return smaller(scale, capacity[e]+capacity[g.Edges[e].Back]) }
	queue := append(make([]int32, 0, g.Nodes()), source)
	cut.SourceSide[source] = true
	for v, excess := range g.Excess {
		if excess <= 0 || cut.SourceSide[v] {
			continue
		}
		widest := 0.0
		for e := g.First[v]; e < g.First[v+1]; e++ {
			widest = max(widest, width(e))
		}
		if excess > rounding*widest {
			cut.SourceSide[v], queue = true, append(queue, int32(v))
		}
	}
	for head := 0; head < len(queue); head++ {
		for e := g.First[queue[head]]; e < g.First[queue[head]+1]; e++ {
			if edge := g.Edges[e]; !cut.SourceSide[edge.To] && edge.Residual > rounding*width(e) {
				cut.SourceSide[edge.To], queue = true, append(queue, edge.To)
			}
		}
	}
	// Summing in node order makes the value independent of how the cut was found.
	for v, inside := range cut.SourceSide {
		for e := g.First[v]; inside && e < g.First[v+1]; e++ {
			if !cut.SourceSide[g.Edges[e].To] {
				cut.Value += capacity[e]
			}
		}
	}
	return cut
}
