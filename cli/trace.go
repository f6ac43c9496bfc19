package cli

import (
	"bytes"
	"encoding/json"
	"io"
	"sync"

	"netsynth/network"
	"netsynth/solvers"
)

// A trace collects rounds. A solver that was not waited for may still be adding some.
type trace struct {
	mu     sync.Mutex
	rounds []solvers.Progress
}

func (t *trace) add(round solvers.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.rounds = append(t.rounds, round)
}

// write ends with the solution's bounds, which are all that a solver without rounds has.
func (t *trace) write(w io.Writer, s *network.Solution) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	rounds := t.rounds
	if s.HasPlan() {
		last := solvers.Progress{Round: s.Stats.Rounds, Seconds: s.Stats.Seconds, Lower: s.LowerBound, Upper: &s.Cost, Columns: s.Stats.Columns}
		rounds = append(rounds, last)
	}
	var lines bytes.Buffer
	for _, round := range rounds {
		if err := json.NewEncoder(&lines).Encode(round); err != nil {
			return err
		}
	}
	_, err := lines.WriteTo(w)
	return err
}
