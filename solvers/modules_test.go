package solvers_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"netsynth/generators"
	"netsynth/internal/files/links"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/oracle"
	"netsynth/solvers/verify"
)

// tinyWhole has a module on every investment, and few enough plans to try them all.
func tinyWhole(seed uint64) *network.Instance {
	random := rand.New(rand.NewPCG(seed, 21))
	in := tiny(random)
	in.Outages = min(in.Outages, 1)
	size := func(c *network.Capacity) {
		if c != nil {
			c.Module = float64(1+random.IntN(4)) / 10
			c.Limit, c.Gain = min(c.Limit, float64(1+random.IntN(3))*c.Module), 2*c.Gain
		}
	}
	for j := range in.Arcs {
		size(&in.Arcs[j].Capacity)
	}
	for _, v := range in.Nodes {
		size(v.Supply)
	}
	in.Nodes[0].Supply.Base++
	return in
}

// cheapestByEnumeration is +Inf if no plan serves.
func cheapestByEnumeration(in *network.Instance) float64 {
	rounded := *in
	rounded.Nodes, rounded.Arcs = slices.Clone(in.Nodes), slices.Clone(in.Arcs)
	for j := range rounded.Arcs {
		rounded.Arcs[j].Limit = rounded.Arcs[j].Most()
	}
	for i, v := range rounded.Nodes {
		if v.Supply != nil {
			rounded.Nodes[i].Supply = new(*v.Supply)
			rounded.Nodes[i].Supply.Limit = v.Supply.Most()
		}
	}
	m, best := newExactModel(&rounded), math.Inf(1)
	var cuts []exactCut
	for _, some := range m.cuts {
		cuts = append(cuts, slices.DeleteFunc(some, func(c exactCut) bool { return c.need(decimalRounding).Sign() <= 0 })...)
	}
	plan := make([]float64, len(m.links))
	var try func(j int, cost float64)
	try = func(j int, cost float64) {
		for rest := j; rest < len(plan); rest++ {
			plan[rest] = m.links[rest].Limit
		}
		if cost >= best || slices.ContainsFunc(cuts, func(c exactCut) bool { return !c.holds(plan, decimalRounding) }) {
			return
		}
		if j == len(plan) {
			best = min(best, cost+runningCostOf(in, plan))
			return
		}
		for count := range int(m.links[j].MostModules()) + 1 {
			plan[j] = float64(count) * m.links[j].Module
			try(j+1, cost+plan[j]*m.links[j].Cost)
		}
	}
	if m.feasible {
		try(0, 0)
	}
	return best + in.Constant
}

func runningCostOf(in *network.Instance, plan []float64) float64 {
	if !in.HasRunningCosts() {
		return 0
	}
	o, _ := oracle.New(context.Background(), in, oracle.Options{Threads: 1})
	e, _ := verify.Evaluate(context.Background(), in, testkit.Named(in, plan), o.LeftOut())
	return e.Running.Flow + e.Running.Unserved
}

func TestWholePlansAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	feasible := 0
	for seed := range 20 * *seeds {
		in := tinyWhole(seed)
		want := cheapestByEnumeration(in)
		s, err := solvers.Solve(t.Context(), "branch-and-cut", in, solvers.Options{Threads: 1 + int(seed%2)})
		switch {
		case err != nil:
			t.Errorf("seed %d: %v", seed, err)
		case math.IsInf(want, 1) && s.Status == network.Infeasible:
		case s.Status != network.Optimal || math.Abs(s.Cost-want) > 1e-6*(1+math.Abs(want)):
			t.Errorf("seed %d: got %s at %g with the bound %g, want %g", seed, s.Status, s.Cost, s.LowerBound, want)
		default:
			feasible++
		}
	}
	if feasible < 5*int(*seeds) {
		t.Errorf("only %d instances had a plan", feasible)
	}
}

func mixedWhole(seed uint64) *network.Instance {
	in, random := testkit.WithEvents(seed), rand.New(rand.NewPCG(seed, 22))
	in.Outages, in.LeaveOut = min(in.Outages, 1), true
	if seed%3 > 0 {
		testkit.WithRunningCosts(in, seed)
	}
	for j := range in.Arcs {
		if j == 0 || random.IntN(3) > 0 {
			in.Arcs[j].Module = float64(1+random.IntN(8)) / 2
		}
	}
	return in
}

