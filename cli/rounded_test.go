package cli

import (
	"reflect"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

func TestARoundedAnswerStillVerifies(t *testing.T) {
	changed := 0
	for seed := range uint64(300) {
		in := testkit.WithEvents(seed)
		switch seed % 3 {
		case 1:
			in = testkit.WithRunningCosts(in, seed)
		case 2:
			in = testkit.Hostile(seed)
		}
		s, err := solvers.Solve(t.Context(), "auto", in, solvers.Options{Threads: 1})
		if err != nil || !s.HasPlan() {
			continue
		}
		before := *s
		testkit.Must(verifyRounded(t.Context(), budget{}, 0, 0, in, s))(t)
		if err := verify.Solution(in, s); err != nil || s.Status != before.Status || s.Stats != before.Stats || s.LowerBound > s.Cost {
			t.Errorf("seed %d: %v; %+v became %+v", seed, err, before.Summary(), s.Summary())
		}
		if !reflect.DeepEqual(s.Invest, before.Invest) {
			changed++
		}
	}
	if changed < 20 {
		t.Errorf("only %d plans were rounded", changed)
	}
}

func TestAnAmountIsRoundedOnlyWhereTheRoundOneHolds(t *testing.T) {
	for _, c := range []struct {
		name                        string
		demand, limit, amount, want float64
	}{
		{"down", 150, 1000, 150.00000008, 150},
		{"up", 150, 1000, 149.99999999, 150},
		{"a shortfall that would be forgiven", 150.000001, 1000, 150.000001, 150.000001},
		{"a shortfall that would not", 150.0001, 1000, 150.0001, 150.0001},
		{"above the limit", 149.99999, 149.99999, 149.99999, 149.99999},
		{"no round number", 100.0 / 3, 1000, 100.0 / 3, 100.0 / 3},
	} {
		in := &network.Instance{
			Nodes:     []network.Node{{ID: "idle", Supply: &network.Capacity{Base: 1000}}, {ID: "town", Demand: c.demand}},
			Arcs:      []network.Arc{{ID: "line", To: 1, Capacity: network.Capacity{Gain: 1, Cost: 1, Limit: c.limit}}},
			Scenarios: network.Nominal(),
		}
		s := &network.Solution{
			Status: network.Optimal, Cost: c.amount, LowerBound: min(c.amount, c.demand),
			Invest: network.Plan{Arcs: map[string]float64{"line": c.amount}},
			Prices: map[string]map[string]float64{"nominal": {"town": 1}},
		}
		testkit.Must(verifyRounded(t.Context(), budget{}, 0, 0, in, s))(t)
		if got := s.Invest.Arcs["line"]; got != c.want || s.Cost != c.want {
			t.Errorf("%s: the amount is %v and the cost %v, want %v", c.name, got, s.Cost, c.want)
		}
	}
}
