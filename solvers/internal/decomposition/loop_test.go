package decomposition

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
)

// A toy has one investment that matters, and cases that each need an amount of it. Its subproblem tells one at a time.
type toy struct {
	needs   []float64
	repairs bool
	x       float64
	solves  int
	failure error
	stop    int // the round after which the strategy gives up
	state   *State
}

func (y *toy) Separate(_ context.Context, q Query) ([]float64, Separation) {
	found := Separation{Scope: q.Scope, Flows: 1}
	if y.repairs {
		found.Plan = []float64{0, 0, slices.Max(y.needs)}
	}
	at := slices.IndexFunc(y.needs, func(need float64) bool { return need > q.Plan[2] })
	if at < 0 || q.Scope != EveryCase {
		return nil, found
	}
	if math.IsInf(y.needs[at], 1) {
		found.Bottleneck = &problem.Bottleneck{Arc: at}
	}
	return y.needs[at : at+1], found
}

func (y *toy) Add(rows []float64) (int, error) {
	y.x = slices.Max(append([]float64{y.x}, rows...))
	return len(rows), nil
}

func (y *toy) Solve(context.Context) (Relaxation, error) {
	y.solves++
	return Relaxation{Plan: []float64{0, 0, y.x}, Bound: y.x}, y.failure
}

func (y *toy) Observe(Query, Separation) {}

// Next looks at every case only in odd rounds.
func (y *toy) Next(context.Context) (Query, bool) {
	rounds := y.state.Stats.Rounds
	return Query{Plan: y.state.Plan, Scope: []Scope{EveryCase, ActiveCases}[rounds%2], AtOptimum: true}, rounds != y.stop
}

func TestTheLoopEndsForEachOfItsReasons(t *testing.T) {
	failure, needs := errors.New("no basis"), []float64{1, 9, 10}
	for name, c := range map[string]struct {
		toy
		gap            float64
		rounds, solves int
		bound          float64
	}{
		"no row is left in any case": {toy{needs: needs}, 0, 7, 6, 10},
		"the gap is closed":          {toy{needs: needs, repairs: true}, 0, 5, 5, 10},
		"the gap is small enough":    {toy{needs: needs, repairs: true}, 0.1, 3, 3, 9},
		"the strategy gives up":      {toy{needs: needs, stop: 2}, 0, 2, 2, 1},
		"the master fails":           {toy{needs: needs, failure: failure}, 0, 1, 1, 1},
		"there is a bottleneck":      {toy{needs: []float64{1, math.Inf(1)}}, 0, 3, 2, 1},
	} {
		y, reported := &c.toy, problem.Round{}
		y.state = NewState(problem.Unscaled(testkit.Line()), make([]float64, 3), c.gap, func(r problem.Round) { reported = r })
		loop := Loop[[]float64]{State: y.state, Subproblem: y, Master: y, Strategy: y}
		err, a := loop.Run(t.Context(), Query{Plan: y.state.Plan, Scope: EveryCase}), y.state.Answer()
		if !errors.Is(err, y.failure) || a.Stats.Rounds != c.rounds || a.Stats.Flows != c.rounds || y.solves != c.solves || reported.Lower != c.bound {
			t.Errorf("%s: %d rounds and %d solves gave the bound %g, and %v", name, a.Stats.Rounds, y.solves, reported.Lower, err)
		}
		if (a.Plan != nil) != y.repairs || (a.Bottleneck != nil) != (name == "there is a bottleneck") {
			t.Errorf("%s: the answer is %+v", name, a)
		}
	}
}

func TestOnlyAPlanForEveryCaseIsKept(t *testing.T) {
	y := &toy{needs: []float64{1}, repairs: true}
	loop := Loop[[]float64]{State: NewState(problem.Unscaled(testkit.Line()), make([]float64, 3), 0, nil), Subproblem: y, Strategy: y}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	loop.Separate(t.Context(), Query{Plan: loop.Plan, Scope: EveryScenario})
	if _, finished := loop.Separate(ended, Query{Plan: loop.Plan, Scope: EveryCase}); finished || loop.Best.Plan != nil {
		t.Errorf("it kept %v", loop.Best.Plan)
	}
}
