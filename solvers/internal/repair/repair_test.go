package repair

import (
	"math"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

func newKit(p *problem.Problem, flow string, nearby bool) Kit {
	parameters := Defaults()
	parameters.Nearby = nearby
	return NewKit(p, p.Terms(), problem.FlowNamed(flow)(), parameters)
}

func price(t *testing.T, kit Kit, levels *LevelSets, k int, cuts *Cuts) {
	kit.Flow.Switch(k)
	if !kit.Router.Route() {
		kit.Buyer.Buy(t.Context())
		levels.Violated(kit.Buyer.Prices, cuts)
		kit.Buyer.Commit()
	}
}

func TestWarmPricingDoesNotAllocate(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 100, "damage", 20, 1))
	for _, flow := range maxflow.Names() {
		kit, cuts, saved := newKit(p, flow, true), &Cuts{Against: p.LeastPlan()}, make([]float64, p.Arcs())
		levels := NewLevelSets(kit.Flow)
		round := func() {
			cuts.Reset()
			kit.Flow.SetPlan(cuts.Against)
			clear(saved)
			kit.Flow.Load(0, saved)
			for k := range p.Scenarios() {
				price(t, kit, levels, k, cuts)
				kit.Flow.Save(saved)
			}
		}
		round()
		if allocations := testing.AllocsPerRun(3, round); allocations > 0 || len(cuts.List) == 0 {
			t.Errorf("%s: %v allocations in a round of %d cuts", flow, allocations, len(cuts.List))
		}
	}
}

// feasible returns the problem without the outages that no plan serves, or nil if it has no plan.
func feasible(t *testing.T, p *problem.Problem) *problem.Problem {
	var reasons []problem.Reason
	kit, possible := newKit(p, "dinic", true), p.Stuck() == nil
	for j := range kit.Flow.Plan {
		kit.Flow.Plan[j] = p.Useful(j)
	}
	kit.Walker.Mend = func() bool {
		c := kit.Flow.Case()
		if kit.Buyer.Starved() == nil {
			return true
		}
		possible = possible && c.LostCount() > 0
		scenarios := problem.Spans{{c.Scenario, c.Scenario + 1}}
		c.Scenario = 0
		reasons = append(reasons, problem.Reason{Event: c, Scenarios: scenarios})
		return false
	}
	kit.Walker.EveryCase(t.Context(), Whole)
	if !possible {
		return nil
	}
	return p.LeavingOut(problem.NewLeftOut(nil, reasons))
}

func TestInvariantsHoldAndCutsAreTrueAndTight(t *testing.T) {
	checked := 0
	for seed := range uint64(150) {
		in := testkit.WithEvents(seed)
		if seed%10 == 0 {
			in = testkit.Generate(t, "backbone", 120, "outage", 0, seed)
		}
		p := feasible(t, problem.New(in))
		if p == nil {
			continue
		}
		kit := newKit(p, "push-relabel", seed%3 != 1)
		levels := NewLevelSets(kit.Flow)
		kit.Walker.Mend = func() bool {
			cuts := &Cuts{Against: slices.Clone(kit.Flow.Plan)}
			testkit.Must(0, kit.Router.check())(t)
			if b := kit.Buyer.Buy(t.Context()); b != nil {
				t.Fatalf("seed %d: the survey missed %+v", seed, b)
			}
			testkit.Must(0, kit.Buyer.check())(t)
			levels.Violated(kit.Buyer.Prices, cuts)
			testkit.Must(0, levels.check())(t)
			kit.Buyer.Commit()
			for i := range cuts.List {
				cuts.List[i].Chosen = (i+checked)%3 > 0 // expanding must cope with gaps in a chain
			}
			cuts.Expand(func(cut Expanded) {
				if bought := testkit.Must(checkCut(p, cut, kit.Flow.Plan))(t); math.Abs(cut.Need-bought) > 1e-8 {
					t.Fatalf("the set %v needs %g, and got %g", cut.Set.Nodes, cut.Need, bought)
				}
				checked++
			})
			return true
		}
		kit.Walker.EveryCase(t.Context(), Whole)
		testkit.Must(0, kit.Flow.check(nil))(t)
	}
	if checked < 1000 {
		t.Errorf("only %d cuts were checked", checked)
	}
}

func TestNearbyAndGlobalRepairsCostTheSame(t *testing.T) {
	p := problem.New(testkit.Generate(t, "power", 400, "outage", 0, 1))
	first := newKit(p, "push-relabel", true)
	first.Flow.Switch(0)
	first.Serve(t.Context())
	bought := 0
	for k := range p.Scenarios() {
		var costs []float64
		for _, nearby := range []bool{true, false} {
			kit := newKit(p, "push-relabel", nearby)
			kit.Flow.SetPlan(first.Flow.Plan)
			kit.Flow.Switch(0)
			kit.Router.Route()
			kit.Flow.Switch(k)
			kit.Serve(t.Context())
			costs = append(costs, p.PlanCost(kit.Flow.Plan))
		}
		if costs[0] > p.PlanCost(first.Flow.Plan) {
			bought++
		}
		if math.Abs(costs[0]-costs[1]) > 1e-10*costs[1] {
			t.Errorf("scenario %d: %v", k, costs)
		}
	}
	if bought < 10 {
		t.Errorf("only %d scenarios needed a repair", bought)
	}
}

// Counts of work, unlike times, are the same on every machine.
func TestAnOutageCostsNoMoreInALargerNetwork(t *testing.T) {
	scansEach := func(nodes int) float64 {
		p := problem.New(testkit.Generate(t, "power", nodes, "outage", 0, 1))
		kit := newKit(p, "push-relabel", true)
		round := func() {
			for k := range p.Scenarios() {
				kit.Flow.Switch(k)
				kit.Serve(t.Context())
			}
		}
		round()
		kit.Flow.Scans = 0
		round()
		return float64(kit.Flow.Scans) / float64(p.Scenarios())
	}
	if small, large := scansEach(1000), scansEach(8000); large > 2.5*small || large > 1000 {
		t.Errorf("%g edges for each outage of 1,000 nodes, and %g of 8,000", small, large)
	}
}

func TestCutsTakeLinearSpaceAndRespectTheirBudget(t *testing.T) {
	in := testkit.Generate(t, "grid", 900, "demand", 2, 1)
	for j := range in.Arcs {
		in.Arcs[j].Base = 0
	}
	p := problem.New(in)
	linear := 2*p.Nodes() + p.Arcs()
	kit, cuts := newKit(p, "push-relabel", true), &Cuts{Against: p.LeastPlan(), Budget: linear + 1}
	levels := NewLevelSets(kit.Flow)
	price(t, kit, levels, 0, cuts)
	written, found := 0, len(cuts.List)
	for _, cut := range cuts.List {
		written += cut.Length + cut.Size()
	}
	if cuts.Full() || written < 10*linear {
		t.Errorf("cuts of %d entries filled a budget of %d: %v", written, linear, cuts.Full())
	}
	cuts.Budget = 1
	kit.Flow.SetPlan(p.LeastPlan())
	price(t, kit, levels, 1, cuts)
	if len(cuts.List) != found {
		t.Errorf("%d cuts were taken beyond the budget", len(cuts.List)-found)
	}
}