func TestModulesMixWithEverythingElse(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		in := mixedWhole(seed)
		if in.CaseCount() > 60 { // HiGHS would take seconds
			in.Outages = 0
		}
		want := mustSolve(t, "highs-mip", in, solvers.Options{})
		for _, name := range []string{"auto", "highs-lazy", "highs-cuts"} {
			got, err := solvers.Solve(t.Context(), name, in, solvers.Options{})
			if err != nil {
				t.Errorf("%s, seed %d: %v", name, seed, err)
			} else if !got.Settles(0) || verify.Agree(got, want) != nil || (got.HasPlan() && (got.Status == network.Optimal) != (name == "auto")) {
				t.Errorf("%s, seed %d: got %s at %.10g with the bound %.10g, want %.10g", name, seed, got.Status, got.Cost, got.LowerBound, want.Cost)
			}
		}
	}
}

// Each site is a gate, so the cuts count its arcs only as far as it is open.
func TestWarehousesAgreeWithHiGHS(t *testing.T) {
	t.Parallel()
	for seed := range *seeds / 2 {
		random, in := rand.New(rand.NewPCG(seed, 24)), &network.Instance{Scenarios: network.Nominal()}
		const sites, customers = 5, 7
		for i := range sites {
			site := &network.Capacity{Gain: 20 + 200*random.Float64(), Cost: 30 * random.Float64(), Module: 1, Limit: 1}
			in.Nodes = append(in.Nodes, network.Node{ID: "site" + strconv.Itoa(i), Supply: site})
		}
		for k := range customers {
			in.Nodes = append(in.Nodes, network.Node{ID: strconv.Itoa(k), Demand: 1 + 9*random.Float64()})
			for i := range sites {
				road := network.Capacity{Base: in.Nodes[sites+k].Demand * (0.5 + random.Float64()), FlowCost: 3 * random.Float64()}
				in.Arcs = append(in.Arcs, network.Arc{ID: "road" + strconv.Itoa(len(in.Arcs)), From: i, To: sites + k, Capacity: road})
			}
		}
		got, want := mustSolve(t, "auto", in, solvers.Options{}), mustSolve(t, "highs-mip", in, solvers.Options{})
		if got.Status != network.Optimal || verify.Agree(got, want) != nil {
			t.Errorf("seed %d: got %s at %.10g, want %.10g", seed, got.Status, got.Cost, want.Cost)
		}
	}
}

func TestRoundingForcesNoModule(t *testing.T) {
	in := &network.Instance{
		Nodes:     []network.Node{{ID: "a", Demand: 0.1, Supply: &network.Capacity{Gain: 1, Cost: 1, Limit: math.Inf(1), Module: 0.3}}, {ID: "b", Demand: 0.2}},
		Arcs:      []network.Arc{{ID: "ab", To: 1, Capacity: network.Capacity{Base: 1}}},
		Scenarios: network.Nominal(),
	}
	s := mustSolve(t, "auto", in, solvers.Options{})
	if s.Status != network.Optimal || s.Cost != 0.3 {
		t.Fatalf("got %s at %g", s.Status, s.Cost)
	}
	s.Invest.Supply["a"], s.Cost, s.LowerBound = 0.6, 0.6, 0.6
	s.Certificate = &network.Certificate{
		Cuts:  []network.Cut{{Case: "nominal", Nodes: []string{"a", "b"}}, {Sum: network.Weights{Cuts: []int32{0}, Values: []float64{1}}, Divisor: 0.3}},
		Parts: [][]network.SearchNode{{{Weights: network.Weights{Cuts: []int32{1}, Values: []float64{0.3}}}}},
	}
	if err := verify.Solution(in, s); err == nil {
		t.Error("a second module was proved necessary")
	}
	if _, err := solvers.Solve(t.Context(), "dw", in, solvers.Options{}); !errors.Is(err, solvers.ErrUnsupported) || !strings.Contains(err.Error(), "--relax") {
		t.Errorf("dw gives %v", err)
	}
}

func generatedWhole(t *testing.T, seed uint64, running bool) *network.Instance {
	in, _, err := generators.Generate(generators.Spec{Topology: "random", Nodes: 7, Uncertainty: "demand", Scenarios: 3, Seed: seed, Whole: seed%4 > 0 || !running, Running: running})
	return testkit.Must(in, err)(t)
}

