package claims

import (
	"context"
	"strings"
	"testing"
	"time"

	"netsynth/internal/testkit"
	"netsynth/network"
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

// Verdicts that rest on timing belong to `netsynth claims`, not to a test.
func TestVerdictsOnTheRealThing(t *testing.T) {
	for i, want := range []string{"1 holds", "2 holds", "3a holds, 3b fails, 3c holds", "4a fails, 4b holds", "5a holds, 5b holds, 5c holds, 5d holds"} {
		expect(t, NewLab(true), i+1, want)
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

func TestStepsBeyondTheBoundFail(t *testing.T) {
	l := NewLab(true)
	for i, subject := range l.subjects {
		l.subjects[i].prepare = func(p *network.FlowProblem) func() int64 {
			n := float64(p.Nodes)
			return func() int64 { return int64(n * subject.bound(n, float64(len(p.Arcs)))) }
		}
	}
	expect(t, l, 5, "5a fails, 5b fails, 5c fails, 5d fails")
}

func TestTimingVerdictsFollowTheTimes(t *testing.T) {
	for _, c := range []struct {
		ours          float64 // seconds for dw and dw-paper; all others take 0.1
		pricing, race string
	}{
		{0.01, "6a holds, 6b holds", "7a holds, 7b holds"},
		{0.1, "6a inconclusive, 6b inconclusive", "7a inconclusive, 7b inconclusive"},
		{1, "6a fails, 6b fails", "7a fails, 7b fails"},
		{1000, "6a inconclusive, 6b inconclusive", "7a fails, 7b fails"},
	} {
		l := NewLab(true)
		l.solve = func(_ context.Context, name string, _ *network.Instance, limit time.Duration) (*network.Stats, error) {
			seconds := 0.1
			if name == "dw" || name == "dw-paper" {
				seconds = c.ours
			}
			if seconds > limit.Seconds() {
				return nil, nil
			}
			return &network.Stats{Seconds: seconds, PricingSeconds: seconds / 2, Flows: 10, Rounds: 3}, nil
		}
		expect(t, l, 6, c.pricing)
		expect(t, l, 7, c.race)
	}
}
