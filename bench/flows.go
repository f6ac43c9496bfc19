package bench

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"netsynth/generators"
	"netsynth/internal/harness/record"
	"netsynth/network"
	"netsynth/solvers/maxflow"
)

// Flows runs each named flow algorithm on each network. The time is from a built graph to its
// minimum cut.
func Flows(b *testing.B, specs []generators.FlowSpec, names []string) {
	for _, spec := range specs {
		c := newFlowContest(spec)
		for _, name := range names {
			c.runOurs(b, name)
		}
	}
}

type flowContest struct {
	keys    string
	problem func() (*provedFlow, error)
}

type provedFlow struct {
	*network.FlowProblem
	value float64
}

func newFlowContest(spec generators.FlowSpec) *flowContest {
	keys := record.Key("family", spec.Family) + "/" + record.Key("nodes", spec.Nodes)
	if spec.Degree != 0 {
		keys += "/" + record.Key("degree", spec.Degree)
	}
	return &flowContest{keys + "/" + record.Key("seed", spec.Seed), sync.OnceValues(func() (*provedFlow, error) {
		p, err := generators.GenerateFlow(spec)
		if err != nil {
			return nil, err
		}
		value, err := proveMaxFlow(p)
		return &provedFlow{p, value}, err
	})}
}

// proveMaxFlow finds the value that all must match, and checks it from the arcs alone: a preflow
// that brings the sink as much as a cut holds. Capacities are whole, so the sums are exact.
func proveMaxFlow(p *network.FlowProblem) (float64, error) {
	algorithm, err := maxflow.New("push-relabel")
	if err != nil {
		return 0, err
	}
	g := maxflow.NewGraph(p.Nodes, p.Arcs)
	side := g.MinCut(algorithm, p.Source, p.Sink).SourceSide
	gained, across := make([]float64, p.Nodes), 0.0
	for j, a := range p.Arcs {
		flow := a.Capacity - g.Edges[g.Forward[j]].Residual
		if flow < 0 || flow > a.Capacity {
			return 0, fmt.Errorf("arc %d carries %g of %g", j, flow, a.Capacity)
		}
		gained[a.To] += flow
		gained[a.From] -= flow
		if side[a.From] && !side[a.To] {
			across += a.Capacity
		}
	}
	gained[p.Source] = 0
	if slices.Min(gained) < 0 || gained[p.Sink] != across || !side[p.Source] || side[p.Sink] {
		return 0, errors.New("the reference flow and cut do not prove each other")
	}
	return across, nil
}

// run is one benchmark. Measure runs b.N solves and returns the value found.
func (c *flowContest) run(b *testing.B, name string, measure func(b *testing.B, p *network.FlowProblem) float64) {
	printConfig()
	b.Run(c.keys+"/"+record.Key("flow", name), func(b *testing.B) {
		b.StopTimer()
		p, err := c.problem()
		if err != nil {
			b.Fatal(err)
		}
		b.ResetTimer()
		if value := measure(b, p.FlowProblem); value != p.value {
			b.Fatalf("%s found a flow of %g, not %g", name, value, p.value)
		}
		b.ReportMetric(1, string(record.Verified))
	})
}

func (c *flowContest) runOurs(b *testing.B, name string) {
	c.run(b, name, func(b *testing.B, p *network.FlowProblem) float64 {
		g := maxflow.NewGraph(p.Nodes, p.Arcs)
		empty := slices.Clone(g.Edges)
		b.ReportAllocs()
		var cut *maxflow.Cut
		for range b.N {
			copy(g.Edges, empty)
			algorithm, err := maxflow.New(name)
			if err != nil {
				b.Fatal(err)
			}
			b.StartTimer()
			cut = g.MinCut(algorithm, p.Source, p.Sink)
			b.StopTimer()
		}
		b.ReportMetric(float64(cut.Work.Total()), "steps/op")
		return cut.Value
	})
}