// Whatever is done to the proof, no plan that is dearer than the optimum may pass for it, and no running cost but the plan's own.
func TestNoDamagedProofShowsMoreThanTheOptimum(t *testing.T) {
	t.Parallel()
	branched := 0
	for seed := range max(20, *seeds/3) {
		in, random := generatedWhole(t, seed, seed%2 == 0), rand.New(rand.NewPCG(seed, 23))
		s := mustSolve(t, "auto", in, solvers.Options{})
		if s.Status != network.Optimal {
			t.Fatalf("seed %d: %s, with the gap %g", seed, s.Status, s.Gap())
		}
		if s.Certificate != nil && slices.ContainsFunc(s.Certificate.Parts, func(part []network.SearchNode) bool { return len(part) > 1 }) {
			branched++
		}
		l := links.Of(in)[0]
		dearer := copyOf(t, s)
		dearer.Invest.Arcs[l.ID] += 1000 * max(1, l.Module)
		e := testkit.Must(verify.Evaluate(t.Context(), in, dearer.Invest, nil))(t)
		dearer.Status, dearer.Cost, dearer.RunningCost = network.Feasible, e.Cost, 0
		testkit.Must(0, verify.Solution(in, dearer))(t)
		for range 60 {
			v := vandal{Rand: random, s: copyOf(t, dearer)}
			v.s.LowerBound = s.Cost * (1 + 1e-5)
			for range 1 + v.IntN(3) {
				v.damageProof()
			}
			if verify.Solution(in, v.s) == nil {
				t.Fatalf("seed %d: the bound %g passed, above the optimum %g", seed, v.s.LowerBound, s.Cost)
			}
		}
		s.Cost, s.RunningCost = s.Cost-1e-4*s.Cost, s.RunningCost-1e-4*s.Cost
		if verify.Solution(in, s) == nil {
			t.Fatalf("seed %d: a lower running cost passed", seed)
		}
	}
	if branched < 3 {
		t.Errorf("only %d certificates had a branch", branched)
	}
}

func (v vandal) damageProof() {
	for _, prices := range v.s.Prices {
		for node, price := range prices {
			prices[node] = price * (1 + v.NormFloat64()/100)
		}
	}
	c := v.s.Certificate
	if c == nil || len(c.Parts) == 0 || len(c.Cuts) == 0 {
		return
	}
	at, cut := v.IntN(len(c.Parts)), &c.Cuts[v.IntN(len(c.Cuts))]
	n := &c.Parts[at][v.IntN(len(c.Parts[at]))]
	switch v.IntN(9) {
	case 0:
		c.Parts = append(c.Parts, c.Parts[at])
	case 1:
		c.Parts[at] = c.Parts[at][:1+v.IntN(len(c.Parts[at]))]
	case 2:
		cut.Divisor *= 2 * v.Float64()
	case 3:
		cut.Nodes = cut.Nodes[:v.IntN(1+len(cut.Nodes))]
		for node, price := range cut.Prices {
			cut.Prices[node] = price * 3 * v.Float64()
		}
	case 4:
		cut.Complemented = []int32{int32(v.IntN(3))}
	case 5:
		for i := range n.Weights.Values {
			n.Weights.Values[i] = v.number(n.Weights.Values[i])
		}
	case 6:
		c.Parts[at][0].Narrow = append(c.Parts[at][0].Narrow, [3]int64{int64(v.IntN(3)), int64(v.IntN(50)), int64(v.IntN(50))})
	case 7:
		n.Branch = &[2]int64{int64(v.IntN(3)), int64(v.IntN(3))}
	case 8:
		for i := range cut.Sum.Values {
			cut.Sum.Values[i] *= v.NormFloat64()
		}
	}
}

func TestAStoppedSearchProvesItsBound(t *testing.T) {
	in, _, err := generators.Generate(generators.Spec{Topology: "grid", Nodes: 25, Uncertainty: "demand", Scenarios: 5, Seed: 1, Whole: true, Unbuilt: true})
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	s := testkit.Must(solvers.Solve(ctx, "branch-and-cut", testkit.Must(in, err)(t), solvers.Options{Progress: func(p solvers.Progress) {
		if p.Round == 4 {
			stop()
		}
	}}))(t)
	if s.Status != network.Feasible || s.LowerBound <= 0 || s.Certificate == nil {
		t.Errorf("got %s at %g, with the bound %g", s.Status, s.Cost, s.LowerBound)
	}
}

func TestPublishedOptima(t *testing.T) {
	for _, row := range testkit.Rows(testkit.Must(os.ReadFile(testkit.Corpus(t, "modules", "expected.tsv")))(t)) {
		in := testkit.ReadInstance(t, testkit.Corpus(t, "modules", row[0]))
		if row[1] != "small" || testing.Short() && len(in.Arcs) > 50 {
			continue
		}
		want, _ := strconv.ParseFloat(row[2], 64)
		s := mustSolve(t, "auto", in, solvers.Options{})
		_, decimals, _ := strings.Cut(row[2], ".") // the values were published with only so many
		if s.Status != network.Optimal || math.Abs(s.Cost-want) > 0.5*math.Pow10(-len(decimals))+1e-9*want {
			t.Errorf("%s: got %s at %.10g, want %.10g", row[0], s.Status, s.Cost, want)
		}
	}
}
