package verify

import (
	"slices"

	"netsynth/network"
)

// eachVariant visits every base and gain that a link has in some case, outages aside, with a demand
// that no such case exceeds. A negative base comes only from a case that is not left out.
func (m *model) eachVariant(visitOne func(c network.Change, demand float64)) {
	type numbered struct {
		network.Override
		contingency int
	}
	overrides := map[int][]numbered{}
	for i, contingency := range m.contingencies {
		for _, o := range contingency {
			overrides[o.Index] = append(overrides[o.Index], numbered{o, i + 1})
		}
	}
	visit := func(k int, c network.Change, demand float64) {
		visitOne(c, demand)
		for _, o := range overrides[c.Index] {
			if over := o.Over(c.Base, c.Gain); over.Base >= 0 || m.counts(k, o.contingency, c.Index) {
				visitOne(over, demand)
			}
		}
	}
	changed, most := make([]int, len(m.links)), 0.0
	for k, s := range m.scenarios {
		most = max(most, s.total)
		for _, c := range s.changes {
			changed[c.Index]++
			visit(k, c, s.total)
		}
	}
	for j, l := range m.links {
		if changed[j] < len(m.scenarios) {
			visit(anyScenario, network.Change{Index: j, Base: l.Base, Gain: l.Gain}, most)
		}
	}
}

// anyScenario stands for all that leave a link as it is.
const anyScenario = -1

// counts reports whether a contingency is not left out in scenario k.
func (m *model) counts(k, contingency, j int) bool {
	if k != anyScenario {
		return !m.isLeftOut(network.Case{Scenario: k, Contingency: contingency})
	}
	for k, s := range m.scenarios {
		if m.counts(k, contingency, j) && !slices.ContainsFunc(s.changes, func(c network.Change) bool { return c.Index == j }) {
			return true
		}
	}
	return false
}
