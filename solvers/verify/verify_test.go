package verify_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

func ExampleSolution() {
	in := &network.Instance{
		Nodes:     []network.Node{{ID: "town", Demand: 3, Supply: new(network.DefaultCapacity())}},
		Scenarios: network.Nominal(),
	}
	s := &network.Solution{Status: network.Optimal, Cost: 3, Invest: network.Plan{Supply: map[string]float64{"town": 3}}}
	fmt.Println(verify.Solution(in, s))
	s.Prices = map[string]map[string]float64{"nominal": {"town": 1}}
	fmt.Println(verify.Solution(in, s))
	// Output:
	// the plan costs 3, but the prices prove only 0
	// <nil>
}

// reinvest changes one investment of an instance whose costs are all 1, and keeps the cost honest.
func reinvest(s *network.Solution, change func(float64) float64) {
	id := slices.Min(slices.Collect(maps.Keys(s.Invest.Arcs)))
	before := s.Invest.Arcs[id]
	s.Invest.Arcs[id] = change(before)
	s.Cost += s.Invest.Arcs[id] - before
}

func reprice(s *network.Solution, factor float64) {
	for _, prices := range s.Prices {
		for id := range prices {
			prices[id] *= factor
		}
	}
}

func TestTamperedPlansAreRejected(t *testing.T) {
	for name, tamper := range map[string]func(*network.Solution){
		"cost understated":    func(s *network.Solution) { s.Cost *= 0.999999 },
		"cost not a number":   func(s *network.Solution) { s.Cost = math.NaN() },
		"bound overstated":    func(s *network.Solution) { s.LowerBound *= 1.00001 },
		"too little invested": func(s *network.Solution) { reinvest(s, func(x float64) float64 { return x / 2 }); s.LowerBound = 0 },
		"too much invested":   func(s *network.Solution) { reinvest(s, func(x float64) float64 { return x + 0.01 }) },
		"negative investment": func(s *network.Solution) { reinvest(s, func(float64) float64 { return -1 }) },
		"infinite investment": func(s *network.Solution) { reinvest(s, func(float64) float64 { return math.Inf(1) }) },
		"unknown arc":         func(s *network.Solution) { s.Invest.Arcs["nowhere"] = 0 },
		"no prices":           func(s *network.Solution) { s.Prices = nil },
		"prices lowered":      func(s *network.Solution) { reprice(s, 0.99) },
		"prices negative":     func(s *network.Solution) { reprice(s, -1) },
		"prices not numbers":  func(s *network.Solution) { reprice(s, math.NaN()) },
		"prices overflow":     func(s *network.Solution) { reprice(s, 1e308); s.LowerBound *= 2 },
		"prices raised to cover waste": func(s *network.Solution) {
			reinvest(s, func(x float64) float64 { return x + 1 })
			reprice(s, 2)
		},
		"unknown scenario":  func(s *network.Solution) { s.Prices["never"] = nil },
		"stopped":           func(s *network.Solution) { s.Status = network.Stopped },
		"called infeasible": func(s *network.Solution) { s.Status = network.Infeasible },
		"false bottleneck": func(s *network.Solution) {
			s.Status, s.Bottleneck = network.Infeasible, &network.Bottleneck{Scenario: "s0", Nodes: []string{"n1", "n2", "n3"}}
		},
		"false stuck arc": func(s *network.Solution) {
			s.Status, s.Bottleneck = network.Infeasible, &network.Bottleneck{Scenario: "s0", Arc: "e0"}
		},
	} {
		for seed := range uint64(10) {
			in := testkit.Generate(t, "random", 20, "noise", 5, seed)
			s := testkit.Must(solvers.Solve(t.Context(), "dw", in, solvers.Options{}))(t)
			tamper(s)
			if verify.Solution(in, s) == nil {
				t.Errorf("%s was accepted on seed %d", name, seed)
			}
		}
	}
}

func TestLimitsNegativeBasesAndBottlenecks(t *testing.T) {
	in := &network.Instance{
		Nodes:     []network.Node{{ID: "a", Supply: &network.Capacity{Base: 9}}, {ID: "b", Demand: 3}, {ID: "c"}},
		Arcs:      []network.Arc{{ID: "ab", To: 1, Capacity: network.Capacity{Gain: 1, Limit: 4}}, {ID: "bc", From: 1, To: 2, Capacity: network.Capacity{Base: -1, Gain: 1, Limit: 1}}},
		Scenarios: network.Nominal(),
	}
	plan := func(ab, bc float64) *network.Solution {
		return &network.Solution{Status: network.Optimal, Invest: network.Plan{Arcs: map[string]float64{"ab": ab, "bc": bc}}}
	}
	short := func(nodes ...string) *network.Solution {
		return &network.Solution{Status: network.Infeasible, Bottleneck: &network.Bottleneck{Scenario: "nominal", Nodes: nodes}}
	}
	for i, c := range []struct {
		demand   float64
		solution *network.Solution
		proved   bool
	}{
		{3, plan(3, 1), true}, {3, plan(4.1, 1), false}, {3, plan(3, 0.9), false}, {3, plan(3-1e-6, 1), false},
		{5, short("b"), true}, {4, short("b"), false}, {3, short("b", "b"), false}, {5, short("a", "b"), false}, {5, short(), false}, {5, short("z"), false},
	} {
		in.Nodes[1].Demand = c.demand
		if err := verify.Solution(in, c.solution); (err == nil) != c.proved {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestAgree(t *testing.T) {
	ten := &network.Solution{Status: network.Optimal, Cost: 10, LowerBound: 10}
	for other, agree := range map[*network.Solution]bool{
		{Status: network.Feasible, Cost: 12, LowerBound: 9}: true, {Status: network.Stopped}: true,
		{Status: network.Optimal, Cost: 10.001, LowerBound: 10.001}: false, {Status: network.Feasible, Cost: 9.999}: false, {Status: network.Infeasible}: false,
	} {
		if (verify.Agree(ten, other) == nil) != agree || (verify.Agree(other, ten) == nil) != agree {
			t.Errorf("10 and %+v: want agreement = %v", other, agree)
		}
	}
}
