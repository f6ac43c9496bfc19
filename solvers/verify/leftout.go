package verify

import (
	"cmp"
	"context"
	"fmt"

	"netsynth/network"
	"netsynth/solvers/internal/supersets"
	"netsynth/solvers/verify/internal/trusted"
)

// A proof is a confirmed bottleneck of a case that is left out.
type proof struct {
	scenario int
	trusted.Shortage
	listed, reason int // its place in LeftOut.Cases, or else −1 and that in the compact list
}

func (p proof) lacking() float64 {
	if p.Stuck {
		return 0
	}
	return p.Need - p.Most
}

// confirmLeftOut has the model check that no plan could serve the cases that are left out, and remember them.
func (m *model) confirmLeftOut(ctx context.Context, l *network.LeftOut) error {
	if l == nil || m.isExpansionWithout(l) {
		return nil
	}
	counter := supersets.NewCounter(m.In)
	confirm := func(c network.Case, p proof, err error) error {
		event, refused := m.LeaveOut(p.Shortage)
		if err := cmp.Or(err, refused); err != nil {
			return fmt.Errorf("the case %q is left out, but %w", m.In.CaseID(c), err)
		}
		m.strandings.count(event, p)
		counter.Add(c)
		return nil
	}
	set := m.NewSet()
	for i := range l.Cases {
		_, err := m.FindCase(l.Cases[i].Scenario)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return fmt.Errorf("of the cases left out, %w", err)
		}
		c, found, err := m.measure(set, &l.Cases[i])
		if err := confirm(c, proof{c.Scenario, found, i, 0}, err); err != nil {
			return err
		}
	}
	if l.Compact != nil {
		if err := m.measureReasons(ctx, set, l.Compact, confirm); err != nil {
			return err
		}
	}
	if count := counter.Count(); count != l.Count {
		return fmt.Errorf("%d cases are left out, not %d: was the solution for another number of --outages?", count, l.Count)
	}
	return nil
}

// isExpansionWithout reports whether the instance may be another with its cases written out, but for these. Then it
// has none to leave out, and nothing is said of them.
func (m *model) isExpansionWithout(l *network.LeftOut) bool {
	if m.In.HasEvents() || (l.Compact != nil && l.Compact.Validate() != nil) {
		return false
	}
	cases := l.InFull().Cases
	for _, b := range cases {
		if _, absent := m.FindCase(b.Scenario); absent == nil || !m.extendsScenario(b.Scenario) {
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
		if _, unknown := m.FindCase(id[:end]); unknown == nil {
			return true
		}
	}
	return false
}
