package bench

import (
	"slices"
	"sync"
	"testing"

	"netsynth/generators"
	"netsynth/internal/harness/flows"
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
	return &flowContest{record.FlowSpecKeys(spec), sync.OnceValues(func() (*provedFlow, error) {
		p, err := generators.GenerateFlow(spec)
		if err != nil {
			return nil, err
		}
		value, err := flows.Proved(p)
		return &provedFlow{p, value}, err
	})}
}

// run is one benchmark. Measure runs the solves and returns the value found.
func (c *flowContest) run(b *testing.B, name string, measure func(b *testing.B, p *network.FlowProblem) float64) {
	printConfig()
	b.Run(c.keys+"/"+record.Key("flow", name), func(b *testing.B) {
		p, err := c.problem()
		if err != nil {
			b.Fatal(err)
		}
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
		var last *flows.Run
		seconds := 0.0
		// The run has its own clock, since stopping the benchmark's takes longer than a small flow.
		for b.Loop() {
			copy(g.Edges, empty)
			run, err := flows.Time(p, g, name)
			if err != nil {
				b.Fatal(err)
			}
			last, seconds = run, seconds+run.Seconds
		}
		if err := last.Check(p); err != nil {
			b.Fatalf("%s is wrong: %v", name, err)
		}
		b.ReportMetric(1e9*seconds/float64(b.N), "ns/op")
		for _, metric := range record.Operations(*last.Work) {
			b.ReportMetric(metric.Value, metric.Unit)
		}
		return last.Value
	})
}
