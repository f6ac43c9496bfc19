package format_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

type dimacsArc struct{ from, to, lower, upper, cost int }

// cheapestByTrial tries every whole flow. Demands are met exactly, and supplies at most.
func cheapestByTrial(arcs []dimacsArc, supply, sent []int) float64 {
	if len(arcs) == 0 {
		for v := range supply {
			if sent[v] > supply[v] || sent[v] < min(0, supply[v]) {
				return math.Inf(1)
			}
		}
		return 0
	}
	a, best := arcs[0], math.Inf(1)
	for f := a.lower; f <= a.upper; f++ {
		next := slices.Clone(sent)
		next[a.from] += f
		next[a.to] -= f
		best = min(best, float64(f*a.cost)+cheapestByTrial(arcs[1:], supply, next))
	}
	return best
}

func TestMinCostFilesHaveTheirOwnOptimum(t *testing.T) {
	signs := map[int]int{}
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		unit := []float64{1, 0.1}[seed%2] // tenths do not add up exactly
		supply := []int{random.IntN(6), random.IntN(5) - 2, -random.IntN(3)}
		var arcs []dimacsArc
		text := "p min 3 6\n"
		for v, amount := range supply {
			text += fmt.Sprintf("n %d %.1f\n", v+1, float64(amount)*unit)
		}
		for range 6 {
			a := dimacsArc{random.IntN(3), random.IntN(3), []int{0, 0, 0, 1, -1}[random.IntN(5)], 1 + random.IntN(3), random.IntN(9) - 3}
			arcs = append(arcs, a)
			text += fmt.Sprintf("a %d %d %.1f %.1f %.1f\n", a.from+1, a.to+1, float64(a.lower)*unit, float64(a.upper)*unit, float64(a.cost)*unit)
		}
		want := cheapestByTrial(arcs, supply, make([]int, 3)) * unit * unit
		in := testkit.Must(readInstance([]byte(text)))(t).(*network.Instance)
		for _, name := range []string{"dw", "highs-simplex"} {
			s := testkit.Must(solvers.Solve(t.Context(), name, in, solvers.Options{}))(t)
			if s.HasPlan() != (want < math.Inf(1)) || (s.HasPlan() && (s.Status != network.Optimal || math.Abs(s.Cost-want) > 1e-9)) {
				t.Fatalf("%s: %s at %g, want %g, for\n%s", name, s.Status, s.Cost, want, text)
			}
		}
		signs[int(max(-1, min(1, want*100)))]++
	}
	if min(signs[-1], signs[0], signs[1]) < 10 {
		t.Errorf("too few costs of some sign: %v", signs)
	}
}

func TestHugeCapacitiesWithNegativeCostsAreNotFilled(t *testing.T) {
	in := testkit.Must(readInstance([]byte("p min 3 3\nn 1 5\nn 3 -5\na 1 2 0 2147483647 -3\na 2 3 0 -1 -1\na 3 1 0 2 1\n")))(t).(*network.Instance)
	s := testkit.Must(solvers.Solve(t.Context(), "dw", in, solvers.Options{}))(t)
	if s.Status != network.Optimal || s.Cost != -26 || math.Abs(in.Constant) > 100 {
		t.Errorf("%s at %g, with the constant %g; want -26", s.Status, s.Cost, in.Constant)
	}
}

func TestMaxFlowTakesNoLimitAndNotesRounding(t *testing.T) {
	p := testkit.Must(format.ReadMaxFlow(strings.NewReader("p max 4 4\nn 1 s\nn 4 t\na 1 2 -1\na 2 3 7\na 3 4 -1\na 1 4 2\n"), "file"))(t)
	if got := testkit.Must(maxflow.Solve(p, "push-relabel"))(t).Value; got != 9 {
		t.Errorf("the flow is %g, not 9", got)
	}
	for text, want := range map[string]int{"9007199254740993": 1, "9007199254740994": 0} {
		data := bytes.Replace(sample(t, "beyond-2-to-53.max"), []byte("9007199254740993"), []byte(text), 1)
		if _, notes, err := format.ReadMaxFlowNoting(bytes.NewReader(data), "file"); err != nil || len(notes) != want {
			t.Errorf("%s: notes %q, and %v", text, notes, err)
		}
	}
}

func TestSNDlibLayoutsReadAlike(t *testing.T) {
	const header = "?SNDlib native format; type: network; version: 1.0\n"
	want := testkit.Must(readInstance([]byte(header + "NODES (\nA ( 1 2 )\nB\n)\nLINKS (\nL ( A B ) 4 0 0 0 ( )\nM ( A B ) 0 0 0 0 ( 1 1 )\n)\nDEMANDS (\nD ( A B ) 1 30 5\n)")))(t)
	for _, text := range []string{
		"META ( )\nNODES ( A ( 1 2 ) B )\nLINKS ( L ( A B ) 4 0 0 0 ( ) M ( A B ) 0 0 0 0 ( 1 1 ) )\nDEMANDS ( D ( A B ) 10 3 5 )\nADMISSIBLE_PATHS ( D ( P ( L ) ) )",
		"META (\nnote = a ) b\n)\nNODES(\nA (1 2) () ()\nB ( )\n)\nLINKS (\nL ( A B ) 4 0 0 0 ( ) ()\nM ( A B ) 0 0 0 0 ( 1 1 ) ( ) )\nDEMANDS (\nD ( A B ) 2 15 5 ()\n)",
	} {
		if got := testkit.Must(readInstance([]byte(header + text)))(t); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v from\n%s", got, text)
		}
	}
}

func TestGraphMLNamespacesAndDefaults(t *testing.T) {
	vendor := sample(t, "vendor-namespace.graphml")
	for _, text := range []string{
		string(vendor),
		strings.Replace(string(vendor), `<node id="b"/>`, `<node v:id="other" id="b"/><v:group><node id="ghost"/></v:group><v:edge source="a" target="a"/>`, 1),
		`<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns"><g:graph><g:node id="a"/><g:node id="b"/><g:edge source="a" target="b"/></g:graph></g:graphml>`,
	} {
		if graph := testkit.Must(readGraphML([]byte(text)))(t).(*network.Instance); len(graph.Nodes) != 2 || len(graph.Arcs) != 1 || graph.Nodes[1].ID != "b" {
			t.Errorf("got %+v from %s", graph, text)
		}
	}
	graph := testkit.Must(readGraphML(sample(t, "key-default.graphml")))(t).(*network.Instance)
	if a, b := graph.Nodes[0].X, graph.Nodes[1].X; a == nil || *a != 7 || *b != 1 {
		t.Errorf("got %+v", graph.Nodes)
	}
	forEdges := bytes.Replace(sample(t, "key-default.graphml"), []byte(`for="node"`), []byte(`for="edge"`), 1)
	if graph := testkit.Must(readGraphML(forEdges))(t).(*network.Instance); graph.Nodes[0].X != nil {
		t.Error("a node took the default of the edges")
	}
}

func TestABaseJustBelowZeroIsCalledRounding(t *testing.T) {
	for base, want := range map[string]bool{"-1e-14": true, "-0.5": false, "0": false} {
		text := `{"format": "netsynth/1", "nodes": [{"id": "a", "demand": 3, "supply": {}}], "arcs": [], "scenarios": [{"id": "s", "supply": {"a": {"gain": 0, "base": ` + base + `}}}]}`
		_, notes, err := format.ReadInstance(strings.NewReader(text), "file")
		if err != nil || strings.Contains(strings.Join(notes, ""), "rounding") != want {
			t.Errorf("%s: notes %q, and %v", base, notes, err)
		}
	}
}
