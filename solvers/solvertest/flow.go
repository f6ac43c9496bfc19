package solvertest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/maxflow"
)

// Flow tests one registered flow algorithm.
func Flow(t *testing.T, name string) {
	testkit.Must(maxflow.New(name))(t)
	t.Run("known", func(t *testing.T) { knownCuts(t, name) })
	t.Run("long path", func(t *testing.T) { longPath(t, name) })
	t.Run("all cuts", func(t *testing.T) { againstAllCuts(t, name) })
	t.Run("many terminals", func(t *testing.T) { manyTerminals(t, name) })
}

func sourceSide(cut *maxflow.Cut) (side []int) {
	for v, inside := range cut.SourceSide {
		if inside {
			side = append(side, v)
		}
	}
	return side
}

func knownCuts(t *testing.T, name string) {
	type arcs = [][3]float64
	for _, c := range []struct {
		name  string
		arcs  arcs // from 0, to 4
		value float64
		side  []int
	}{
		{"no arcs", nil, 0, []int{0}},
		{"no path", arcs{{0, 1, 5}, {2, 4, 5}}, 0, []int{0, 1}},
		{"parallel, opposite and loops", arcs{{0, 1, 2}, {0, 1, 3}, {1, 0, 9}, {1, 1, 7}, {0, 0, 1}, {1, 4, 4}, {4, 1, 8}}, 4, []int{0, 1}},
		{"flow must be undone", arcs{{0, 1, 1}, {0, 2, 1}, {1, 3, 1}, {1, 4, 1}, {2, 1, 1}, {3, 4, 1}}, 2, []int{0}},
		{"all tiny", arcs{{0, 1, 3e-16}, {1, 4, 1e-16}}, 1e-16, []int{0, 1}},
		{"a residual of 1e-16", arcs{{0, 1, 0.1}, {0, 1, 0.2}, {1, 4, 0.3}}, 0.3, []int{0}},
		{"small behind huge", arcs{{0, 1, 1e18}, {1, 2, 1e-3}, {2, 3, 1e18}, {3, 4, 1e18}}, 1e-3, []int{0, 1}},
		{"two small between huge", arcs{{0, 1, 1e18}, {1, 2, 2e-3}, {2, 3, 1e-3}, {3, 4, 1e18}, {1, 0, 1e18}}, 1e-3, []int{0, 1, 2}},
		{"small beside huge", arcs{{0, 4, 1e18}, {0, 1, 2e-3}, {1, 4, 1e-3}, {0, 2, 1e-3}, {2, 4, 2e-3}}, 1e18, []int{0, 1}},
		{"large whole numbers", arcs{{0, 1, 1e14 + 1}, {1, 4, 1e14}}, 1e14, []int{0, 1}},
	} {
		p := &network.FlowProblem{Nodes: 5, Sink: 4}
		for _, a := range c.arcs {
			p.Arcs = append(p.Arcs, network.FlowArc{From: int(a[0]), To: int(a[1]), Capacity: a[2]})
		}
		cut := testkit.Must(maxflow.Solve(p, name))(t)
		if math.Abs(cut.Value-c.value) > 1e-15*c.value || !slices.Equal(sourceSide(cut), c.side) {
			t.Errorf("%s: got %g with the source side %v, want %g with %v", c.name, cut.Value, sourceSide(cut), c.value, c.side)
		}
	}
}

func longPath(t *testing.T, name string) {
	const nodes, narrow = 1_000_000, 700_000
	p := &network.FlowProblem{Nodes: nodes, Sink: nodes - 1, Arcs: make([]network.FlowArc, nodes-1)}
	for v := range p.Arcs {
		p.Arcs[v] = network.FlowArc{From: v, To: v + 1, Capacity: 2.5}
	}
	p.Arcs[narrow].Capacity = 1.5
	cut := testkit.Must(maxflow.Solve(p, name))(t)
	if cut.Value != 1.5 || slices.Index(cut.SourceSide, false) != narrow+1 || cut.Work.Total() < nodes {
		t.Errorf("got %g, cut before node %d, in %d operations", cut.Value, slices.Index(cut.SourceSide, false), cut.Work.Total())
	}
}

