package solvers_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

func smallNetwork(t *testing.T, seed uint64) *network.Instance {
	topologies := generators.Topologies()
	uncertainty := []string{"damage", "demand", "noise"}[seed%3]
	return testkit.Generate(t, topologies[int(seed)%len(topologies)], 10+int(seed%4)*8, uncertainty, 1+int(seed%5), seed)
}

// provesEach demands a proved optimum of every solver.
// The instances come with their optimum, or NaN.
func provesEach(t *testing.T, instance func(t *testing.T, seed uint64, random *rand.Rand) (*network.Instance, float64)) {
	eachSolver(t, func(t *testing.T, name string) {
		count := *seeds / 4
		if name == "highs-pdlp" || name == "highs-hipo" { // they are slow to give up
			count /= 5
		}
		for seed := range count {
			in, optimum := instance(t, seed, rand.New(rand.NewPCG(seed, 1)))
			s, err := solvers.Solve(t.Context(), name, in, solvers.Options{})
			switch {
			case err != nil:
				t.Errorf("seed %d: %v", seed, err)
			case s.Status != network.Optimal:
				t.Errorf("seed %d: %s at %.10g, with the bound %.10g", seed, s.Status, s.Cost, s.LowerBound)
			case math.Abs(s.Cost-optimum) > 1e-6*network.CostScale(optimum-in.Constant, in.Constant):
				t.Errorf("seed %d: the cost is %.10g, not %.10g", seed, s.Cost, optimum)
			}
		}
	})
}

// addHut adds a consumer with two links of its own, on which it costs about as much as a city.
func addHut(in *network.Instance, demand float64, random *rand.Rand) {
	hut := len(in.Nodes)
	in.Nodes = append(in.Nodes, network.Node{ID: fmt.Sprint("hut", hut), Demand: demand})
	for range 2 {
		link := network.DefaultCapacity()
		link.Cost = (1 + 9*random.Float64()) / demand
		in.Arcs = append(in.Arcs, network.Arc{ID: fmt.Sprint("lane", len(in.Arcs)), From: random.IntN(hut), To: hut, Capacity: link})
	}
}

func TestSmallConsumersAreServedAndPriced(t *testing.T) {
	provesEach(t, func(t *testing.T, seed uint64, random *rand.Rand) (*network.Instance, float64) {
		in := smallNetwork(t, seed)
		for range 1 + seed%3 {
			addHut(in, math.Pow(10, -4-14*random.Float64()), random)
		}
		return in, math.NaN()
	})
}

func TestASmallConsumerThatIsCutOffIsInfeasible(t *testing.T) {
	eachSolver(t, func(t *testing.T, name string) {
		for seed, demand := range []float64{1e-5, 1e-9, 1e-11, 1e-13, 1e-18, 1e-40} {
			in := smallNetwork(t, uint64(seed))
			addHut(in, demand, rand.New(rand.NewPCG(1, 1)))
			in.Arcs[len(in.Arcs)-1].Limit = demand / 2
			in.Arcs[len(in.Arcs)-2].Limit = demand / 3
			if s := mustSolve(t, name, in, solvers.Options{}); s.Status != network.Infeasible {
				t.Errorf("a demand of %g: %s", demand, s.Status)
			}
		}
	})
}

// install makes a plan, rounded to some digits, part of the bases.
func install(in *network.Instance, plan network.Plan, digits int) {
	build := func(base *float64, gain, x float64) {
		*base += gain * math.Round(x*math.Pow10(digits)) / math.Pow10(digits)
	}
	for j, a := range in.Arcs {
		build(&in.Arcs[j].Base, a.Gain, plan.Arcs[a.ID])
	}
	for _, v := range in.Nodes {
		if v.Supply != nil {
			build(&v.Supply.Base, v.Supply.Gain, plan.Supply[v.ID])
		}
	}
	for _, s := range in.Scenarios {
		for i, c := range s.Arcs {
			build(&s.Arcs[i].Base, c.Gain, plan.Arcs[in.Arcs[c.Index].ID])
		}
	}
}

func TestARoundedPlanCanBeInstalledAndSolvedAgain(t *testing.T) {
	provesEach(t, func(t *testing.T, seed uint64, random *rand.Rand) (*network.Instance, float64) {
		in := smallNetwork(t, seed)
		install(in, mustSolve(t, "dw", in, solvers.Options{}).Invest, 1+random.IntN(14))
		return in, math.NaN()
	})
}

func TestSomeCostsFarAboveTheOthers(t *testing.T) {
	provesEach(t, func(t *testing.T, seed uint64, random *rand.Rand) (*network.Instance, float64) {
		in, penalty := smallNetwork(t, seed), math.Pow(10, 6+6*random.Float64())
		for j := range in.Arcs {
			if random.IntN(5) == 0 {
				in.Arcs[j].Cost *= penalty
			}
		}
		return in, math.NaN()
	})
}

func TestAConstantMayMakeTheCostNegativeOrZero(t *testing.T) {
	provesEach(t, func(t *testing.T, seed uint64, _ *rand.Rand) (*network.Instance, float64) {
		in := smallNetwork(t, seed)
		invested := mustSolve(t, "highs-simplex", in, solvers.Options{}).Cost
		in.Constant = invested * []float64{-1, -3, -0.999, 5}[seed%4]
		return in, invested + in.Constant
	})
}

func TestKnownFaults(t *testing.T) {
	const infeasible = math.MaxFloat64
	optima := map[string]float64{
		"huge-price-hides-overspend.json": 1, "bound-cancels.json": 0, "small-consumer-unserved.json": 5e6,
		"tenths-not-infeasible.json": 0.3, "limit-just-lifts-base.json": 3, "small-consumer-cut-off.json": infeasible,
		"small-consumer-dear-link.json": 1000100, "plan-installed-as-base.json": 5.226121e-06,
		"small-consumer-unproved.json": 1010000, "big-costs-unproved.json": 1.23320055e11,
		"tight-supply-priced.json": 0.3, "nearly-survivable-outage.json": 0, "bound-from-nothing.json": 1, "made-up-left-out.json": infeasible,
		"lower-bound.min": 15, "negative-cost.min": -15, "uncapacitated.min": 15, "surplus-supply.min": 12,
		"routing-unit.sndlib.txt": 30, "node-with-empty-lists.sndlib.txt": 30, "empty-section-on-one-line.sndlib.txt": 30,
	}
	eachSolver(t, func(t *testing.T, name string) {
		for file, want := range optima {
			s := mustSolve(t, name, testkit.ReadInstance(t, "testdata/faults/"+file), solvers.Options{})
			right := s.Status == network.Optimal && testkit.SameCost(s.Cost, want)
			if want == infeasible {
				right = s.Status == network.Infeasible
			}
			if !right {
				t.Errorf("%s: %s at %.10g, want %.10g", file, s.Status, s.Cost, want)
			}
		}
	})
}

func TestForgedSolutionsAreRejected(t *testing.T) {
	paths := testkit.Must(filepath.Glob("testdata/faults/*.solution.json"))(t)
	for _, path := range paths {
		s := testkit.Must(format.ReadSolution(bytes.NewReader(testkit.Must(os.ReadFile(path))(t)), path))(t)
		if verify.Solution(testkit.ReadInstance(t, strings.Replace(path, ".solution", "", 1)), s) == nil {
			t.Errorf("%s was accepted", path)
		}
	}
	if len(paths) != 9 {
		t.Errorf("found %d forgeries, not 9", len(paths))
	}
}
