package repair_test

import (
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/maxflow"
)

func TestWarmPricingDoesNotAllocate(t *testing.T) {
	p := problem.New(testkit.Generate(t, "grid", 100, "damage", 20, 1))
	for _, flow := range maxflow.Names() {
		r, cuts, saved := repair.NewRouter(p, testkit.Must(maxflow.New(flow))(t)), &repair.Cuts{}, make([]float64, p.Arcs())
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

func TestCutsAreTrueAndTightAfterRepair(t *testing.T) {
	p := problem.New(testkit.Generate(t, "backbone", 60, "noise", 5, 1))
	r, view := repair.NewRouter(p, testkit.Must(maxflow.New("dinic"))(t)), p.NewView()
	for k := range p.Scenarios {
		var cuts repair.Cuts
		r.Switch(k)
		r.Route()
		r.Buy(t.Context())
		r.LevelCuts(&cuts)
		r.Commit()
		view.Enter(k)
		for _, cut := range cuts.List {
			inside, short := make([]bool, p.Nodes), 0.0
			for _, v := range cut.Nodes {
				inside[v], short = true, short+view.Demand[v]
			}
			for j, head := range p.Head {
				if inside[head] != inside[p.Tail[j]] && (inside[head] || p.Undirected[j]) {
					short -= view.Base[j] + view.Gain[j]*r.Plan[j]
				}
			}
			if short*short > 1e-16 || cut.Violation(r.Plan) > 1e-8 || cut.Violation(p.Floor) <= 0 {
				t.Errorf("scenario %d: the set %v is short by %g after repair, and its cut by %g", k, cut.Nodes, short, cut.Violation(r.Plan))
			}
		}
		if len(cuts.List) == 0 {
			t.Errorf("scenario %d gave no cut", k)
		}
	}
}
