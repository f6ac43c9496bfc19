package network

import (
	"slices"
	"strings"
)

// A Contingency is a set of changes that may come on top of any scenario's.
type Contingency struct {
	ID     string
	Arcs   []Override // Index is into Instance.Arcs
	Supply []Override // Index is into Instance.Nodes

	Probability *float64 // the share of each scenario's weight that its case has
}

// An Override replaces the base or the gain of one arc or producer, or both. Nil keeps the scenario's.
type Override struct {
	Index      int
	Base, Gain *float64
}

// Over returns what the override makes of a scenario's values.
func (o Override) Over(base, gain float64) Change {
	c := Change{o.Index, base, gain}
	if o.Base != nil {
		c.Base = *o.Base
	}
	if o.Gain != nil {
		c.Gain = *o.Gain
	}
	return c
}

// A Case is what a plan must serve: a scenario alone, with a contingency, or with some arcs lost.
type Case struct {
	Scenario    int
	Contingency int   // its index plus one, or 0 for none
	Lost        []int // arcs, in ascending order: all those of each risk group that is lost
}

// HasEvents reports whether the instance has cases besides its scenarios.
func (in *Instance) HasEvents() bool { return in.Outages > 0 || len(in.Contingencies) > 0 }

// CaseCount counts all cases, those that no plan could serve included. It is a float, since a few
// outages make more than an int holds.
func (in *Instance) CaseCount() float64 {
	each, sets := float64(1+len(in.Contingencies)), 1.0
	for size, groups := 1, in.groupCount(); size <= min(in.Outages, groups) && each < 1e100; size++ {
		sets = sets * float64(groups-size+1) / float64(size)
		each += sets
	}
	return each * float64(len(in.Scenarios))
}

// CaseID is the scenario's id, then "+" and the id of the contingency or of each lost arc or risk group.
func (in *Instance) CaseID(c Case) string {
	id := in.Scenarios[c.Scenario].ID
	if c.Contingency > 0 {
		id += "+" + in.Contingencies[c.Contingency-1].ID
	}
	in.eachLostGroup(c, func(name string) { id += "+" + name })
	return id
}

// CaseScenario writes a case out as a plain scenario, which may share slices with the instance.
func (in *Instance) CaseScenario(c Case) Scenario {
	s := in.Scenarios[c.Scenario]
	s.ID = in.CaseID(c)
	event := Contingency{}
	if c.Contingency > 0 {
		event = in.Contingencies[c.Contingency-1]
	}
	for _, j := range c.Lost {
		event.Arcs = append(slices.Clip(event.Arcs), Override{j, new(0.0), new(0.0)})
	}
	s.Arcs = overridden(s.Arcs, event.Arcs, func(j int) *Capacity { return &in.Arcs[j].Capacity })
	s.Supply = overridden(s.Supply, event.Supply, func(i int) *Capacity { return in.Nodes[i].Supply })
	if c.Contingency > 0 || len(c.Lost) > 0 {
		in.weighAsEvent(&s, c)
	}
	return s
}

func overridden(changes []Change, overrides []Override, nominal func(int) *Capacity) []Change {
	if len(overrides) == 0 {
		return changes
	}
	changes = slices.Clone(changes)
	for _, o := range overrides {
		if at := slices.IndexFunc(changes, func(c Change) bool { return c.Index == o.Index }); at >= 0 {
			changes[at] = o.Over(changes[at].Base, changes[at].Gain)
		} else {
			changes = append(changes, o.Over(nominal(o.Index).Base, nominal(o.Index).Gain))
		}
	}
	return changes
}

// CaseFinder returns a function that finds a case by its id.
func (in *Instance) CaseFinder() func(id string) (Case, bool) {
	x := in.newCaseIndex()
	return func(id string) (Case, bool) {
		found := x.readings(id)
		if len(found) == 0 {
			return Case{}, false
		}
		c, lost := found[0], found[0].Lost
		c.Lost = nil
		for _, group := range lost {
			c.Lost = append(c.Lost, x.groups[group].Arcs...)
		}
		slices.Sort(c.Lost)
		return c, true
	}
}

// In a caseIndex, a case's Lost holds places among the groups.
type caseIndex struct {
	scenarios, contingencies, arcs map[string]int
	groups                         []RiskGroup
	outages                        int
	longest                        int // of those ids
}

func (in *Instance) newCaseIndex() *caseIndex {
	x := &caseIndex{make(map[string]int, len(in.Scenarios)), map[string]int{}, map[string]int{}, in.RiskGroups(), in.Outages, 0}
	add := func(ids map[string]int, id string, i int) {
		ids[id] = i
		x.longest = max(x.longest, len(id))
	}
	for k, s := range in.Scenarios {
		add(x.scenarios, s.ID, k)
	}
	for i, c := range in.Contingencies {
		add(x.contingencies, c.ID, i)
	}
	for i, group := range x.groups {
		add(x.arcs, group.Name, i)
	}
	return x
}

// readings returns up to two cases that have an id. Ids may hold "+" themselves, so it tries each.
func (x *caseIndex) readings(id string) (found []Case) {
	x.eachStart(id, x.scenarios, func(k int, rest string) {
		if i, known := x.contingencies[strings.TrimPrefix(rest, "+")]; known {
			found = append(found, Case{Scenario: k, Contingency: i + 1})
		}
		found = x.lostArcs(Case{Scenario: k}, rest, found)
	})
	return found
}

func (x *caseIndex) lostArcs(c Case, rest string, found []Case) []Case {
	if rest == "" {
		return append(found, c)
	}
	x.eachStart(rest[1:], x.arcs, func(j int, rest string) {
		if len(found) < 2 && len(c.Lost) < x.outages && (len(c.Lost) == 0 || j > c.Lost[len(c.Lost)-1]) {
			found = x.lostArcs(Case{Scenario: c.Scenario, Lost: append(slices.Clip(c.Lost), j)}, rest, found)
		}
	})
	return found
}

// eachStart visits each of the ids that the text starts with, if the rest is empty or starts with "+".
func (x *caseIndex) eachStart(text string, ids map[string]int, visit func(i int, rest string)) {
	for end := 1; end <= min(len(text), x.longest); end++ {
		if end < len(text) && text[end] != '+' {
			continue
		}
		if i, known := ids[text[:end]]; known {
			visit(i, text[end:])
		}
	}
}
