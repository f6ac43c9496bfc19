package network

import (
	"cmp"
	"fmt"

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
		return c.ID, cmp.Or(optionalAmount("probability", c.Probability),
			validateChanges("arc", arcs, arcStamp, i+1), validateChanges("supply", supply, supplyStamp, i+1), in.validateProducers(supply))
	})
	if err != nil {
		return err
	}
	return cmp.Or(in.validateProbabilities(), in.validateCaseIDs())
}

func asChanges(overrides []Override) []Change {
	changes := make([]Change, len(overrides))
	for i, o := range overrides {
		changes[i] = o.Over(0, 0)
	}
	return changes
}
