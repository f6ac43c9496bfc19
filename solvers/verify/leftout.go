package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/supersets"
)

// A proof is a confirmed bottleneck of a case that is left out.
type proof struct {
	scenario int
	shortage
	listed, reason int // its place in LeftOut.Cases, or else −1 and that in the compact list
}

// omissions holds the cases that are left out. Losing more arcs takes capacity away, so the proof for a set of
// them holds for those cases too.
type omissions struct {
	child     map[[2]int32]int32 // by node and event; the root is 0
	scenarios [][]int32          // by node: those in which its events are left out; ascending, once all are confirmed
	strandings
}

// eventsOf are the lost arcs, or a contingency as a negative number.
func eventsOf(c network.Case) []int {
	if c.Contingency > 0 {
		return []int{-c.Contingency}
	}
	return c.Lost
}

func (o *omissions) add(c network.Case, p proof) {
	if o.child == nil {
		o.child, o.scenarios = map[[2]int32]int32{}, make([][]int32, 1)
	}
	at := int32(0)
	for _, event := range eventsOf(c) {
		key := [2]int32{at, int32(event)}
		if o.child[key] == 0 {
			o.child[key] = int32(len(o.scenarios))
			o.scenarios = append(o.scenarios, nil)
		}
		at = o.child[key]
	}
	o.scenarios[at] = append(o.scenarios[at], int32(c.Scenario))
	o.count(at, p)
}

// covers looks below a node for a set that is among the events, which ascend.
func (o *omissions) covers(at int32, k int, events []int) bool {
	for i, event := range events {
		next := o.child[[2]int32{at, int32(event)}]
		if next == 0 {
			continue
		}
		if _, found := slices.BinarySearch(o.scenarios[next], int32(k)); found || o.covers(next, k, events[i+1:]) {
			return true
		}
	}
	return false
}

func (m *model) isLeftOut(c network.Case) bool {
	return m.leftOut.added > 0 && m.leftOut.covers(0, c.Scenario, eventsOf(c))
}

// confirmLeftOut checks that no plan could serve the cases that are left out, and remembers them.
func (m *model) confirmLeftOut(ctx context.Context, l *network.LeftOut) error {
	if l == nil || m.isExpansionWithout(l) {
		return nil
	}
	counter := supersets.NewCounter(m.in)
	confirm := func(c network.Case, p proof, err error) error {
		if err := cmp.Or(m.mayLeaveOut(c, p.shortage), err, p.check()); err != nil {
			return fmt.Errorf("the case %q is left out, but %w", m.in.CaseID(c), err)
		}
		m.leftOut.add(c, p)
		counter.Add(c)
		return nil
	}
	s, limits := m.newState(), m.limits()
	for i := range l.Cases {
		c, err := m.findCase(l.Cases[i].Scenario)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return fmt.Errorf("of the cases left out, %w", err)
		}
		found, err := s.measure(c, &l.Cases[i], limits)
		if err := confirm(c, proof{c.Scenario, found, i, 0}, err); err != nil {
			return err
		}
	}
	if l.Compact != nil {
		if err := m.measureReasons(ctx, l.Compact, confirm); err != nil {
			return err
		}
	}
	for _, scenarios := range m.leftOut.scenarios {
		slices.Sort(scenarios)
	}
	if count := counter.Count(); count != l.Count {
		return fmt.Errorf("%d cases are left out, not %d: was the solution for another number of --outages?", count, l.Count)
	}
	return nil
}

func (m *model) mayLeaveOut(c network.Case, s shortage) error {
	switch {
	case c.Contingency > 0 && !m.in.LeaveOut:
		return errors.New("only an outage may be: is --leave-out missing?")
	case c.Contingency == 0 && (len(c.Lost) == 0 || s.stuck):
		return errors.New("only an outage may be, and only for a set of nodes")
	}
	return nil
}

// isExpansionWithout reports whether the instance may be another with its cases written out, but for these. Then it
// has none to leave out, and nothing is said of them.
func (m *model) isExpansionWithout(l *network.LeftOut) bool {
	if m.in.HasEvents() || (l.Compact != nil && l.Compact.Validate() != nil) {
		return false
	}
	cases := l.InFull().Cases
	for _, b := range cases {
		if _, present := m.finder(b.Scenario); present || !m.extendsScenario(b.Scenario) {
			return false
		}
	}
	return len(cases) > 0
}

func (m *model) extendsScenario(id string) bool {
	for end := range len(id) {
		if id[end] != '+' {
			continue
		}
		if _, known := m.finder(id[:end]); known {
			return true
		}
	}
	return false
}
