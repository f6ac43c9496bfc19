package pricing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// mostShort tries every node set.
func mostShort(p *problem.Problem, demand, capacity []float64) (most float64) {
	for set := 0; set < 1<<p.Nodes(); set += 2 { // without the source
		most = max(most, shortage(p, demand, capacity, func(v int32) bool { return set>>v&1 == 1 }))
	}
	return most
}

func shortage(p *problem.Problem, demand, capacity []float64, inside func(int32) bool) (short float64) {
	for v := range int32(p.Nodes()) {
		if inside(v) {
			short += demand[v]
		}
	}
	for j, c := range capacity {
		if tail, head := inside(p.Tail(j)), inside(p.Head(j)); tail != head && (head || p.Undirected(j)) {
			short -= c
		}
	}
	return short
}

func TestBothSeparatorsFindTheShortestSetAndItsRaysAreInTheCone(t *testing.T) {
	random, shortOnes := rand.New(rand.NewPCG(1, 1)), 0
	for seed := range uint64(20) {
		p := problem.New(testkit.Generate(t, "random", 8, "demand", 1, seed))
		view, byLP, plan := p.NewView().Enter(0), testkit.Must(NewLPSeparator(p))(t), make([]float64, p.Arcs())
		for j := range plan {
			plan[j] = random.Float64() * p.MaxDemand() * float64(seed) / 10
		}
		for _, separator := range []Separator{NewFlowSeparator(p, testkit.Must(maxflow.New("dinic"))(t)), byLP} {
			pricer := NewPricer(p, separator)
			ray := testkit.Must(pricer.Price(t.Context(), view, plan))(t)
			side := testkit.Must(separator.SourceSide(t.Context(), view.Demand, pricer.Capacity))(t)
			want, got := mostShort(p, view.Demand, pricer.Capacity), shortage(p, view.Demand, pricer.Capacity, func(v int32) bool { return !side[v] })
			if math.Abs(got-want) > 1e-6 || (ray != nil) != (want > 1e-6) {
				t.Fatalf("seed %d, %T: a set short by %g and the ray %v, where the most is %g", seed, separator, got, ray, want)
			}
			if ray != nil {
				shortOnes++
				requireInCone(t, pricer.Graph, *ray, view.Demand, pricer.Capacity)
			}
		}
		byLP.Close()
	}
	if shortOnes < 10 || shortOnes > 38 {
		t.Errorf("%d of 40 plans were short", shortOnes)
	}
}

func requireInCone(t *testing.T, g *Graph, ray Ray, demand, capacity []float64) {
	t.Helper()
	for _, c := range g.Constraints(demand) {
		if floats.Dot(g.Row(c), g.Vector(ray)) < 0 {
			t.Fatalf("%+v breaks %+v", ray, c)
		}
	}
	if ray.Value(demand, capacity) <= 0 || len(g.Witness(ray, demand)) != g.Dimension()-1 {
		t.Errorf("%+v is of no use, or not extreme", ray)
	}
}

func TestANegativeCapacityGivesARay(t *testing.T) {
	in := testkit.Line()
	in.Arcs[1].Base = -2
	p := problem.Unscaled(in)
	pricer, view := NewPricer(p, nil), p.NewView().Enter(0)
	ray := testkit.Must(pricer.Price(t.Context(), view, []float64{9, 1, 9}))(t)
	if ray == nil || !slices.Equal(ray.Arcs, []int32{1}) {
		t.Fatalf("the ray is %+v", ray)
	}
	requireInCone(t, pricer.Graph, *ray, view.Demand, pricer.Capacity)
}
