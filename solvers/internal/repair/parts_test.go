package repair

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// eachFlow gives a flow under a random plan, in its first scenario.
func eachFlow(instance func(uint64) *network.Instance, test func(*Flow, *rand.Rand)) {
	for seed := range uint64(200) {
		p, random := problem.New(instance(seed)), rand.New(rand.NewPCG(seed, 1))
		if p.Stuck() != nil {
			continue
		}
		plan, parameters := p.LeastPlan(), Defaults()
		for j := range plan {
			plan[j] += (p.Useful(j) - plan[j]) * math.Pow(random.Float64(), 1+float64(seed%4))
		}
		parameters.Nearby, parameters.Crowd = seed%3 > 0, 1
		f := NewFlow(p, plan, parameters)
		f.Switch(0)
		test(f, random)
	}
}

func newRouter(f *Flow) *Router { return NewRouter(f, problem.FlowNamed("dinic")()) }

// stir sends flow along edges at random, with no search.
func stir(f *Flow, random *rand.Rand) {
	for range 10 {
		e := int32(random.IntN(len(f.g.Edges)))
		amount := f.g.Edges[e].Residual * random.Float64()
		f.push(e, amount)
		f.addExcess(f.g.Tail(e), -amount)
		f.addExcess(f.g.Edges[e].To, amount)
	}
}

func TestAFlowStaysOneInAnyScenario(t *testing.T) {
	eachFlow(testkit.Awkward, func(f *Flow, random *rand.Rand) {
		for range 10 {
			stir(f, random)
			f.Switch(random.IntN(f.p.Scenarios()))
			testkit.Must(0, f.check(nil))(t)
		}
		if f.ample == 0 {
			return
		}
		f.g.Excess[1] += f.ample
		if f.check(nil) == nil {
			t.Fatal("the check missed a wrong excess")
		}
	})
}

func TestTheJournalUndoesNestedEventsExactly(t *testing.T) {
	eachFlow(testkit.Awkward, func(f *Flow, random *rand.Rand) {
		var nest func(depth int)
		nest = func(depth int) {
			edges, excess, reverse := slices.Clone(f.g.Edges), slices.Clone(f.g.Excess), slices.Clone(f.reverse)
			e := f.lose(int32(random.IntN(f.p.Losable())))
			stir(f, random)
			if depth > 0 {
				nest(depth - 1)
			}
			f.undo(e)
			if !slices.Equal(edges, f.g.Edges) || !slices.Equal(excess, f.g.Excess) || !slices.Equal(reverse, f.reverse) {
				t.Fatal("an event left a trace")
			}
		}
		nest(2)
		if l := f.journal; l.open+len(l.arcs)+len(l.excesses) > 0 {
			t.Fatalf("the journal is not empty: %+v", l)
		}
	})
}

// leastUnserved is a maximum flow from nothing.
func leastUnserved(f *Flow, c problem.Case) float64 {
	p, view := f.p, f.p.NewView().EnterCase(c)
	whole := &network.FlowProblem{Nodes: p.Nodes() + 1, Sink: p.Nodes()}
	for j, x := range f.Plan {
		a := network.FlowArc{From: int(p.Tail(j)), To: int(p.Head(j)), Capacity: clamp(view.Base[j]+view.Gain[j]*x, 0, view.Ample())}
		if p.Undirected(j) {
			a.Reverse = a.Capacity
		}
		whole.Arcs = append(whole.Arcs, a)
	}
	for v, demand := range view.Demand {
		whole.Arcs = append(whole.Arcs, network.FlowArc{From: v, To: whole.Sink, Capacity: demand})
	}
	cut, _ := maxflow.Solve(whole, "edmonds-karp")
	return view.Scenario().Total - cut.Value
}

func TestTheRouterFindsAMaximumFlow(t *testing.T) {
	short := 0
	eachFlow(testkit.Awkward, func(f *Flow, _ *rand.Rand) {
		r := newRouter(f)
		for k := range f.p.Scenarios() {
			f.Switch(k)
			if !r.Route() {
				short++
			}
			testkit.Must(0, r.check())(t)
			if got, want := f.Unserved(), leastUnserved(f, f.Case()); math.Abs(got-want) > 1e-8 {
				t.Fatalf("%g is unserved, want %g", got, want)
			}
		}
	})
	if short < 100 {
		t.Errorf("only %d scenarios were short", short)
	}
}

