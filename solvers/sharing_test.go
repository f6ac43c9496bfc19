package solvers

import (
	"reflect"
	"sync"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
)

// Under the race detector, this also shows that no solver so much as writes to a problem.
func TestEverySolverCanShareOneProblem(t *testing.T) {
	settings := settingsOf(Options{Flow: DefaultFlow, Threads: 2})
	for seed := range uint64(12) {
		in := testkit.Mixed(seed)
		if seed%2 == 0 {
			in = testkit.WithEvents(seed)
		}
		p := problem.New(in)
		var solves sync.WaitGroup
		for _, name := range Names() {
			entry, _ := entries.Get(name)
			b, ours := entry.Solver.(builtin)
			if !ours || entry.available() != nil || (in.HasEvents() && b.takesCases == nil) {
				continue
			}
			solve := func() {
				if _, _, err := b.surveyAndSolve(t.Context(), p, settings); err != nil {
					t.Errorf("%s: %v", name, err)
				}
			}
			solves.Go(solve)
		}
		solves.Wait()
		if !reflect.DeepEqual(p, problem.New(in)) {
			t.Fatalf("seed %d: a solver changed the problem", seed)
		}
	}
}
