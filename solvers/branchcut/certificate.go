package branchcut

import (
	"cmp"
	"math"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/strengthen"
)

// A writer puts trees in the instance's ids and units, with just the cuts that they use.
type writer struct {
	*model
	out   network.Certificate
	cuts  map[*row]int32
	links map[int32]int32
	used  []bool // by variable: some cut has it
}

func (m *model) certificate(trees []*tree) *network.Certificate {
	w := &writer{model: m, cuts: map[*row]int32{}, links: map[int32]int32{}, used: make([]bool, len(m.variables))}
	for _, t := range trees {
		var nodes []network.SearchNode
		lowest := t.lowest()
		id := func(r narrowing) int32 { return t.variables[r.variable].id }
		for stack := []*node{&t.root}; len(stack) > 0; {
			n := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			nodes = append(nodes, network.SearchNode{Weights: w.weights(n.weights, m.p.CostUnit())})
			if n.children == nil || n.bound >= lowest { // what lies below it adds nothing to the bound
				continue
			}
			written, first := &nodes[len(nodes)-1], n.children[0].own
			written.Branch = &[2]int64{int64(w.link(id(first))), w.count(id(first), first.upper)}
			stack = append(stack, &n.children[1], &n.children[0])
		}
		w.out.Parts = append(w.out.Parts, nodes)
	}
	w.out.Premises = w.premises(trees)
	return &w.out
}

func (w *writer) count(v int32, value float64) int64 {
	return int64(min(math.Round(w.floor[v]/w.size(int(v)))+value, 1<<51))
}

func (w *writer) link(v int32) int32 {
	if _, listed := w.links[v]; !listed {
		w.links[v], w.used[v] = int32(len(w.out.Links)), true
		w.out.Links = append(w.out.Links, w.p.Link(int(v)))
	}
	return w.links[v]
}

// unitOf is what the certificate's row is, as a multiple of ours. All units are powers of two.
func (w *writer) unitOf(r *row) float64 {
	switch {
	case r.rank > 0:
		return 1
	case r.running:
		return w.p.CostUnit()
	}
	return w.p.FlowUnit()
}

func (w *writer) weights(weights []weighted, unit float64) (written network.Weights) {
	if len(weights) == 0 {
		return written
	}
	written = network.Weights{Cuts: make([]int32, len(weights)), Values: make([]float64, len(weights))}
	for i, one := range weights {
		written.Cuts[i], written.Values[i] = w.cut(one.row), min(one.weight*unit/w.unitOf(one.row), 1e100)
	}
	return written
}

func (w *writer) cut(r *row) int32 {
	r = cmp.Or(r.source, r)
	if place, written := w.cuts[r]; written {
		return place
	}
	cut := r.reason.cut(w, r)
	w.cuts[r], w.out.Cuts = int32(len(w.out.Cuts)), append(w.out.Cuts, cut)
	return w.cuts[r]
}

func (w *writer) ofCase(c problem.Case, r *row) network.Cut {
	for _, v := range r.Variables {
		w.used[v] = true
	}
	return network.Cut{Case: w.p.CaseID(c), Need: new(r.Need * w.unitOf(r))}
}

func (s nodeSet) cut(w *writer, r *row) network.Cut {
	cut := w.ofCase(s.Case, r)
	cut.Nodes = w.p.NodeIDs(s.nodes.all())
	for _, c := range s.components {
		cut.Components = append(cut.Components, network.Component{Nodes: w.p.NodeIDs(c.Nodes), Spare: c.Spare * w.p.FlowUnit(), Share: strengthen.LeastWorth})
	}
	return cut
}

func (n nodePrices) cut(w *writer, r *row) network.Cut {
	cut := w.ofCase(n.Case, r)
	cut.Prices = map[string]float64{}
	for _, price := range n.Prices {
		cut.Prices[w.p.NodeID(price.Node)] = price.Value * w.p.PriceUnit()
	}
	return cut
}

func (g *rounding) cut(w *writer, _ *row) network.Cut {
	cut := network.Cut{Sum: w.weights(g.sum, 1), Divisor: g.divisor, Need: new(g.unrounded)}
	for _, v := range g.complemented {
		cut.Complemented = append(cut.Complemented, w.link(v))
	}
	return cut
}
