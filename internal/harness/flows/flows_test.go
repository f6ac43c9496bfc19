package flows

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/maxflow"
)

var path = &network.FlowProblem{Nodes: 3, Sink: 2, Arcs: []network.FlowArc{{To: 1, Capacity: 5}, {From: 1, To: 2, Capacity: 3}}}

func TestEveryAlgorithmPassesOnCapacitiesOfAnySize(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := &network.FlowProblem{Nodes: 12, Sink: 11}
		for range 45 {
			capacity := math.Pow(10, float64(seed%4*5)*random.NormFloat64()/2)
			p.Arcs = append(p.Arcs, network.FlowArc{From: random.IntN(12), To: random.IntN(12), Capacity: capacity})
		}
		for _, name := range maxflow.Names() {
			if err := testkit.Must(Time(p, maxflow.NewGraph(p.Nodes, p.Arcs), name))(t).Check(p); err != nil {
				t.Errorf("seed %d, %s: %v", seed, name, err)
			}
		}
	}
}

func TestAWrongRunIsCaught(t *testing.T) {
	for want, damage := range map[string]func(r *Run){
		"holds 3, not 4": func(r *Run) { r.Value = 4 },
		"does not part":  func(r *Run) { r.side[2] = true },
		"flow is only 3": func(r *Run) { r.side[1], r.Value = false, 5 },
		"flow is only 1": func(r *Run) { r.graph.Edges[r.graph.Edges[r.graph.Forward[0]].Back].Residual = 1 },
	} {
		r := testkit.Must(Time(path, maxflow.NewGraph(path.Nodes, path.Arcs), "dinic"))(t)
		damage(r)
		if err := r.Check(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestClaims(t *testing.T) {
	for printed, want := range map[string]string{
		"c hello\ns 3\nf 1 2 3\n": "", "s Max Flow : 3\r\nn 1\r\nn 2": "",
		"s 4": "maximum flow is 3", "s 3.0000000001": "maximum flow is 3", "s 5\nn 1": "maximum flow is 3", "s 3\nn 1": "holds 5",
		"3": "no line", "": "empty", "s NaN": "not a number", "s 3\ns 4": ":2: a second", "s 3\nn 4": "from 1 to 3",
	} {
		claim, err := ReadClaim(strings.NewReader(printed), path.Nodes)
		if err == nil {
			err = claim.Check(path)
		}
		if (err == nil) != (want == "") || (err != nil && !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, want %q", printed, err, want)
		}
	}
}
