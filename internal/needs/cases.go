package needs

import (
	"slices"

	"netsynth/network"
)

// findInScenarios comes first, since a scenario alone is the plainest reason.
func (s *search) findInScenarios(f *flow) {
	for k := 0; k < len(s.in.Scenarios) && !s.done(); k++ {
		f.enter(k)
		for j, open := range s.open {
			if open && f.misses(j, nil) {
				s.settle(j, Need{Short, s.in.Scenarios[k].ID})
			}
		}
	}
}

// findInEvents tries the smallest events first. If f has demand with a price, firm is the flow without, and otherwise nil.
func (s *search) findInEvents(f, firm *flow) {
	groups := s.in.RiskGroups()
	for size := 1; s.in.HasEvents() && size <= max(1, min(s.in.Outages, len(groups))); size++ {
		for k := 0; k < len(s.in.Scenarios) && !s.done(); k++ {
			f.enter(k)
			t := &trial{search: s, flow: f, firm: firm, tried: make([]int, len(s.links))}
			t.findDetours()
			for i := 0; size == 1 && i < len(s.in.Contingencies) && !s.done(); i++ {
				t.try(network.Case{Scenario: k, Contingency: i + 1})
			}
			if size <= s.in.Outages {
				t.tryOutages(network.Case{Scenario: k}, groups, size)
			}
		}
	}
}

// A trial goes through the events of one scenario. A module fewer sends some flow on a detour, and so does an event.
// Where the two share no link, both fit at once, so that most pairs of a module and an event need no search.
type trial struct {
	*search
	flow, firm *flow
	users      map[int][]int // by link: the open links whose detours change it
	suspects   []int         // the open links that have no detour
	tried      []int         // by link: the last event with which it was
	events     int
}

func (t *trial) findDetours() {
	t.users = map[int][]int{}
	for j, open := range t.open {
		use := func(link int) {
			if users := t.users[link]; len(users) == 0 || users[len(users)-1] != j {
				t.users[link] = append(users, j)
			}
		}
		if !open {
			continue
		}
		use(j)
		if t.flow.misses(j, use) {
			t.suspects = append(t.suspects, j)
		}
	}
}

// tryOutages adds so many more of the groups to what a case has lost, in every way.
func (t *trial) tryOutages(c network.Case, groups []network.RiskGroup, more int) {
	if more == 0 {
		t.try(c)
		return
	}
	for i := 0; i+more <= len(groups) && !t.done(); i++ {
		lost := slices.Concat(c.Lost, groups[i].Arcs)
		slices.Sort(lost)
		t.tryOutages(network.Case{Scenario: c.Scenario, Lost: lost}, groups[i+1:], more-1)
	}
}

func (t *trial) try(c network.Case) {
	effect := Short
	if t.firm != nil {
		effect = Dearer
	}
	if effect == Dearer && t.in.CaseWeight(c) == 0 {
		return
	}
	f := t.flow
	defer f.undo(f.mark())
	f.suffer(c)
	if effect == Short && f.isShort() { // so it is left out
		return
	}
	t.events++
	tryEach := func(users []int) {
		for _, j := range users {
			if t.open[j] && t.tried[j] != t.events && f.misses(j, nil) && (effect == Short || t.firm.serves(c)) {
				t.settle(j, Need{effect, t.in.CaseID(c)})
			}
			t.tried[j] = t.events
		}
	}
	tryEach(t.suspects)
	for _, change := range f.log { // each try leaves the log as it was
		tryEach(t.users[change.link])
	}
}
