package maxflow_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	gonum "gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/maxflow"
)

// The table of cases that every algorithm must pass is in package solvertest.

func ExampleSolve() {
	cut, err := maxflow.Solve(&network.FlowProblem{Nodes: 3, Source: 0, Sink: 2, Arcs: []network.FlowArc{
		{From: 0, To: 1, Capacity: 5}, {From: 1, To: 2, Capacity: 3}, {From: 0, To: 2, Capacity: 1},
	}}, "dinic")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.SourceSide)
	// Output: 4 [true true false]
}

func TestFamiliesGiveOneCut(t *testing.T) {
	for _, family := range generators.FlowFamilies() {
		for _, nodes := range []int{12, 40, 80} {
			p := testkit.Must(generators.GenerateFlow(generators.FlowSpec{Family: family, Nodes: nodes, Seed: 1}))(t)
			g := simple.NewWeightedDirectedGraph(0, 0)
			for _, a := range p.Arcs {
				if parallel, _ := g.Weight(int64(a.From), int64(a.To)); a.From != a.To {
					g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(a.From), simple.Node(a.To), parallel+a.Capacity))
				}
			}
			want, first := gonum.MaxFlowDinic(g, simple.Node(p.Source), simple.Node(p.Sink), 0), testkit.Must(maxflow.Solve(p, "dinic"))(t)
			// Tenths make the arithmetic inexact, which must change nothing but the scale.
			for j := range p.Arcs {
				p.Arcs[j].Capacity /= 10
			}
			for _, name := range maxflow.Names() {
				cut := testkit.Must(maxflow.Solve(p, name))(t)
				if first.Value != want || math.Abs(10*cut.Value-want) > 1e-12*want || !slices.Equal(cut.SourceSide, first.SourceSide) {
					t.Errorf("%s of %d by %s: %g, want a tenth of %g and the same side", family, nodes, name, cut.Value, want)
				}
			}
		}
	}
}

func TestBadProblemsAreErrors(t *testing.T) {
	for _, p := range []network.FlowProblem{
		{Nodes: 2}, {Nodes: 2, Sink: 2}, {Nodes: math.MaxInt, Sink: 1},
		{Nodes: 2, Sink: 1, Arcs: []network.FlowArc{{To: 2}}},
		{Nodes: 2, Sink: 1, Arcs: []network.FlowArc{{Capacity: -1}}},
		{Nodes: 2, Sink: 1, Arcs: []network.FlowArc{{Capacity: math.NaN()}}},
	} {
		if _, err := maxflow.Solve(&p, "dinic"); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
}
