package claims

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/maxflow"
	"netsynth/solvers/paper/statements"
)

func expect(t *testing.T, l *Lab, claim int, want string) {
	t.Helper()
	var got []string
	for _, f := range testkit.Must(l.Test(t.Context(), claim))(t) {
		got = append(got, f.ID+" "+string(f.Verdict))
	}
	if strings.Join(got, ", ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func smallLab() *Lab {
	l := NewLab(false)
	l.smallNetworks, l.flowNodes = 300, 512
	return l
}

// Verdicts that rest on timing belong to `netsynth claims`, not to a test.
func TestVerdictsOnTheRealThing(t *testing.T) {
	for i, want := range []string{"1 holds", "2 holds", "3a holds, 3b fails, 3c holds", "4a fails, 4b holds", "5a holds, 5b holds, 5c holds, 5d holds"} {
		expect(t, smallLab(), i+1, want)
	}
}

func TestVerdictsFollowTheTallies(t *testing.T) {
	for want, infeasible := range map[string]statements.Tally{
		"2 holds": {Tried: 20}, "2 inconclusive": {Tried: 19}, "2 fails": {Tried: 1000, Wrong: 1},
	} {
		l := NewLab(true)
		l.try = func(context.Context, int, int) (statements.Tallies, error) {
			return statements.Tallies{"feasible": {Tried: 100}, "infeasible": infeasible}, nil
		}
		expect(t, l, 2, want)
	}
}

func TestOneStepBeyondALimitFails(t *testing.T) {
	for extra, want := range []string{"5a holds, 5b holds, 5c holds, 5d holds", "5a fails, 5b fails, 5c fails, 5d fails"} {
		l, more := smallLab(), int64(extra)
		for i, atLimit := range []func(n, m int64) maxflow.Work{
			func(n, _ int64) maxflow.Work { return maxflow.Work{Searches: n + more} },
			func(n, m int64) maxflow.Work { return maxflow.Work{Paths: n*m + more} },
			func(n, _ int64) maxflow.Work { return maxflow.Work{Relabels: (n-1)*(n-1) + more} },
			func(n, m int64) maxflow.Work { return maxflow.Work{Scans: 2*n + 7*m + 9 + more} },
		} {
			l.subjects[i].run = func(p *network.FlowProblem) maxflow.Work { return atLimit(int64(p.Nodes), int64(len(p.Arcs))) }
		}
		expect(t, l, 5, want)
	}
}

func TestDinicMeetsItsLimitOnPhases(t *testing.T) {
	if w := flowWork("dinic")(comb(50)); w.Searches != 50 || w.Paths != 49 {
		t.Errorf("%+v", w)
	}
}

// labWithTimes makes each solver take what a function says.
func labWithTimes(quick bool, secondsOf func(name string, in *network.Instance) float64) *Lab {
	l := NewLab(quick)
	l.solve = func(_ context.Context, name string, in *network.Instance, limit time.Duration) (*network.Stats, error) {
		solver, flow, _ := strings.Cut(name, "/")
		seconds := secondsOf(solver, in)
		if flow != "" && flow != "dinic" {
			seconds *= 2
		}
		if seconds > limit.Seconds() {
			return nil, nil
		}
		return &network.Stats{Seconds: seconds, PricingSeconds: seconds / 2, Flows: 10, Rounds: 3}, nil
	}
	return l
}

func TestTimingVerdictsFollowTheTimes(t *testing.T) {
	const open6, open7 = "6a inconclusive, 6b inconclusive", "7a inconclusive, 7b inconclusive, 7c inconclusive"
	const won, lost = "7a holds, 7b holds, 7c holds", "7a fails, 7b fails, 7c fails"
	for _, c := range []struct {
		ours, theirs  float64
		pricing, race string
	}{
		{0.01, 0.1, "6a holds, 6b holds", won},
		{0.1, 0.1, open6, open7},
		{0.11, 0.1, open6, open7},
		{1, 0.1, "6a fails, 6b fails", lost},
		{1000, 0.1, "6a inconclusive, 6b fails", lost},
		{14, 1000, "6a inconclusive, 6b holds", won},
		{1000, 14, "6a inconclusive, 6b inconclusive", open7},
		{1000, 1000, open6, open7},
	} {
		times := func(name string, _ *network.Instance) float64 {
			if slices.Contains(Methods, name) {
				return c.ours
			}
			return c.theirs
		}
		expect(t, labWithTimes(false, times), 6, c.pricing)
		expect(t, labWithTimes(false, times), 7, c.race)
		expect(t, labWithTimes(false, times), 10, strings.NewReplacer("7b", "10a", "7c", "10b").Replace(c.race[strings.Index(c.race, "7b"):]))
		expect(t, labWithTimes(true, times), 6, open6)
		expect(t, labWithTimes(true, times), 7, open7)
	}
}

func TestTheCrossoverIsWhereWinsBegin(t *testing.T) {
	l := labWithTimes(false, func(name string, in *network.Instance) float64 {
		if name == "highs-ipm" {
			return 0.01 * float64(len(in.Scenarios))
		}
		if slices.Contains(Methods, name) {
			return 0.001 * float64(len(in.Nodes))
		}
		return 20
	})
	paper := testkit.Must(l.Test(t.Context(), 7))(t)[0]
	if got := strings.Join(paper.Tables[0].Rows[1], "; "); got != "bipartite damage; 4, 16, 64, 256; 16, 64, 256; 16, 64, 256; 64, 256; 64, 256" {
		t.Errorf("the crossover is %s", got)
	}
	if len(paper.Courses) != 3*5*5 {
		t.Errorf("the grid has %d shapes", len(paper.Courses))
	}
	for _, c := range paper.Courses {
		if _, rival := c.Heats[0].rival(); c.Flow != "dinic" || rival != "highs-ipm" {
			t.Errorf("%v: the settings are %s and %s, which are not the fastest", c, c.Flow, rival)
		}
	}
}

func TestATimeOutIsABound(t *testing.T) {
	done := func(seconds float64) Time { return Time{Seconds: seconds, Finished: true} }
	for want, heats := range map[string][]Heat{
		"?":                   {{"dw": {Seconds: 30}, "rival": {Seconds: 30}}},
		"> 3.00× [3.00, ∞]":   {{"dw": done(10), "rival": {Seconds: 30}}},
		"< 0.500× [0, 0.500]": {{"dw": {Seconds: 30}, "rival": done(15), "slower": {Seconds: 16}}},
		"3.00× [2.00, ∞]":     {{"dw": done(1), "rival": done(2)}, {"dw": done(1), "rival": done(3)}, {"dw": done(1), "rival": {Seconds: 4}}},
	} {
		if got := (Course{Heats: heats}).Estimate(Speedup("dw")).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEachCountSaysWhatItCounts(t *testing.T) {
	done := func(seconds float64) Time { return Time{Seconds: seconds, Finished: true} }
	win, loss := Heat{"dw": done(1), "rival": done(2)}, Heat{"dw": done(1.1), "rival": done(1)}
	neither := Heat{"dw": {Seconds: 15}, "rival": {Seconds: 15}}
	shapes := func(n int, heats ...Heat) []Course { return slices.Repeat([]Course{{Heats: heats}}, n) }
	for _, c := range []struct {
		courses []Course
		want    Verdict
		figure  string
	}{
		{slices.Concat(shapes(10, win), shapes(1, win, neither)), Holds, "Of 10 shapes measured, it wins 10 and loses 0, and on 0 the seeds disagree. On 1 more"},
		{slices.Concat(shapes(9, win), shapes(1, win, loss)), Holds, "Of 10 shapes measured, it wins 9 and loses 0, and on 1 "},
		{slices.Concat(shapes(8, win), shapes(2, win, loss)), Inconclusive, "Of 10 shapes measured, it wins 8"},
		{slices.Concat(shapes(99, win), shapes(1, loss)), Inconclusive, "Of 100 shapes measured, it wins 99 and loses 1"},
		{slices.Concat(shapes(2, win), shapes(2, neither)), Inconclusive, "Of 2 shapes measured"},
	} {
		var f Finding
		NewLab(false).judgeTimes(&f, c.courses, Speedup("dw"))
		if f.Verdict != c.want || !strings.HasPrefix(f.Figure, c.figure) {
			t.Errorf("got %s: %s; want %s: %s", f.Verdict, f.Figure, c.want, c.figure)
		}
	}
}

func TestGrowthVerdictsFollowTheExponents(t *testing.T) {
	for _, c := range []struct {
		ours, theirs float64
		want         string
	}{{0.5, 0.8, "8a holds, 8b holds"}, {0.8, 0.5, "8a holds, 8b fails"}, {1.2, 1.3, "8a fails, 8b holds"}, {9, 0.5, "8a inconclusive, 8b inconclusive"}} {
		expect(t, labWithTimes(false, func(name string, in *network.Instance) float64 {
			size := float64(len(in.Arcs) * len(in.Scenarios))
			if name == "dw-paper" {
				return 1e-6 * math.Pow(size, c.ours)
			}
			return 1e-6 * math.Pow(size, c.theirs)
		}), 8, c.want)
	}
}

func TestVerdictsOnModulesFollowWhatIsProved(t *testing.T) {
	for want, whole := range map[string]Span{
		"9a holds, 9b fails": {105, 105}, "9a fails, 9b holds": {140, 145}, "9a inconclusive, 9b inconclusive": {105, 145},
	} {
		l := NewLab(true)
		l.plans = func(context.Context, *network.Instance, time.Duration) (planCosts, error) {
			return planCosts{continuous: Span{100, 100}, roundedUp: Span{150, 150}, whole: whole}, nil
		}
		expect(t, l, 9, want)
	}
}

// A shortage of 3 takes one module of 10 at 1 a unit, or one of 4 at 2.
func TestThreePlansAreCosted(t *testing.T) {
	arc := func(id string, cost, module float64) network.Arc {
		return network.Arc{ID: id, To: 1, Capacity: network.Capacity{Gain: 1, Cost: cost, Limit: math.Inf(1), Module: module}}
	}
	in := &network.Instance{
		Nodes:     []network.Node{{ID: "p", Supply: &network.Capacity{Base: 9}}, {ID: "u", Demand: 3}},
		Arcs:      []network.Arc{arc("large", 1, 10), arc("small", 2, 4)},
		Scenarios: []network.Scenario{{ID: "only"}},
	}
	got := testkit.Must(costPlans(t.Context(), in, time.Hour))(t)
	if !testkit.SameCost(got.continuous.Low, 3) || got.roundedUp != (Span{10, 10}) || got.whole != (Span{8, 8}) {
		t.Errorf("%+v", got)
	}
}
