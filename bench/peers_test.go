package bench

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"testing"

	gonum "gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
)

// lemonDriver is built by `make lemon`.
const lemonDriver = "../bin/lemon-preflow"

// BenchmarkPeers sets our flow algorithms beside other libraries'.
func BenchmarkPeers(b *testing.B) {
	for _, family := range []string{"rmf", "ak", "level", "grid"} {
		sizes := sized([]int{1024}, []int{1024, 8192, 65536})
		if family == "ak" { // quadratic for all
			sizes = sized([]int{1024}, []int{1024, 8192, 32768})
		}
		for _, nodes := range sizes {
			c := newFlowContest(generators.FlowSpec{Family: family, Nodes: nodes, Seed: 1})
			c.runOurs(b, "push-relabel")
			c.run(b, "lemon-preflow", lemonPreflow)
			c.runOurs(b, "dinic")
			if nodes <= 1024 { // it takes minutes beyond
				c.run(b, "gonum-dinic", gonumDinic)
			}
		}
	}
}

func lemonPreflow(b *testing.B, p *network.FlowProblem) float64 {
	if _, err := os.Stat(lemonDriver); err != nil {
		b.Skip("skipped: run `make lemon` first")
	}
	var input bytes.Buffer
	if err := format.WriteMaxFlow(&input, p); err != nil {
		b.Fatal(err)
	}
	driver := exec.Command(lemonDriver, strconv.Itoa(b.N))
	driver.Stdin = &input
	b.StartTimer() // only so that b.N is chosen sensibly; the driver times itself
	printed := testkit.Must(driver.Output())(b)
	b.StopTimer()
	var value, nanoseconds float64
	testkit.Must(fmt.Sscan(string(printed), &value, &nanoseconds))(b)
	b.ReportMetric(nanoseconds, "ns/op")
	return value
}

func gonumDinic(b *testing.B, p *network.FlowProblem) (value float64) {
	g := simple.NewWeightedDirectedGraph(0, 0)
	for _, a := range p.Arcs {
		parallel, _ := g.Weight(int64(a.From), int64(a.To))
		g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(a.From), simple.Node(a.To), parallel+a.Capacity))
	}
	b.StartTimer()
	for range b.N {
		value = gonum.MaxFlowDinic(g, simple.Node(p.Source), simple.Node(p.Sink), 0)
	}
	b.StopTimer()
	return value
}
