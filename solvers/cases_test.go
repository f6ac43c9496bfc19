package solvers_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/fulllp"
	"netsynth/solvers/verify"
)

// byHand lists every case without the solvers' help, and drops each outage that HiGHS finds infeasible.
func byHand(t *testing.T, in *network.Instance) (plain *network.Instance, leftOut int) {
	plain = &network.Instance{Nodes: in.Nodes, Arcs: in.Arcs}
	var lose func(c network.Case, first int)
	lose = func(c network.Case, first int) {
		for j := first; j < len(in.Arcs) && len(c.Lost) < in.Outages; j++ {
			more := network.Case{Scenario: c.Scenario, Lost: append(slices.Clip(c.Lost), j)}
			alone := &network.Instance{Nodes: in.Nodes, Arcs: in.Arcs, Scenarios: []network.Scenario{in.CaseScenario(more)}}
			if mustSolve(t, "highs-simplex", alone, solvers.Options{}).HasPlan() {
				plain.Scenarios = append(plain.Scenarios, alone.Scenarios[0])
			} else {
				leftOut++
			}
			lose(more, j+1)
		}
	}
	for k := range in.Scenarios {
		for contingency := range 1 + len(in.Contingencies) {
			plain.Scenarios = append(plain.Scenarios, in.CaseScenario(network.Case{Scenario: k, Contingency: contingency}))
		}
		lose(network.Case{Scenario: k}, 0)
	}
	return plain, leftOut
}

func TestCasesMeanWhatTheyWouldWrittenOut(t *testing.T) {
	t.Parallel()
	optimal, allLeftOut := 0, 0
	for seed := range max(50, *seeds/2) { // fewer leave too little out
		in := testkit.WithEvents(seed)
		plain, leftOut := byHand(t, in)
		want := mustSolve(t, "highs-simplex", plain, solvers.Options{})
		for _, name := range []string{"dw", "dw-paper"} {
			got := mustSolve(t, name, in, solvers.Options{Threads: 1 + int(seed%3)})
			if got.Status != want.Status || !testkit.SameCost(got.Cost, want.Cost) {
				t.Fatalf("seed %d, %s: %s at %.10g, want %s at %.10g", seed, name, got.Status, got.Cost, want.Status, want.Cost)
			}
			if !got.HasPlan() {
				continue
			}
			if err := verify.Solution(plain, got); err != nil || (leftOut > 0 && got.LeftOut.Count != leftOut) {
				t.Fatalf("seed %d, %s: %v; %+v left out, want %d", seed, name, err, got.LeftOut, leftOut)
			}
			optimal++
			allLeftOut += leftOut
		}
	}
	if optimal < int(*seeds)/3 || allLeftOut < 50 {
		t.Errorf("only %d optima and %d cases left out", optimal, allLeftOut)
	}
}

// verify looks at every case, so it would catch one that the solver's argument wrongly skipped.
func TestSkippedPairsAreServed(t *testing.T) {
	t.Parallel()
	for seed := range sized[uint64](3, 12) {
		in := testkit.Generate(t, []string{"power", "backbone", "grid"}[seed%3], 40+10*int(seed), "demand", 1+int(seed%2), seed)
		in.Outages = 2
		if seed == 0 {
			in.Outages = 3
		}
		s := mustSolve(t, "dw", in, solvers.Options{Threads: 2})
		if s.Status != network.Optimal {
			t.Errorf("seed %d: %s", seed, s.Status)
		}
	}
	in := testkit.Generate(t, "power", 400, "demand", 1, 1)
	in.Outages = 2
	if s := mustSolve(t, "dw", in, solvers.Options{}); float64(s.Stats.Flows) > in.CaseCount() {
		t.Errorf("%d flows in %d rounds of %.0f cases: the argument skips too few", s.Stats.Flows, s.Stats.Rounds, in.CaseCount())
	}
}

