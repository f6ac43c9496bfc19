package dw

import (
	"context"
	"math"
	"slices"
	"testing"

	"netsynth/generators"
	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/dw/internal/proximal"
	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/internal/tolerance"
	"netsynth/solvers/verify"
)

var newFlow = problem.FlowNamed("push-relabel")

// watch solves an instance, and calls back after each round's master.
func watch(t *testing.T, in *network.Instance, without stepSet, afterRound func(*solver, problem.Round)) *solver {
	d := newSolver(problem.New(in), problem.Settings{NewFlow: newFlow, Threads: 2}, ^without)
	d.settings.Report = func(round problem.Round) { afterRound(d, round) }
	d.generateColumns(t.Context())
	if d.Stats.Rounds < 5 {
		t.Fatalf("%d rounds are too few to show anything", d.Stats.Rounds)
	}
	return d
}

func TestEveryRoundHoldsAFeasiblePlanAndATrueBound(t *testing.T) {
	var bounds []float64
	d := watch(t, testkit.Generate(t, "grid", 64, "noise", 30, 1), 0, func(d *solver, round problem.Round) {
		bounds = append(bounds, d.master.bound)
		completed, _ := repair.Complete(t.Context(), d.p, d.Best.Plan, newFlow())
		if cost := d.p.PlanCost(completed); cost > round.Upper*(1+1e-9) {
			t.Errorf("round %d: the plan costs %g, but needs %g", round.Stats.Rounds, round.Upper, cost)
		}
		proved := answer.Prove(d.p, &problem.Answer{Plan: d.Best.Plan, Prices: d.master.proof(nil).prices(d.p)})
		if proved < d.master.bound*(1-1e-8) {
			t.Errorf("round %d: the master claims %g, but its prices prove %g", round.Stats.Rounds, d.master.bound, proved)
		}
	})
	if slices.Max(bounds) > d.Best.Cost*(1+1e-9) || !d.Closed() {
		t.Errorf("the bounds %v do not close on %g", bounds, d.Best.Cost)
	}
}

func TestEveryScenarioIsPricedOftenEnough(t *testing.T) {
	partial, longest := 0, 0
	d := watch(t, testkit.Generate(t, "backbone", 120, "outage", 0, 1), 0, func(d *solver, _ problem.Round) {
		partial++
		if d.Query.Scope == decomposition.EveryCase {
			partial = 0
		}
		longest = max(longest, partial)
	})
	if longest < d.leastPartialRounds || longest > d.mostPartialRounds {
		t.Errorf("up to %d partial rounds in a row, ", longest)
	}
}

func TestNoColumnIsHeldTwiceAndNoneThatBindsIsDropped(t *testing.T) {
	d := watch(t, testkit.Generate(t, "random", 60, "damage", 30, 1), proximalStep, func(d *solver, _ problem.Round) {
		held, entries := map[[2]uint64]bool{}, 0
		for id, c := range d.master.columns {
			if c.scale == 0 { // a bound, or an id not in use
				continue
			}
			key := [2]uint64{c.key, math.Float64bits(c.need)}
			if held[key] {
				t.Fatalf("column %d is held twice", id)
			}
			held[key] = true
			entries += c.entries
		}
		if entries != d.master.entries || len(d.master.needs) > len(held) {
			t.Fatalf("%d columns of %d entries are held, but the master counts %d of %d", len(held), entries, len(d.master.needs), d.master.entries)
		}
	})
	if len(d.master.needs) == d.Stats.Columns || !d.Closed() {
		t.Errorf("of %d columns, %d are left, with the bound %g for %g", d.Stats.Columns, len(d.master.needs), d.master.bound, d.Best.Cost)
	}
}

func TestAStoppedFirstRoundStillHasAPlan(t *testing.T) {
	in := testkit.Generate(t, "power", 300, "outage", 0, 1)
	d := newSolver(problem.New(in), problem.Settings{NewFlow: newFlow, Threads: 2}, ^stepSet(0))
	d.fallback = separation.NewSurvey(t.Context(), d.p, d.settings).Plan
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	d.generateColumns(stopped)
	s := answer.Solution(d.p, d.finish(stopped))
	if err := verify.Solution(in, s); err != nil || s.Status != network.Feasible {
		t.Errorf("%s: %v", s.Status, err)
	}
}

func TestTheMasterChangesOnceFromRoughToExact(t *testing.T) {
	var rough []bool
	watch(t, testkit.Generate(t, "grid", 64, "noise", 30, 1), 0, func(d *solver, _ problem.Round) {
		rough = append(rough, d.master.isRough())
	})
	if !slices.Equal(slices.Compact(rough), []bool{true, false}) {
		t.Errorf("rough by round: %v", rough)
	}
}

func TestScheduleGivesUpOnlyWithoutHeadway(t *testing.T) {
	s := schedule{scheduleParameters: defaults(0).scheduleParameters, size: 1, bestGap: math.Inf(1)}
	for gap := 1.0; gap > 1e-9; gap *= 0.8 {
		s.observe(gap)
		if passes := s.passes(gap); s.outOfPatience() || passes < s.leastPasses || passes > s.mostPasses {
			t.Fatalf("at a gap of %g: %+v, %d passes", gap, s, passes)
		}
	}
	for range int(s.patience+s.patiencePerSize) + 1 {
		s.observe(s.bestGap * 0.95)
	}
	if !s.outOfPatience() {
		t.Errorf("still patient: %+v", s)
	}
}

