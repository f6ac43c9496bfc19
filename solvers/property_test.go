package solvers_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

var seeds = flag.Uint64("seeds", 100, "how many random instances each property is tried on")

// -short is for the race detector, which needs every path taken but not many times. It slows tight loops about twentyfold.
func TestMain(m *testing.M) {
	flag.Parse()
	if testing.Short() {
		*seeds = 24
	}
	m.Run()
}

func sized[T any](short, full T) T {
	if testing.Short() {
		return short
	}
	return full
}

func eachSolver(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range solvers.Names() {
		t.Run(name, func(t *testing.T) {
			if err := solvers.Available(name); err != nil {
				t.Skipf("skipped: %v", err)
			}
			t.Parallel()
			test(t, name)
		})
	}
}

func TestSolversAgreeOnRandomInstances(t *testing.T) {
	eachSolver(t, func(t *testing.T, name string) {
		statuses := map[network.Status]uint64{}
		for seed := range *seeds {
			in := testkit.Awkward(1000 + seed)
			got, want := mustSolve(t, name, in, solvers.Options{}), mustSolve(t, "highs-simplex", in, solvers.Options{})
			statuses[got.Status]++
			if got.Status != want.Status || !testkit.SameCost(got.Cost, want.Cost) {
				t.Errorf("seed %d: %s at %.10g, want %s at %.10g", seed, got.Status, got.Cost, want.Status, want.Cost)
			}
		}
		if statuses[network.Optimal] < *seeds/10 || statuses[network.Infeasible] < *seeds/10 {
			t.Errorf("the instances are too one-sided to test both proofs: %v", statuses)
		}
	})
}

// On mixed scales any solver may fall short of a proof, but it must end, say so, and never be
// wrong. The default solver must always get there.
func TestMixedScales(t *testing.T) {
	eachSolver(t, func(t *testing.T, name string) {
		unproved, count := 0, *seeds
		if name == "highs-pdlp" { // it runs to its iteration limit on many of them
			count /= 10
		}
		for seed := range count {
			in := testkit.Mixed(seed)
			got, err := solvers.Solve(t.Context(), name, in, solvers.Options{})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if err := verify.Agree(got, mustSolve(t, "dw", in, solvers.Options{})); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
			if got.Status == network.Optimal || got.Status == network.Infeasible {
				continue
			}
			unproved++
			if name == "dw" {
				t.Errorf("seed %d: %s, with a gap of %g", seed, got.Status, got.Gap())
			}
		}
		t.Logf("%d of %d were left unproved", unproved, count)
	})
}

func TestEveryGeneratorIsSolved(t *testing.T) {
	for _, topology := range generators.Topologies() {
		for _, uncertainty := range generators.Uncertainties() {
			for _, nodes := range []int{2, 3, 7, 30} {
				if topology == "planted" && uncertainty == "outage" {
					continue
				}
				in := testkit.Generate(t, topology, nodes, uncertainty, 6, uint64(nodes))
				got, want := mustSolve(t, "dw", in, solvers.Options{}), mustSolve(t, "highs-simplex", in, solvers.Options{})
				if got.Status != network.Optimal || !testkit.SameCost(got.Cost, want.Cost) {
					t.Errorf("%s: %s at %g, want optimal at %g", in.Name, got.Status, got.Cost, want.Cost)
				}
			}
		}
	}
}

// invariant checks that a change to an instance multiplies its optimum by the returned factor.
func invariant(t *testing.T, change func(*network.Instance, *rand.Rand) float64) {
	eachSolver(t, func(t *testing.T, name string) {
		for seed := range *seeds / 4 {
			in := testkit.Awkward(seed)
			want := mustSolve(t, name, in, solvers.Options{})
			factor := change(in, rand.New(rand.NewPCG(seed, 0)))
			if got := mustSolve(t, name, in, solvers.Options{}); got.Status != want.Status || !testkit.SameCost(got.Cost, factor*want.Cost) {
				t.Errorf("seed %d: %s at %.10g, want %s at %.10g", seed, got.Status, got.Cost, want.Status, factor*want.Cost)
			}
		}
	})
}

