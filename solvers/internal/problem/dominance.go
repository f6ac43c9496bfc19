package problem

import (
	"cmp"
	"hash/maphash"
	"slices"

	"netsynth/network"
)

// mostCompared is the most scenarios of which each pair is compared. A comparison usually ends at its
// first number, but there are quadratically many.
const mostCompared = 500

// WithoutDominated returns the problem without the scenarios that are served whenever another is: those
// with no more demand and no less capacity anywhere. Beyond a few hundred it drops only exact copies.
//
// Where cases may be left out it drops none, since the other scenario's case might be left out. Nor does it where each costs something.
func (p *Problem) WithoutDominated() *Problem {
	if p.stuck != nil || p.running != nil || p.module != nil || p.MayLeaveOut() || len(p.scenarios) == 1 {
		return p
	}
	kept := p.distinctScenarios()
	if len(kept) <= mostCompared {
		kept = p.undominated(kept)
	}
	if len(kept) == len(p.scenarios) {
		return p
	}
	return p.Only(kept)
}

// Only returns the problem with just the given scenarios. The floors stay those of all.
func (p *Problem) Only(kept []int) *Problem {
	q := *p
	q.scenarios, q.origin = make([]Scenario, len(kept)), slices.Clone(kept)
	for i, k := range kept {
		q.scenarios[i] = p.scenarios[k]
		if p.origin != nil {
			q.origin[i] = p.origin[k]
		}
	}
	return &q
}

func (p *Problem) distinctScenarios() (kept []int) {
	const sample = 8 // of a scenario's first numbers, which tell nearly all apart
	seed, first := maphash.MakeSeed(), map[uint64]int{}
	for k, s := range p.scenarios {
		var key struct {
			changes [sample]network.Change
			demands [sample]network.Demand
			total   float64
		}
		copy(key.changes[:], s.Changes)
		copy(key.demands[:], s.Demands)
		key.total = s.Total
		hash := maphash.Comparable(seed, key)
		twin, seen := first[hash]
		if !seen {
			first[hash] = k
		}
		if !seen || !slices.Equal(s.Changes, p.scenarios[twin].Changes) || !slices.Equal(s.Demands, p.scenarios[twin].Demands) {
			kept = append(kept, k)
		}
	}
	return kept
}

func (p *Problem) undominated(scenarios []int) []int {
	hard, easy := p.NewView(), p.NewView()
	dropped := map[int]bool{}
	// The largest demands come first, since they drop the most.
	for _, k := range slices.SortedStableFunc(slices.Values(scenarios), func(a, b int) int { return cmp.Compare(p.scenarios[b].Total, p.scenarios[a].Total) }) {
		if dropped[k] {
			continue
		}
		hard.Enter(k)
		for _, other := range scenarios {
			s := &p.scenarios[other]
			if other != k && !dropped[other] && s.Total <= hard.scenario.Total && s.noHarderThan(hard) && hard.scenario.noEasierThan(easy.Enter(other)) {
				dropped[other] = true
			}
		}
	}
	return slices.DeleteFunc(scenarios, func(k int) bool { return dropped[k] })
}

// noHarderThan looks only at what the scenario changes, as noEasierThan does.
func (s *Scenario) noHarderThan(v *View) bool {
	return !slices.ContainsFunc(s.Changes, func(c network.Change) bool { return c.Base < v.Base[c.Index] || c.Gain < v.Gain[c.Index] }) &&
		!slices.ContainsFunc(s.Demands, func(d network.Demand) bool { return d.Value > v.Demand[d.Node] })
}

func (s *Scenario) noEasierThan(v *View) bool {
	return !slices.ContainsFunc(s.Changes, func(c network.Change) bool { return c.Base > v.Base[c.Index] || c.Gain > v.Gain[c.Index] }) &&
		!slices.ContainsFunc(s.Demands, func(d network.Demand) bool { return d.Value < v.Demand[d.Node] })
}
