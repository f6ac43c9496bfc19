package network

import (
	"cmp"
	"slices"
)

// A RiskGroup is the arcs that one outage takes together.
type RiskGroup struct {
	Name string
	Arcs []int // ascending
}

func (a *Arc) groupName() string { return cmp.Or(a.RiskGroup, a.ID) }

// HasRiskGroups reports whether there are outages, and some are not just one arc under its own id.
func (in *Instance) HasRiskGroups() bool {
	for j := 0; in.Outages > 0 && j < len(in.Arcs); j++ {
		if a := &in.Arcs[j]; a.RiskGroup != "" && a.RiskGroup != a.ID {
			return true
		}
	}
	return false
}

// RiskGroups returns all that an outage can take, in the order of their first arcs. An arc that shares no risk is a group of its own.
// Without outages there are none.
func (in *Instance) RiskGroups() []RiskGroup {
	if in.Outages <= 0 {
		return nil
	}
	groups, arcs := make([]RiskGroup, 0, len(in.Arcs)), make([]int, len(in.Arcs))
	place, shared := map[string]int{}, in.HasRiskGroups()
	for j := range in.Arcs {
		name := in.Arcs[j].groupName()
		if at, known := place[name]; known {
			groups[at].Arcs = append(groups[at].Arcs, j)
			continue
		}
		if shared {
			place[name] = len(groups)
		}
		arcs[j] = j
		groups = append(groups, RiskGroup{name, arcs[j : j+1 : j+1]})
	}
	return groups
}

func (in *Instance) groupCount() int {
	if in.HasRiskGroups() {
		return len(in.RiskGroups())
	}
	return len(in.Arcs)
}

// eachLostGroup visits the name of each once.
func (in *Instance) eachLostGroup(c Case, visit func(name string)) {
	for i, j := range c.Lost {
		name := in.Arcs[j].groupName()
		if !slices.ContainsFunc(c.Lost[:i], func(earlier int) bool { return in.Arcs[earlier].groupName() == name }) {
			visit(name)
		}
	}
}