func TestTheBestBoundIsKeptWhenTheMastersFalls(t *testing.T) {
	in := testkit.Generate(t, "grid", 64, "noise", 30, 1)
	d := watch(t, in, 0, func(*solver, problem.Round) {})
	// This is how a solve of the master leaves it, if it is stopped just after it has lost its basis.
	d.master.exact, d.master.bound, d.Bound = d.master.newExact(), 0, 0
	clear(d.master.weights)
	d.master.rough = proximal.New(nil, nil, nil, nil, 1)
	s := answer.Solution(d.p, d.finish(t.Context()))
	if err := verify.Solution(in, s); err != nil || s.Status != network.Optimal {
		t.Errorf("%s, with a gap of %g: %v", s.Status, s.Gap(), err)
	}
}

func TestOnCongestedRoadsEachStepActsAndEveryBoundIsProved(t *testing.T) {
	in := testkit.Generate(t, "road", 900, "demand", 1, 1)
	in.Outages = 1
	settings := problem.Settings{NewFlow: newFlow, Threads: 2}
	d := newSolver(separation.NewSurvey(t.Context(), problem.New(in), settings).Problem, settings, ^stepSet(0))
	d.longCut, d.pricing.CoarseShare = 2, 1
	coarse, components := 0, 0
	d.settings.Report = func(round problem.Round) {
		columns := d.master.proof(nil)
		if proved := answer.Prove(d.p, &problem.Answer{Plan: d.Best.Plan, Prices: columns.prices(d.p)}); proved < d.master.bound*(1-1e-7) {
			t.Errorf("round %d: the master claims %.10g, but its prices prove %.10g", round.Stats.Rounds, d.master.bound, proved)
		}
		for _, c := range columns {
			components += len(c.components)
			if set, isSet := c.reason.(dual.Cut); isSet && set.Classes != nil {
				coarse++
			}
		}
	}
	d.generateColumns(t.Context())
	s := answer.Solution(d.p, d.finish(t.Context()))
	if err := verify.Solution(in, s); err != nil || s.Status != network.Optimal {
		t.Errorf("%s, with a gap of %g: %v", s.Status, s.Gap(), err)
	}
	if min(coarse, components) == 0 {
		t.Errorf("%d coarse cuts, and %d components with outputs", coarse, components)
	}
}

// workOf counts what a solve without some steps takes, on one thread.
func workOf(t *testing.T, in *network.Instance, without stepSet) map[string]int {
	settings := problem.Settings{NewFlow: newFlow, Threads: 1}
	d := newSolver(separation.NewSurvey(t.Context(), problem.New(in), settings).Problem, settings, ^without)
	d.generateColumns(t.Context())
	if !d.Closed() {
		t.Fatalf("the bound %g is short of %g", d.Bound, d.Best.Cost)
	}
	return map[string]int{
		"rounds": d.Stats.Rounds, "columns": d.Stats.Columns, "pivots": d.Stats.Iterations, "flows": d.Stats.Flows,
		"scans": d.oracle.Scans(), "entries": d.master.entries,
	}
}

// Without each step, what it is there to save must grow by a quarter. Package reduce tests the reductions.
func TestEachStepDoesItsJob(t *testing.T) {
	type spec = generators.Spec
	for _, c := range []struct {
		spec    spec
		outages int
		saves   map[stepSet]string
	}{
		{spec{Topology: "grid", Nodes: 100, Uncertainty: "noise", Scenarios: 60, Seed: 1}, 0, map[stepSet]string{
			carryStep: "columns", halfwayStep: "columns", dropStep: "entries", proximalStep: "pivots", crossoverStep: "pivots",
		}},
		{spec{Topology: "backbone", Nodes: 150, Uncertainty: "outage", Seed: 1}, 0, map[stepSet]string{warmStep: "scans", hotStep: "flows", nearbyStep: "scans"}},
		{spec{Topology: "power", Nodes: 600, Uncertainty: "demand", Scenarios: 1, Seed: 1}, 1, map[stepSet]string{repairStep: "rounds"}},
		{spec{Topology: "random", Nodes: 300, Uncertainty: "damage", Scenarios: 5, Seed: 1}, 0, map[stepSet]string{sketchStep: "columns"}},
		{spec{Topology: "road", Nodes: 1000, Uncertainty: "demand", Scenarios: 1, Seed: 1}, 1, map[stepSet]string{
			coarseStep: "scans", districtsStep: "scans", pocketsStep: "entries",
		}},
	} {
		in := testkit.Generated(t, c.spec, c.outages)
		with := workOf(t, in, 0)
		for _, s := range stepTable {
			count, tried := c.saves[s.step]
			if !tried {
				continue
			}
			if without := workOf(t, in, s.step); 4*without[count] < 5*with[count] {
				t.Errorf("%s: with it %v, and without %v, so it saves no %s", s.name, with, without, count)
			}
		}
	}
}

func TestOneScenarioNeedsNoMaster(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 25, "noise", 1, 1))
	a := testkit.Must(Solve(t.Context(), p, problem.Settings{NewFlow: newFlow, Threads: 1}))(t)
	if a.Stats.Columns > 0 || answer.Gap(p, a) > tolerance.Optimality {
		t.Errorf("%+v, with the gap %g", a.Stats, answer.Gap(p, a))
	}
}
