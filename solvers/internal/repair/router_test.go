package repair_test

import (
	"math"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/maxflow"
)

func newRouter(t *testing.T, p *problem.Problem) *repair.Router {
	return repair.NewRouter(p, testkit.Must(maxflow.New("push-relabel"))(t))
}

func TestWarmPricingDoesNotAllocate(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 100, "damage", 20, 1))
	for _, flow := range maxflow.Names() {
		r, cuts, saved := repair.NewRouter(p, testkit.Must(maxflow.New(flow))(t)), &repair.Cuts{Against: p.Floor}, make([]float64, p.Arcs())
		round := func() {
			cuts.Reset()
			r.SetPlan(p.Floor)
			clear(saved)
			r.Load(0, saved)
			for k := range p.Scenarios {
				r.Switch(k)
				if !r.Route() {
					r.Buy(t.Context())
					r.LevelCuts(cuts)
					r.Commit()
				}
				r.Save(saved)
			}
		}
		round()
		if allocations := testing.AllocsPerRun(3, round); allocations > 0 || len(cuts.List) == 0 {
			t.Errorf("%s: %v allocations in a round of %d cuts", flow, allocations, len(cuts.List))
		}
	}
}

// checkCut writes a cut out afresh from its nodes.
func checkCut(t *testing.T, p *problem.Problem, cut repair.Expanded, repaired []float64) {
	view, need, bought := p.NewView().EnterCase(cut.Set.Case), 0.0, 0.0
	var arcs []int32
	for _, v := range cut.Set.Nodes {
		need += view.Demand[v]
		for _, j := range p.Incident(v) {
			if !p.Feeds(j, v) || slices.Contains(cut.Set.Nodes, p.Other(j, v)) {
				continue
			}
			need -= view.Base[j]
			bought += view.Gain[j] * repaired[j]
			if view.Gain[j] > 0 {
				arcs = append(arcs, j)
			}
		}
	}
	slices.Sort(arcs)
	if !slices.Equal(arcs, slices.Sorted(slices.Values(cut.Arcs))) || math.Abs(need-cut.Need) > 1e-9 || math.Abs(need-bought) > 1e-8 {
		t.Fatalf("the set %v needs %g through %v and got %g, but its cut has %g through %v", cut.Set.Nodes, need, arcs, bought, cut.Need, cut.Arcs)
	}
}

func TestInvariantsHoldAndCutsAreTrueAndTight(t *testing.T) {
	checked := 0
	for seed := range uint64(150) {
		in := testkit.WithEvents(seed)
		if seed%10 == 0 {
			in = testkit.Generate(t, "backbone", 120, "outage", 0, seed)
		}
		p := problem.New(in)
		survey := repair.NewSurvey(t.Context(), p, problem.Settings{Threads: 1, NewFlow: func() maxflow.Algorithm { return testkit.Must(maxflow.New("dinic"))(t) }})
		if survey.Bottleneck != nil {
			continue
		}
		p.LeftOut = survey.LeftOut
		r := newRouter(t, p)
		r.Global = seed%3 == 1
		mend := func() bool {
			cuts := &repair.Cuts{Against: slices.Clone(r.Plan)}
			testkit.Must(0, r.Check())(t)
			if b := r.Buy(t.Context()); b != nil {
				t.Fatalf("seed %d: the survey missed %+v", seed, b)
			}
			testkit.Must(0, r.Check())(t)
			r.LevelCuts(cuts)
			r.Commit()
			for i := range cuts.List {
				cuts.List[i].Chosen = (i+checked)%3 > 0 // expanding must cope with gaps in a chain
			}
			cuts.Expand(func(cut repair.Expanded) {
				checkCut(t, p, cut, r.Plan)
				checked++
			})
			return true
		}
		for k := range p.Scenarios {
			r.Switch(k)
			if !r.Route() {
				mend()
			}
			r.Walk(t.Context(), repair.Walk{Order: repair.Events(p), Parts: 1, Mend: mend})
			testkit.Must(0, r.Check())(t)
		}
	}
	if checked < 1000 {
		t.Errorf("only %d cuts were checked", checked)
	}
}

func TestNearbyAndGlobalRepairsCostTheSame(t *testing.T) {
	p := problem.New(testkit.Generate(t, "power", 400, "outage", 0, 1))
	first := newRouter(t, p)
	first.Switch(0)
	first.Route()
	first.Buy(t.Context())
	first.Commit()
	bought := 0
	for k := range p.Scenarios {
		var costs []float64
		for _, global := range []bool{false, true} {
			r := newRouter(t, p)
			r.Global = global
			r.SetPlan(first.Plan)
			r.Switch(0)
			r.Route()
			r.Switch(k)
			if !r.Route() {
				r.Buy(t.Context())
				r.Commit()
				bought++
			}
			costs = append(costs, p.PlanCost(r.Plan))
		}
		if math.Abs(costs[0]-costs[1]) > 1e-10*costs[1] {
			t.Errorf("scenario %d: %v", k, costs)
		}
	}
	if bought < 20 {
		t.Errorf("only %d repairs", bought)
	}
}

// Counts of work, unlike times, are the same on every machine.
func TestAnOutageCostsNoMoreInALargerNetwork(t *testing.T) {
	scansEach := func(nodes int) float64 {
		in := testkit.Generate(t, "power", nodes, "outage", 0, 1)
		p := problem.New(in)
		r := newRouter(t, p)
		round := func() {
			for k := range p.Scenarios {
				r.Switch(k)
				if !r.Route() {
					r.Buy(t.Context())
					r.Commit()
				}
			}
		}
		round()
		r.Scans = 0
		round()
		return float64(r.Scans) / float64(len(p.Scenarios))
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
	linear := 2*p.Nodes + p.Arcs()
	r, cuts := newRouter(t, p), &repair.Cuts{Against: p.Floor, Budget: linear + 1}
	price := func(k int) {
		r.SetPlan(p.Floor)
		r.Switch(k)
		r.Route()
		r.Buy(t.Context())
		r.LevelCuts(cuts)
		r.Commit()
	}
	price(0)
	written, found := 0, len(cuts.List)
	for _, cut := range cuts.List {
		written += cut.Length + cut.Size()
	}
	if cuts.Full() || written < 10*linear {
		t.Errorf("cuts of %d entries filled a budget of %d: %v", written, linear, cuts.Full())
	}
	cuts.Budget = 1
	price(1)
	if len(cuts.List) != found {
		t.Errorf("%d cuts were taken beyond the budget", len(cuts.List)-found)
	}
}
