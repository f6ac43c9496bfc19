package verify

import (
	"errors"
	"fmt"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/supersets"
)

// confirmLeftOut checks that no plan could serve the cases that are left out, and remembers them. Losing
// more arcs takes capacity away, so their proofs hold for those cases too. An instance without
// outages, such as an expanded one, has none to leave out.
func (m *model) confirmLeftOut(l *network.LeftOut) error {
	if l == nil || m.in.Outages == 0 {
		return nil
	}
	s, limits := m.newState(), m.limits()
	var cases []network.Case
	for i := range l.Cases {
		b := &l.Cases[i]
		c, err := m.findCase(b.Scenario)
		if err == nil && (len(c.Lost) == 0 || len(b.Nodes) == 0 || b.Arc+b.Supply != "") {
			err = errors.New("only an outage may be left out, and only for a set of nodes")
		}
		if err == nil {
			err = s.checkBottleneck(b, limits)
		}
		if err != nil {
			return fmt.Errorf("the case %q is left out, but %w", b.Scenario, err)
		}
		key := [2]int{c.Scenario, c.Lost[len(c.Lost)-1]}
		m.leftOut[key] = append(m.leftOut[key], c.Lost)
		cases = append(cases, c)
	}
	if count := supersets.Count(m.in, cases); count != l.Count {
		return fmt.Errorf("%d cases are left out, not %d: was the solution for another number of --outages?", count, l.Count)
	}
	return nil
}

// endsLeftOut reports whether a set that is left out is among the lost arcs, and has the last of them.
func (m *model) endsLeftOut(k int, lost []int) bool {
	return slices.ContainsFunc(m.leftOut[[2]int{k, lost[len(lost)-1]}], func(set []int) bool {
		return !slices.ContainsFunc(set, func(j int) bool { return !slices.Contains(lost, j) })
	})
}

func (m *model) isLeftOut(c network.Case) bool {
	for end := range c.Lost {
		if m.endsLeftOut(c.Scenario, c.Lost[:end+1]) {
			return true
		}
	}
	return false
}
