package network

import (
	"cmp"
	"fmt"
	"strings"

	"netsynth/internal/limits"
)

func (in *Instance) validateCases() error {
	if in.Outages < 0 {
		return fmt.Errorf("outages is %d, but may not be negative", in.Outages)
	}
	if !in.HasEvents() {
		return nil
	}
	if count := in.CaseCount(); count > limits.Cases {
		return fmt.Errorf("%d scenarios with %d contingencies and up to %d of %d arcs lost make %.3g cases, over the limit of %.3g",
			len(in.Scenarios), len(in.Contingencies), in.Outages, len(in.Arcs), count, float64(limits.Cases))
	}
	arcStamp, supplyStamp := make([]int, len(in.Arcs)), make([]int, len(in.Nodes))
	err := validateEach("contingency", len(in.Contingencies), func(i int) (string, error) {
		c := &in.Contingencies[i]
		arcs, supply := asChanges(c.Arcs), asChanges(c.Supply)
		return c.ID, cmp.Or(validateChanges("arc", arcs, arcStamp, i+1), validateChanges("supply", supply, supplyStamp, i+1), in.validateProducers(supply))
	})
	if err != nil {
		return err
	}
	return in.validateCaseIDs()
}

func asChanges(overrides []Override) []Change {
	changes := make([]Change, len(overrides))
	for i, o := range overrides {
		changes[i] = o.Over(0, 0)
	}
	return changes
}

// validateCaseIDs refuses an id that is also a case's made of other ids, such as that of a contingency
// named after an arc that can be lost.
func (in *Instance) validateCaseIDs() error {
	var suspects []Case
	for k, s := range in.Scenarios {
		if strings.Contains(s.ID, "+") {
			suspects = append(suspects, Case{Scenario: k})
		}
	}
	for i := range in.Contingencies {
		suspects = append(suspects, Case{Contingency: i + 1})
	}
	for j, a := range in.Arcs {
		if in.Outages > 0 && strings.Contains(a.ID, "+") {
			suspects = append(suspects, Case{Lost: []int{j}})
		}
	}
	if len(suspects) == 0 {
		return nil
	}
	x := in.newCaseIndex()
	for _, c := range suspects {
		if id := in.CaseID(c); len(x.readings(id)) > 1 {
			return fmt.Errorf(`two cases would have the id %q: rename a contingency that is named as an arc, or an id with "+" in it`, id)
		}
	}
	return nil
}
