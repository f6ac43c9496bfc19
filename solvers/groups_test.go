package solvers_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/oracle"
	"netsynth/solvers/verify"
)

// withGroups puts some arcs in named groups, and has others join an arc's own.
func withGroups(seed uint64) *network.Instance {
	in, random := testkit.WithEvents(seed), rand.New(rand.NewPCG(seed, 32))
	in.Outages, in.LeaveOut = 1+int(seed%2), seed%5 > 0
	if seed%3 == 0 {
		testkit.WithRunningCosts(in, seed)
	}
	for j := range in.Arcs {
		in.Arcs[j].RiskGroup = []string{"", "duct", "tower", in.Arcs[random.IntN(len(in.Arcs))].ID}[random.IntN(4)]
	}
	return in
}

// groupsByHand writes every outage out from the definition, and keeps those that some plan can serve.
func groupsByHand(t *testing.T, in *network.Instance) (plain *network.Instance, leftOut int) {
	var names []string
	for _, a := range in.Arcs {
		if name := cmp.Or(a.RiskGroup, a.ID); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	plain = new(*in)
	plain.Scenarios, plain.Contingencies, plain.Outages = nil, nil, 0
	add := func(c network.Case, id string, optional bool) {
		alone := *plain
		alone.Scenarios = []network.Scenario{in.CaseScenario(c)}
		if found, _ := in.CaseFinder()(id); alone.Scenarios[0].ID != id || !slices.Equal(found.Lost, c.Lost) {
			t.Fatalf("the case %s is called %s, and loses %v", id, alone.Scenarios[0].ID, found.Lost)
		}
		if optional && mustSolve(t, "auto", &alone, solvers.Options{Threads: 1}).Status == network.Infeasible {
			leftOut++
		} else {
			plain.Scenarios = append(plain.Scenarios, alone.Scenarios[0])
		}
	}
	for k, s := range in.Scenarios {
		add(network.Case{Scenario: k}, s.ID, false)
		for i, c := range in.Contingencies {
			add(network.Case{Scenario: k, Contingency: i + 1}, s.ID+"+"+c.ID, in.LeaveOut)
		}
		for first := range names {
			for second := first; second == first || (in.Outages > 1 && second < len(names)); second++ {
				c, lost := network.Case{Scenario: k}, slices.Compact([]string{names[first], names[second]})
				for j, a := range in.Arcs {
					if slices.Contains(lost, cmp.Or(a.RiskGroup, a.ID)) {
						c.Lost = append(c.Lost, j)
					}
				}
				if in.HasRunningCosts() && math.Abs(in.CaseWeight(c)-*s.Weight*math.Pow(*in.OutageProbability, float64(len(lost)))) > 1e-12 {
					t.Fatalf("losing %v has the weight %g", lost, in.CaseWeight(c))
				}
				add(c, s.ID+"+"+strings.Join(lost, "+"), true)
			}
		}
	}
	return plain, leftOut
}

func TestRiskGroupsAreLostTogether(t *testing.T) {
	t.Parallel()
	withPlans, withLeftOut := 0, 0
	for seed := range *seeds {
		in := withGroups(seed)
		if in.CaseCount() > 120 {
			in.Outages = 1
		}
		plain, leftOut := groupsByHand(t, in)
		want := mustSolve(t, "auto", plain, solvers.Options{})
		for _, name := range []string{"auto", "dw", "highs-simplex", "highs-lazy"} {
			got := mustSolve(t, name, in, solvers.Options{})
			if got.Status != want.Status || verify.Agree(got, want) != nil || (got.HasPlan() && cmp.Or(got.LeftOut, &network.LeftOut{}).Count != leftOut) {
				t.Fatalf("%s, seed %d: got %s at %g without %+v, want %s at %g without %d", name, seed, got.Status, got.Cost, got.LeftOut, want.Status, want.Cost, leftOut)
			}
			if name == "auto" && seed%4 == 0 {
				testkit.Must(0, verify.Exactly(t.Context(), in, got))(t)
			}
		}
		if want.HasPlan() {
			withPlans, withLeftOut = withPlans+1, withLeftOut+min(1, leftOut)
		}
	}
	if withPlans < int(*seeds)/4 || withLeftOut < int(*seeds)/8 {
		t.Errorf("only %d instances had a plan, and %d left a case out", withPlans, withLeftOut)
	}
}

func TestALongRecordNamesRiskGroups(t *testing.T) {
	in := path(700)
	in.Arcs[3].RiskGroup, in.Arcs[5].RiskGroup = "duct", "duct"
	s := mustSolve(t, "auto", in, solvers.Options{CompactLeftOut: true})
	named := slices.ContainsFunc(s.LeftOut.Compact.List, func(r network.Reason) bool { return slices.Equal(r.Lost, []string{"duct"}) })
	if s.LeftOut.Count != 699 || !named {
		t.Errorf("%d cases are left out, and the duct is among them: %v", s.LeftOut.Count, named)
	}
}

func TestTheOracleGivesAGroupsArcs(t *testing.T) {
	in := shape(3, 1, func(int) (int, int) { return 0, 1 })
	in.Arcs[0].RiskGroup = in.Arcs[2].ID
	o := testkit.Must(oracle.New(t.Context(), in, oracle.Options{}))(t)
	cuts, _, err := o.Separate(t.Context(), []float64{9, 0, 9, 9})
	if err != nil || len(cuts) == 0 || !slices.Equal(cuts[0].Case().Lost, []int{0, 2}) || cuts[0].Case().Contingency != 0 {
		t.Errorf("got %+v and %v", cuts, err)
	}
}