func TestLeftOutCasesMustBeProved(t *testing.T) {
	in := testkit.Generate(t, "power", 60, "demand", 2, 1)
	in.Outages = 2
	survivable := func(s *network.Solution) string {
		for id := range s.Prices {
			if strings.Contains(id, "+") {
				return id
			}
		}
		t.Fatal("no outage has a price")
		return ""
	}
	for want, tamper := range map[string]func(*network.Solution){
		"unserved":           func(s *network.Solution) { s.LeftOut = nil },
		"cases are left out": func(s *network.Solution) { s.LeftOut.Count++ },
		"bottleneck is none": func(s *network.Solution) { s.LeftOut.Cases[0].Scenario = survivable(s) },
		"only an outage":     func(s *network.Solution) { s.LeftOut.Cases[0].Scenario = "s0" },
		"which is left out": func(s *network.Solution) {
			s.Prices[s.LeftOut.Cases[0].Scenario] = map[string]float64{s.LeftOut.Cases[0].Nodes[0]: 1e9}
		},
		"is an outage": func(s *network.Solution) { s.Status, s.Bottleneck = network.Infeasible, &s.LeftOut.Cases[0] },
	} {
		s := mustSolve(t, "dw", in, solvers.Options{})
		tamper(s)
		if err := verify.Solution(in, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEvaluateAgreesWithEachCaseAlone(t *testing.T) {
	short := 0
	for seed := range *seeds / 2 {
		in := testkit.WithEvents(seed)
		s := mustSolve(t, "dw", in, solvers.Options{})
		if !s.HasPlan() {
			continue
		}
		for i := range in.Nodes {
			in.Nodes[i].Demand *= 1.5
		}
		plain, leftOut, err := solvers.Expand(t.Context(), in)
		got := testkit.Must(verify.Evaluate(t.Context(), testkit.Must(in, err)(t), s.Invest, leftOut))(t)
		unserved := map[string]float64{}
		for _, shortfall := range got.Short {
			unserved[shortfall.ID] = shortfall.Unserved
		}
		for _, scenario := range plain.Scenarios {
			flow, want := testkit.Must(verify.FlowIn(plain, s.Invest, scenario.ID))(t), 0.0
			for _, missing := range flow.Unserved {
				want += missing
			}
			if math.Abs(want-unserved[scenario.ID]) > 1e-5 {
				t.Fatalf("seed %d, %s: %g unserved, but a flow leaves %g", seed, scenario.ID, unserved[scenario.ID], want)
			}
		}
		if got.Cases != len(plain.Scenarios) || !slices.IsSortedFunc(got.Short, func(a, b verify.Shortfall) int { return int(math.Ceil(b.Unserved - a.Unserved)) }) {
			t.Fatalf("seed %d: %d cases of %d, with %+v", seed, got.Cases, len(plain.Scenarios), got.Short)
		}
		short += len(got.Short)
	}
	if short < 50 {
		t.Errorf("only %d shortfalls", short)
	}
}

func TestCasesGiveTheSamePlanEachTime(t *testing.T) {
	in := testkit.Generate(t, "power", 150, "demand", 3, 2)
	in.Outages = 2
	first := mustSolve(t, "dw", in, solvers.Options{Threads: 3})
	again := mustSolve(t, "dw", in, solvers.Options{Threads: 3})
	if !reflect.DeepEqual(first.Invest, again.Invest) || !reflect.DeepEqual(first.LeftOut, again.LeftOut) {
		t.Error("two runs differ")
	}
}

func TestTooManyCasesAreRefusedAtOnce(t *testing.T) {
	in := testkit.Generate(t, "grid", 900, "demand", 2, 1)
	for outages, c := range map[int]struct{ solver, want string }{2: {"highs-ipm", "too many to write out"}, 3: {"dw", "over the limit"}, 1 << 40: {"dw", "over the limit"}} {
		in.Outages = outages
		_, err := solvers.Solve(t.Context(), c.solver, in, solvers.Options{})
		if !strings.Contains(fmt.Sprint(err), c.want) || errors.Is(err, fulllp.ErrTooLarge) != (outages == 2) {
			t.Errorf("%d outages: got %v", outages, err)
		}
	}
}