func TestTheBuyerServesAtLeastCostWithinItsOwnTerms(t *testing.T) {
	bought, stuck := 0, 0
	eachFlow(testkit.Awkward, func(f *Flow, random *rand.Rand) {
		terms := f.p.Terms()
		for j := range terms.Limit {
			terms.Cost[j] *= 0.5 + random.Float64()
			if random.IntN(5) == 0 {
				terms.Limit[j] = f.Plan[j]
			}
		}
		b := NewBuyer(f, terms)
		for k := range f.p.Scenarios() {
			f.Switch(k)
			if b.Buy(t.Context()) != nil {
				stuck++
				return
			}
			testkit.Must(0, b.check())(t)
			bought += len(b.market.refunded)
			b.Commit()
			testkit.Must(0, f.check(nil))(t)
			if unserved := leastUnserved(f, f.Case()); unserved > 1e-8 {
				t.Fatalf("%g is still unserved", unserved)
			}
		}
	})
	if bought < 100 || stuck < 10 {
		t.Errorf("%d purchases and %d bottlenecks are too few", bought, stuck)
	}
}

func TestLevelSetsOfAnyPricesAreTrueCuts(t *testing.T) {
	checked := 0
	eachFlow(testkit.Awkward, func(f *Flow, random *rand.Rand) {
		prices, cuts, l := NewPrices(f.p.Nodes()), &Cuts{Against: f.Plan}, NewLevelSets(f)
		for v := int32(1); int(v) < f.p.Nodes(); v++ {
			if level := random.IntN(6); level > 0 {
				prices.Raise(v, float64(level))
			}
		}
		l.Decompose(0, prices, cuts)
		testkit.Must(0, l.check())(t)
		weights := make([]float64, f.p.Nodes())
		cuts.Expand(func(cut Expanded) {
			testkit.Must(checkCut(f.p, cut, f.Plan))(t)
			checked++
			for _, v := range cut.Set.Nodes {
				weights[v] += cut.Weight
				if weights[v] > prices.value[v] {
					t.Fatalf("node %d has the price %g, but its cuts weigh %g", v, prices.value[v], weights[v])
				}
			}
		})
	})
	if checked < 200 {
		t.Errorf("only %d cuts were checked", checked)
	}
}

// This also judges the detours: a pair that they skip wrongly is short, and not handed to Mend.
func TestTheWalkerPassesOverOnlyWhatIsServed(t *testing.T) {
	mended, passed := 0, 0
	eachFlow(testkit.WithEvents, func(f *Flow, _ *rand.Rand) {
		w, short := NewWalker(newRouter(f)), map[problem.Case]bool{}
		w.Mend = func() bool {
			short[f.Case()] = true
			return false
		}
		for part := range 2 {
			w.EveryCase(t.Context(), Part{part, 2})
		}
		testkit.Must(0, f.check(nil))(t)
		// A case that loses more than a short one does is not looked at.
		var check func(c problem.Case, lost []int32)
		check = func(c problem.Case, lost []int32) {
			if leastUnserved(f, c) > 1e-8 != short[c] {
				t.Fatalf("%s: short is %v", f.p.CaseID(c), short[c])
			} else if short[c] {
				mended++
				return
			}
			passed++
			for i := 0; c.Contingency == 0 && len(lost) == 0 && i < f.p.Contingencies(); i++ {
				check(problem.Case{Scenario: c.Scenario, Contingency: i + 1}, nil)
			}
			for j := int32(0); c.Contingency == 0 && len(lost) < f.p.Outages() && int(j) < f.p.Losable(); j++ {
				if len(lost) == 0 || (j > slices.Max(lost) && !short[problem.Outage(c.Scenario, []int32{j})]) {
					more := append(slices.Clip(lost), j)
					check(problem.Outage(c.Scenario, more), more)
				}
			}
		}
		for k := range f.p.Scenarios() {
			check(problem.Case{Scenario: k}, nil)
		}
	})
	if mended < 200 || passed < 2000 {
		t.Errorf("%d short cases and %d served ones are too few", mended, passed)
	}
}
