// Package flows times and checks maximum flows, for benchmarks, sweeps and `compare` alike.
package flows

import (
	"errors"
	"fmt"
	"math"
	"time"

	"netsynth/network"
	"netsynth/solvers/maxflow"
)

// A Result is what a run says of a problem.
type Result struct {
	Value   float64
	Seconds float64       // from a built graph to its minimum cut
	Work    *maxflow.Work // nil for an outside program
}

// A Run is one of our algorithms' result, with its proof.
type Run struct {
	Result
	graph *maxflow.Graph
	side  []bool
}

// Time runs the named algorithm on a graph that carries no flow yet.
func Time(p *network.FlowProblem, g *maxflow.Graph, name string) (*Run, error) {
	algorithm, err := maxflow.New(name)
	if err != nil {
		return nil, err
	}
	began := time.Now()
	cut := g.MinCut(algorithm, p.Source, p.Sink)
	return &Run{Result{cut.Value, time.Since(began).Seconds(), &cut.Work}, g, cut.SourceSide}, nil
}

// Check proves the value from the problem's own arcs: the cut holds that much, and the preflow brings the sink as much.
func (r *Run) Check(p *network.FlowProblem) error {
	if err := CheckCut(p, r.side, r.Value); err != nil {
		return err
	}
	gained := make([]float64, p.Nodes)
	for j, a := range p.Arcs {
		// The way back holds the flow itself, where the way on would lose it beside a huge capacity.
		back := r.graph.Edges[r.graph.Forward[j]].Back
		flow := min(max(r.graph.Edges[back].Residual-a.Reverse, -a.Reverse), a.Capacity)
		gained[a.To] += flow
		gained[a.From] -= flow
	}
	// What a node gives without having had it does not count.
	brought := gained[p.Sink]
	for v, amount := range gained {
		if v != p.Source && v != p.Sink {
			brought += min(0, amount)
		}
	}
	if !Same(p, max(0, brought), r.Value) {
		return fmt.Errorf("its cut holds %.16g, but its flow is only %.16g", r.Value, brought)
	}
	return nil
}

// CheckCut checks that a set of nodes is a cut that holds the value.
func CheckCut(p *network.FlowProblem, sourceSide []bool, value float64) error {
	if !sourceSide[p.Source] || sourceSide[p.Sink] {
		return errors.New("its cut does not part the source from the sink")
	}
	held := 0.0
	for _, a := range p.Arcs {
		if sourceSide[a.From] && !sourceSide[a.To] {
			held += a.Capacity
		} else if sourceSide[a.To] && !sourceSide[a.From] {
			held += a.Reverse
		}
	}
	if !Same(p, held, value) {
		return fmt.Errorf("its cut holds %.16g, not %.16g", held, value)
	}
	return nil
}

// rounding is the share by which two sums of the same capacities may differ, unless they are exact.
const rounding = 1e-9

// Same reports whether two values of a flow agree: exactly, if the capacities are whole and sum to less than 2^52.
func Same(p *network.FlowProblem, a, b float64) bool {
	if a == b {
		return true
	}
	whole, total := true, 0.0
	for _, arc := range p.Arcs {
		whole = whole && arc.Capacity == math.Trunc(arc.Capacity) && arc.Reverse == math.Trunc(arc.Reverse)
		total += arc.Capacity + arc.Reverse
	}
	return (!whole || total >= 1<<52) && math.Abs(a-b) <= rounding*min(a, b)
}

// Proved returns the maximum flow, checked.
func Proved(p *network.FlowProblem) (float64, error) {
	r, err := Time(p, maxflow.NewGraph(p.Nodes, p.Arcs), "push-relabel")
	if err != nil {
		return 0, err
	}
	return r.Value, r.Check(p)
}