// randomArcs draws tenths, which tie often but not exactly, or else sizes from 1e-3 to 1e18.
func randomArcs(random *rand.Rand, nodes int, wide bool) []network.FlowArc {
	arcs := make([]network.FlowArc, random.IntN(5*nodes))
	for j := range arcs {
		capacity := float64(random.IntN(5)) / 10
		if wide {
			capacity = (1 + random.Float64()) * []float64{1e-3, 1e-3, 1, 1e18}[random.IntN(4)]
		}
		arcs[j] = network.FlowArc{From: random.IntN(nodes), To: random.IntN(nodes), Capacity: capacity}
		if random.IntN(4) == 0 {
			arcs[j].Reverse = capacity
		}
	}
	return arcs
}

// againstAllCuts tries every cut of small graphs. The minimum cuts' common part is the smallest one.
func againstAllCuts(t *testing.T, name string) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 2000 {
		nodes, wide := 2+random.IntN(8), trial%2 == 1
		p := &network.FlowProblem{Nodes: nodes, Sink: nodes - 1, Arcs: randomArcs(random, nodes, wide)}
		least, common := math.Inf(1), 0
		for set := 1; set < 1<<(nodes-1); set += 2 {
			value := 0.0
			for _, a := range p.Arcs {
				from, to := float64(set>>a.From&1), float64(set>>a.To&1)
				value += from*(1-to)*a.Capacity + to*(1-from)*a.Reverse
			}
			if value < least*(1-1e-13) {
				least, common = value, set
			} else if value <= least*(1+1e-13) {
				common &= set
			}
		}
		cut, got := testkit.Must(maxflow.Solve(p, name))(t), 0
		for _, v := range sourceSide(cut) {
			got |= 1 << v
		}
		// Beside a flow of 1e18, cuts that differ by 1e-3 cannot be ranked here.
		if math.Abs(cut.Value-least) > 1e-11*least || (got != common && least < 1e17) {
			t.Fatalf("trial %d: got %g with the side %b, want %g with %b, on %v", trial, cut.Value, got, least, common, p.Arcs)
		}
	}
}

// manyTerminals holds Route to its contract, reusing one algorithm as the solvers do.
func manyTerminals(t *testing.T, name string) {
	random, algorithm := rand.New(rand.NewPCG(2, 2)), testkit.Must(maxflow.New(name))(t)
	for trial := range 500 {
		nodes := 2 + random.IntN(40)
		arcs := randomArcs(random, nodes, false)
		g := maxflow.NewGraph(nodes, arcs)
		g.Dust = 1e-12
		for v := range g.Excess {
			g.Excess[v] = float64(random.IntN(3)*(random.IntN(9)-4)) / 10
		}
		balance := slices.Clone(g.Excess)
		algorithm.Route(g)
		for j, a := range arcs {
			edge := g.Edges[g.Forward[j]]
			flow, back := a.Capacity-edge.Residual, g.Edges[edge.Back].Residual
			if min(edge.Residual, back) < 0 || math.Abs(back-a.Reverse-flow) > 1e-9 {
				t.Fatalf("trial %d: arc %d has the residuals %g and %g", trial, j, edge.Residual, back)
			}
			balance[a.From] -= flow
			balance[a.To] += flow
		}
		var queue []int32
		for v, excess := range g.Excess {
			if math.Abs(excess-balance[v]) > 1e-9 {
				t.Fatalf("trial %d: node %d has the excess %g, but the flow leaves it %g", trial, v, excess, balance[v])
			}
			if excess > g.Dust {
				queue = append(queue, int32(v))
			}
		}
		for i := 0; i < len(queue); i++ {
			if g.Excess[queue[i]] < -g.Dust {
				t.Fatalf("trial %d: excess can still reach node %d", trial, queue[i])
			}
			for _, edge := range g.Out(queue[i]) {
				if edge.Residual > g.Dust && !slices.Contains(queue, edge.To) {
					queue = append(queue, edge.To)
				}
			}
		}
	}
}
