package solvers_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"reflect"
	"strconv"
	"testing"
	"testing/fstest"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

func TestRunningCostsAgreeWithTheFullLP(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		draw := []func(uint64) *network.Instance{testkit.Awkward, testkit.WithEvents}[seed/2%2]
		in := testkit.WithRunningCosts(draw(seed), seed)
		for in.CaseCount() > 100 && in.Outages > 0 { // HiGHS would take seconds
			in.Outages--
		}
		in.LeaveOut = seed%3 == 0
		want := mustSolve(t, "highs-simplex", in, solvers.Options{})
		for _, name := range []string{"auto", "dw", "dw/dinic", "dw/pseudoflow", "block-ipm", "highs-ipm", "highs-lazy"} {
			got, err := solvers.Solve(t.Context(), name, in, solvers.Options{Threads: 1 + int(seed%3)})
			if err != nil {
				t.Errorf("%s, seed %d: %v", name, seed, err)
			} else if got.Status != want.Status || !got.Settles(0) || verify.Agree(got, want) != nil {
				t.Errorf("%s, seed %d: got %s at %.10g with the bound %.10g, want %s at %.10g", name, seed, got.Status, got.Cost, got.LowerBound, want.Status, want.Cost)
			}
		}
	}
}

// Beyond 512 scenarios they share cuts, and most rounds price only some.
func TestHoursInGroupsAgreeWithTheFullLP(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	in := testkit.WithRunningCosts(testkit.Awkward(4), 4)
	in.Scenarios = nil
	for i := range in.Nodes {
		in.Nodes[i].UnservedCost = new(20 + float64(i))
	}
	for k := range 700 {
		hour := network.Scenario{ID: strconv.Itoa(k), Weight: new(1.0 / 700)}
		for i := range in.Nodes {
			hour.Demand = append(hour.Demand, network.Demand{Node: i, Value: 10 * random.Float64()})
		}
		in.Scenarios = append(in.Scenarios, hour)
	}
	got, want := mustSolve(t, "dw", in, solvers.Options{}), mustSolve(t, "highs-simplex", in, solvers.Options{})
	if got.Status != network.Optimal || verify.Agree(got, want) != nil || got.Stats.Rounds < 7 {
		t.Errorf("got %s at %.10g in %d rounds, want %.10g", got.Status, got.Cost, got.Stats.Rounds, want.Cost)
	}
}

// A line for 3 saves 10 − 2 in fuel for each unit, up to the town's 4. Losing it sheds what the local plant cannot make.
func TestRunningCostsByHand(t *testing.T) {
	in, _, err := format.ReadInstance(bytes.NewReader([]byte(`{"format": "netsynth/1", "outages": 1, "outage_probability": 0.01,
		"nodes": [{"id": "dam", "supply": {"base": 9, "gain": 0, "flow_cost": 2}},
			{"id": "town", "demand": 4, "unserved_cost": 100, "supply": {"base": 3, "gain": 0, "flow_cost": 10}}],
		"arcs": [{"id": "line", "from": "dam", "to": "town", "cost": 3}], "scenarios": [{"id": "day", "weight": 2}]}`)), "hand")
	testkit.Must(in, err)(t)
	eachSolver(t, func(t *testing.T, name string) {
		s, err := solvers.Solve(t.Context(), name, in, solvers.Options{})
		if name == "dw-paper" || name == "dw-lp" {
			if !errors.Is(err, solvers.ErrUnsupported) {
				t.Errorf("got %v, want a refusal", err)
			}
			return
		}
		r := testkit.Must(verify.Check(t.Context(), in, testkit.Must(s, err)(t)))(t).Running
		if !testkit.SameCost(s.Cost, 12+16+2) || !testkit.SameCost(r.Flow, 16) || !testkit.SameCost(r.ExpectedUnserved, 0.02) || r.Worst[0].ID != "day+line" {
			t.Errorf("got the cost %g, and %+v", s.Cost, r)
		}
	})
	if e := testkit.Must(verify.Evaluate(t.Context(), in, network.Plan{}, nil))(t); !testkit.SameCost(e.Cost, 2*(30+100)+2) || len(e.Short) > 0 {
		t.Errorf("the empty plan gives %+v", e)
	}
}

func TestNewKeysSurviveEveryFormat(t *testing.T) {
	for seed := range uint64(60) {
		in := testkit.WithRunningCosts(testkit.WithEvents(seed), seed)
		in.Arcs[0].Module = 0.5
		var text bytes.Buffer
		testkit.Must(0, format.WriteInstance(&text, in))(t)
		fromJSON, _, err := format.ReadInstance(&text, "json")
		testkit.Must(0, err)(t)
		folder := fstest.MapFS{}
		for name, data := range testkit.Must(format.Tables(in))(t) {
			if data != nil {
				folder[name] = &fstest.MapFile{Data: data}
			}
		}
		fromTables, _, err := format.ReadTables(folder, "tables")
		testkit.Must(0, err)(t)
		keys := func(in *network.Instance) (all []any) {
			for _, s := range in.Scenarios {
				all = append(all, s.Weight, s.ArcFlowCosts, s.SupplyFlowCosts)
			}
			return append(all, in.Nodes, in.Arcs, in.Contingencies, in.OutageProbability)
		}
		if !reflect.DeepEqual(keys(fromJSON), keys(in)) || !reflect.DeepEqual(keys(fromTables), keys(in)) {
			t.Errorf("seed %d: a key was lost", seed)
		}
	}
}

func TestRealGridsWithRunningCosts(t *testing.T) {
	for _, row := range testkit.Rows(testkit.Must(os.ReadFile(testkit.Corpus(t, "running", "expected.tsv")))(t)) {
		in := testkit.ReadInstance(t, testkit.Corpus(t, "running", row[0]))
		if len(in.Scenarios) > 24 && len(in.Nodes) > 200 || testing.Short() && len(in.Nodes)*len(in.Scenarios) > 5000 {
			continue
		}
		want, _ := strconv.ParseFloat(row[1], 64)
		if s := mustSolve(t, "auto", in, solvers.Options{}); s.Status != network.Optimal || !testkit.SameCost(s.Cost, want) {
			t.Errorf("%s: got %s at %.10g, want %.10g", row[0], s.Status, s.Cost, want)
		}
	}
}
