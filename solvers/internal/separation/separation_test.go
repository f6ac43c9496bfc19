package separation

import (
	"math"
	"slices"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

var settings = problem.Settings{NewFlow: problem.FlowNamed("push-relabel"), Threads: 2}

func surveyed(t *testing.T, topology string, nodes, scenarios, outages int) *problem.Problem {
	in := testkit.Generated(t, generators.Spec{Topology: topology, Nodes: nodes, Uncertainty: "demand", Scenarios: scenarios, Seed: 1}, outages)
	return NewSurvey(t.Context(), problem.New(in), settings).Problem
}

// separate returns copies of the violated rows.
func separate(t *testing.T, o *Oracle, plan []float64, scope decomposition.Scope) (rows []decomposition.Row, _ decomposition.Separation) {
	all, found := o.Separate(t.Context(), decomposition.Query{Plan: plan, Master: plan, Scope: scope})
	all.Take(decomposition.Outline.Violated, math.MaxInt, func(r decomposition.Row) {
		r.Variables, r.Gains = slices.Clone(r.Variables), slices.Clone(r.Gains)
		rows = append(rows, r)
	})
	found.Plan = slices.Clone(found.Plan)
	return rows, found
}

// requireTrue holds each row to what its set's prices imply, worked out apart.
func requireTrue(t *testing.T, p *problem.Problem, rows []decomposition.Row, plan []float64) {
	t.Helper()
	maker, other := dual.NewRowMaker(p), make([]float64, p.Arcs())
	for j := range other {
		other[j] = min(float64(j%7), p.Useful(j))
	}
	for _, r := range rows {
		prices := dual.Summed(p, r.Reason.Prices(nil, 1))[0]
		want := maker.Row(prices.Case, prices.Prices, 0)
		if r.Violation(plan) <= 0 || math.Abs(r.Violation(other)-want.Violation(other)) > 1e-9*p.MaxDemand() || p.LeavesOutCase(prices.Case) {
			t.Fatalf("%s has the row %+v, but implies %+v", p.CaseID(prices.Case), r.Row, want.Row)
		}
	}
}

func TestRowsFollowFromTheirReasonsAndTheRepairServesAll(t *testing.T) {
	p := surveyed(t, "power", 80, 3, 1)
	o := New(p, p.Terms(), settings, Defaults())
	rows, found := separate(t, o, p.LeastPlan(), decomposition.EveryCase)
	requireTrue(t, p, rows, p.LeastPlan())
	short := o.Shortages(t.Context(), found.Plan, 1e-9)
	if again, _ := separate(t, o, found.Plan, decomposition.EveryCase); len(rows) == 0 || len(again)+len(short) > 0 {
		t.Errorf("%d rows, and after the repair %d rows and %d short cases", len(rows), len(again), len(short))
	}
}

func TestWithoutRepairOnlyAPlanThatServesComesBack(t *testing.T) {
	p, parameters := surveyed(t, "grid", 25, 4, 0), Defaults()
	parameters.Repair = false
	o := New(p, p.Terms(), settings, parameters)
	rows, short := separate(t, o, p.LeastPlan(), decomposition.EveryCase)
	requireTrue(t, p, rows, p.LeastPlan())
	_, served := separate(t, o, NewSurvey(t.Context(), p, settings).Plan, decomposition.EveryCase)
	if len(rows) == 0 || short.Plan != nil || served.Plan == nil {
		t.Errorf("%d rows, with the plans %v and %v", len(rows), short.Plan, served.Plan)
	}
}

func TestActiveCasesAreThoseThatGaveRows(t *testing.T) {
	p := surveyed(t, "power", 200, 1, 1)
	o := New(p, p.Terms(), settings, Defaults())
	_, every := separate(t, o, p.LeastPlan(), decomposition.EveryCase)
	rows, active := separate(t, o, p.LeastPlan(), decomposition.ActiveCases)
	if len(rows) == 0 || active.Scope != decomposition.ActiveCases || 2*active.Flows > every.Flows {
		t.Errorf("%d rows from %d flows, where every case took %d", len(rows), active.Flows, every.Flows)
	}
}

func TestOneCutForEachCaseWithoutMultiCut(t *testing.T) {
	p, parameters := surveyed(t, "grid", 49, 5, 0), Defaults()
	many, _ := separate(t, New(p, p.Terms(), settings, parameters), p.LeastPlan(), decomposition.EveryCase)
	parameters.MultiCut = false
	few, _ := separate(t, New(p, p.Terms(), settings, parameters), p.LeastPlan(), decomposition.EveryCase)
	if len(few) == 0 || len(few) > p.Scenarios() || len(many) < 4*p.Scenarios() {
		t.Errorf("%d rows, and %d with all of each case's", len(few), len(many))
	}
}

func TestTakeKeepsToItsBudget(t *testing.T) {
	p := surveyed(t, "grid", 100, 5, 0)
	rows, _ := New(p, p.Terms(), settings, Defaults()).Separate(t.Context(), decomposition.Query{Plan: p.LeastPlan(), Master: p.LeastPlan(), Scope: decomposition.EveryCase})
	budget, taken, longest := rows.Entries()/10, 0, 0
	rows.Take(decomposition.Outline.Violated, budget, func(r decomposition.Row) { taken, longest = taken+r.Entries, max(longest, r.Entries) })
	if taken < budget || taken >= budget+longest {
		t.Errorf("it took %d entries of a budget of %d", taken, budget)
	}
}

func TestTheCoarseNetworkGivesTrueRows(t *testing.T) {
	p, parameters := surveyed(t, "power", 1000, 1, 1), Defaults()
	parameters.Coarse, parameters.CoarsePasses = true, 0
	o := New(p, p.Terms(), settings, parameters)
	separate(t, o, p.LeastPlan(), decomposition.EveryCase)
	rows, _ := separate(t, o, p.LeastPlan(), decomposition.ActiveCases)
	requireTrue(t, p, rows, p.LeastPlan())
	if len(rows) == 0 || rows[0].Reason.(dual.Cut).Classes == nil || 4*o.coarse.p.Nodes() > p.Nodes() {
		t.Errorf("%d rows, from %d nodes", len(rows), o.coarse.p.Nodes())
	}
}

func TestTheSurveyLeavesOutJustWhatNoPlanServes(t *testing.T) {
	in := testkit.Line()
	in.Arcs, in.Outages = append(in.Arcs, in.Arcs[0]), 1
	in.Arcs[2].ID = "ab again"
	survey := NewSurvey(t.Context(), problem.New(in), settings)
	var left []bool
	for j := range int32(3) {
		left = append(left, survey.Problem.LeavesOut(0, []int32{j}))
	}
	if !slices.Equal(left, []bool{false, true, false}) || survey.Bottleneck != nil {
		t.Errorf("left out: %v, with the bottleneck %v", left, survey.Bottleneck)
	}
	in.Arcs[1].Limit = 2
	if b := NewSurvey(t.Context(), problem.New(in), settings).Bottleneck; b == nil || !slices.Equal(b.Nodes, []int32{3}) {
		t.Errorf("the bottleneck is %v, want the consumer", b)
	}
}
