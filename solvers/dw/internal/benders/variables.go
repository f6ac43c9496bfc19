package benders

import (
	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/problem"
)

// The variables are the investments, then the groups' running costs, and then the events'. Those are weighted, so each costs 1.
//
// No outage costs less than its scenario does with flow free and nothing lost. That cost has one variable for all of them,
// and an outage's own is what it adds. So a shortage that has nothing to do with outages takes one cut, and not one for each.
type variables struct {
	p       *problem.Problem
	terms   problem.Terms
	groups  *groups
	ofEvent map[problem.Case]int32 // or of a scenario's outages together
	shared  map[int32]float64      // by variable of the latter kind: the weight of those outages
	events  map[int][]problem.Case // by scenario: those with a variable
}

func (v *variables) count() int { return v.p.Arcs() + len(v.groups.members) + len(v.ofEvent) }

// complete gives a cut of prices its running cost.
func (v *variables) complete(c *cut) {
	first := c.parts[0]
	put := func(variable int32, gain float64) {
		c.Variables, c.Gains = append(c.Variables, variable), append(c.Gains, gain)
	}
	if c.kind == ofGroup {
		put(int32(v.p.Arcs()+v.groups.of[first.Scenario]), 1)
		return
	}
	put(v.of(first.Case), 1)
	if c.kind == ofEvent && first.Contingency == 0 {
		shared := v.of(problem.Case{Scenario: first.Scenario})
		put(shared, first.weight/v.shared[shared])
	}
}

// of makes the variable if it is new.
func (v *variables) of(c problem.Case) int32 {
	variable, known := v.ofEvent[c]
	if known {
		return variable
	}
	variable = int32(v.count())
	v.ofEvent[c] = variable
	if c.IsEvent() {
		v.events[c.Scenario] = append(v.events[c.Scenario], c)
	} else {
		v.shared[variable] = dispatch.OutageWeight(v.p, c.Scenario)
	}
	return variable
}
