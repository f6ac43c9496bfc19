package dispatch

import (
	"math"
	"math/rand/v2"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/verify"
)

func settings(threads int, without ...string) problem.Settings {
	return problem.Settings{NewFlow: problem.FlowNamed("push-relabel"), Threads: threads, Without: without}
}

// randomPlan serves the demand that has no price, and is otherwise anything.
func randomPlan(t *testing.T, p *problem.Problem, random *rand.Rand) []float64 {
	plan := p.LeastPlan()
	for j := range plan {
		plan[j] = max(plan[j], random.Float64()*p.Useful(j)/20)
	}
	served, _ := Serve(t.Context(), p, settings(1), plan)
	return served
}

func running(t *testing.T, seed uint64) (*network.Instance, *problem.Problem) {
	in := testkit.Generated(t, generators.Spec{Topology: "backbone", Nodes: 14, Uncertainty: "demand", Scenarios: 3, Seed: seed, Unbuilt: true, Running: true}, int(seed%3))
	in.OutageProbability = new(0.01)
	p := problem.New(in)
	return in, p.LeavingOut(separation.NewSurvey(t.Context(), p.Firm(), settings(1)).Problem.LeftOut())
}

// The checker finds its flows by other means. One pricer takes several plans, so that its kept flows are tried too.
func TestTheRunningCostIsTheCheckers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(6) {
		in, p := running(t, seed)
		for _, s := range []problem.Settings{settings(1), settings(2), settings(2, "warm")} {
			pricer := NewPricer(p, s)
			for range 3 {
				plan := randomPlan(t, p, random)
				want := testkit.Must(verify.Evaluate(t.Context(), in, p.RealPlan(plan), answer.LeftOut(p)))(t)
				if got := p.RealCost(p.PlanCost(plan) + pricer.Cost(t.Context(), plan)); !testkit.SameCost(got, want.Cost) {
					t.Fatalf("seed %d, %+v: the cost is %.10g, want %.10g", seed, s, got, want.Cost)
				}
			}
		}
	}
}

func TestARowIsTightAtItsPlanAndHoldsAtOthers(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for seed := range uint64(6) {
		_, p := running(t, seed)
		pricer, plan, other := NewPricer(p, settings(1)), randomPlan(t, p, random), randomPlan(t, p, random)
		costs, rows, slack := map[problem.Case]float64{}, 0, 1e-9*p.MaxDemand()*p.DearestPrice()/p.PriceUnit()
		note := func(r *Recourse) { costs[r.Case] = r.Cost }
		pricer.Scenarios(t.Context(), other, note)
		pricer.EveryEvent(t.Context(), other, note)
		check := func(r *Recourse) {
			rows++
			if row := r.Row(r.Prices()); math.Abs(row.Violation(plan)-r.Cost) > slack || row.Violation(other) > costs[r.Case]+slack {
				t.Errorf("seed %d, %s: the row gives %g and %g for the costs %g and %g", seed, p.CaseID(r.Case), row.Violation(plan), row.Violation(other), r.Cost, costs[r.Case])
			}
		}
		pricer.Scenarios(t.Context(), plan, check)
		pricer.EveryEvent(t.Context(), plan, check)
		if rows < p.Scenarios() {
			t.Errorf("seed %d: only %d rows", seed, rows)
		}
	}
}

func TestServeAddsNoModuleForRounding(t *testing.T) {
	in := testkit.Line()
	in.Arcs[1].Module = 1
	for demand, want := range map[float64]float64{3 + 1e-12: 3, 3.001: 4} {
		in.Nodes[2].Demand = demand
		if plan, _ := Serve(t.Context(), problem.Unscaled(in), settings(1), []float64{9, 3, 9}); plan[1] != want {
			t.Errorf("a demand of %.13g got %g modules", demand, plan[1])
		}
	}
}
