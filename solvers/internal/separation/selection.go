package separation

import (
	"context"
	"math/rand/v2"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// A selection is the cases that a query looks at: all of them, or the active set of those that were lately
// short. They come in a seeded shuffle, since a plan that is carried along then gives more varied cuts.
type selection struct {
	p          *problem.Problem
	parameters Parameters
	random     *rand.Rand
	round      int
	lastShort  map[problem.Case]int // the last round in which an active case gave a cut

	byPlace   []int   // the order of all scenarios, if it is not a shuffle
	district  []int32 // by arc
	districts int

	all       bool
	scenarios []int
	events    []int32                // with all
	active    map[int][]problem.Case // otherwise, by scenario
}

func newSelection(p *problem.Problem, parameters Parameters) *selection {
	s := &selection{
		p: p, parameters: parameters, random: rand.New(rand.NewPCG(1+parameters.Seed, 4)),
		events: repair.Events(p), lastShort: map[problem.Case]int{}, byPlace: parameters.Search.ByPlace(p),
	}
	if p.Outages() == 1 && parameters.Districts {
		s.district, s.districts = repair.Districts(p)
	}
	return s
}

func (s *selection) activate(cases []problem.Case) {
	for _, c := range cases {
		s.lastShort[c] = s.round
	}
}

// choose begins a round. It selects all cases or the active ones, and reports whether that is all there are.
func (s *selection) choose(all bool) bool {
	s.round++
	active := s.stillActive()
	s.all = all || (!s.p.HasEvents() && len(active) == s.p.Scenarios())
	s.scenarios = s.scenarios[:0]
	if s.all {
		for k := range s.p.Scenarios() {
			s.scenarios = append(s.scenarios, k)
		}
		shuffle(s.random, s.events)
		s.groupByDistrict()
	} else {
		s.chooseOnly(active)
	}
	if s.all && s.byPlace != nil {
		copy(s.scenarios, s.byPlace)
		return true
	}
	shuffle(s.random, s.scenarios)
	s.parameters.Search.GroupBySize(s.p, s.scenarios)
	return s.all
}

// groupByDistrict keeps the order within each, and shuffles that of the districts.
func (s *selection) groupByDistrict() {
	if s.district == nil {
		return
	}
	groups := make([][]int32, s.districts)
	for _, event := range s.events {
		group := int32(0)
		if int(event) < s.p.Losable() {
			group = s.district[event]
		}
		groups[group] = append(groups[group], event)
	}
	shuffle(s.random, groups)
	s.events = slices.Concat(groups...)
}

// stillActive also lets go of the cases that have been served for long.
func (s *selection) stillActive() (active []problem.Case) {
	crowded := float64(len(s.lastShort)) > s.parameters.FewActive*s.p.Cases()
	for c, last := range s.lastShort {
		if crowded && s.round-last > s.parameters.ActiveRounds {
			delete(s.lastShort, c)
		} else {
			active = append(active, c)
		}
	}
	return active
}

func (s *selection) chooseOnly(cases []problem.Case) {
	slices.SortFunc(cases, problem.Case.Compare)
	s.active = map[int][]problem.Case{}
	for _, c := range cases {
		s.scenarios = append(s.scenarios, c.Scenario)
		if c != (problem.Case{Scenario: c.Scenario}) {
			s.active[c.Scenario] = append(s.active[c.Scenario], c)
		}
	}
	s.scenarios = slices.Compact(s.scenarios)
	for _, k := range s.scenarios {
		shuffle(s.random, s.active[k])
	}
}

// share returns one worker's scenarios. Neighbours go to the same one.
func (s *selection) share(part repair.Part) (scenarios []int) {
	count := len(s.scenarios)
	if s.all && s.byPlace != nil {
		return s.scenarios[part.Index*count/part.Of : (part.Index+1)*count/part.Of]
	}
	for i := part.Index; i < count; i += part.Of {
		scenarios = append(scenarios, s.scenarios[i])
	}
	return scenarios
}

// walk takes a part of the selected events of scenario k.
func (s *selection) walk(ctx context.Context, w *repair.Walker, k int, part repair.Part) {
	if s.all {
		w.Walk(ctx, s.events, part)
		return
	}
	active := s.active[k]
	for i := part.Index; i < len(active) && ctx.Err() == nil; i += part.Of {
		w.Try(active[i])
	}
}

func shuffle[T any](random *rand.Rand, items []T) {
	random.Shuffle(len(items), func(a, b int) { items[a], items[b] = items[b], items[a] })
}