func TestRelabellingChangesNothing(t *testing.T) {
	invariant(t, func(in *network.Instance, random *rand.Rand) float64 {
		node, arc := random.Perm(len(in.Nodes)), random.Perm(len(in.Arcs))
		for i, v := range slices.Clone(in.Nodes) {
			v.ID += "′"
			in.Nodes[node[i]] = v
		}
		for j, a := range slices.Clone(in.Arcs) {
			a.From, a.To = node[a.From], node[a.To]
			if a.Undirected {
				a.From, a.To = a.To, a.From
			}
			in.Arcs[arc[j]] = a
		}
		for _, s := range in.Scenarios {
			for i := range s.Arcs {
				s.Arcs[i].Index = arc[s.Arcs[i].Index]
			}
			for i := range s.Supply {
				s.Supply[i].Index = node[s.Supply[i].Index]
			}
			for i := range s.Demand {
				s.Demand[i].Node = node[s.Demand[i].Node]
			}
		}
		slices.Reverse(in.Scenarios)
		return 1
	})
}

func TestUnitsChangeOnlyTheCost(t *testing.T) {
	invariant(t, func(in *network.Instance, random *rand.Rand) float64 {
		unit := func() float64 { return math.Pow(10, 24*random.Float64()-12) }
		flow, money := unit(), unit()
		// Each arc's investment gets a unit of its own.
		convert := func(c *network.Capacity, index int, changes func(network.Scenario) []network.Change) {
			invest := unit()
			*c = network.Capacity{Base: c.Base * flow, Gain: c.Gain * flow / invest, Cost: c.Cost * money / invest, Limit: c.Limit * invest}
			for _, s := range in.Scenarios {
				for i, change := range changes(s) {
					if change.Index == index {
						changes(s)[i] = network.Change{Index: index, Base: change.Base * flow, Gain: change.Gain * flow / invest}
					}
				}
			}
		}
		for j := range in.Arcs {
			convert(&in.Arcs[j].Capacity, j, func(s network.Scenario) []network.Change { return s.Arcs })
		}
		for i := range in.Nodes {
			in.Nodes[i].Demand *= flow
			if in.Nodes[i].Supply != nil {
				convert(in.Nodes[i].Supply, i, func(s network.Scenario) []network.Change { return s.Supply })
			}
		}
		for _, s := range in.Scenarios {
			for i := range s.Demand {
				s.Demand[i].Value *= flow
			}
		}
		return money
	})
}

// gonum's simplex shares nothing with our solvers, not even the scaling. Its LP is written over
// every node set, which also tests the claim that cuts are enough.
func TestAgainstGonumOverAllCuts(t *testing.T) {
	for seed := range uint64(10) {
		in := testkit.Generate(t, "random", 4, "noise", 2, seed)
		links := slices.Clone(in.Arcs)
		for i, v := range in.Nodes {
			if v.Supply != nil {
				links = append(links, network.Arc{From: len(in.Nodes), To: i, Capacity: *v.Supply})
			}
		}
		// The dual: weights on cuts, and a slack for each link.
		columns := len(links) + len(in.Scenarios)*15
		a, value, costs, slacks := mat.NewDense(len(links), columns, nil), make([]float64, columns), []float64{}, []int{}
		for j, link := range links {
			a.Set(j, j, 1)
			costs, slacks = append(costs, link.Cost), append(slacks, j)
		}
		for column := len(links); column < columns; column++ {
			set := 1 + (column-len(links))%15
			for _, c := range in.Scenarios[(column-len(links))/15].Arcs {
				links[c.Index].Base, links[c.Index].Gain = c.Base, c.Gain
			}
			for i, v := range in.Nodes {
				value[column] -= float64(set>>i&1) * v.Demand
			}
			for j, link := range links {
				if set>>link.To&1 > set>>link.From&1 {
					value[column] += link.Base
					a.Set(j, column, link.Gain)
				}
			}
		}
		want, _, err := lp.Simplex(value, a, costs, 1e-10, slacks)
		if got := mustSolve(t, "dw", in, solvers.Options{}); err != nil || !testkit.SameCost(got.Cost, -want) {
			t.Errorf("seed %d: cost %g, but gonum gives %g (%v)", seed, got.Cost, -want, err)
		}
	}
}
