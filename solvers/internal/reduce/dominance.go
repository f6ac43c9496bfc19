package reduce

import (
	"cmp"
	"hash/maphash"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
)

// mostCompared is the most scenarios of which each pair is compared. A comparison usually ends at its
// first number, but there are quadratically many.
const mostCompared = 500

// Dominance drops the scenarios that are served whenever another is: those
// with no more demand and no less capacity anywhere. Beyond a few hundred it drops only exact copies.
//
// Where cases may be left out it drops none, since the other scenario's case might be left out. Nor does it where each costs something.
func Dominance(p *problem.Problem) *Reduction {
	if p.Stuck() != nil || p.HasRunningCosts() || p.HasModules() || p.MayLeaveOut() || p.Scenarios() == 1 {
		return nil
	}
	kept := distinctScenarios(p)
	if len(kept) <= mostCompared {
		kept = undominated(p, kept)
	}
	if len(kept) == p.Scenarios() {
		return nil
	}
	return Scenarios(p, kept)
}

func distinctScenarios(p *problem.Problem) (kept []int) {
	const sample = 8 // of a scenario's first numbers, which tell nearly all apart
	seed, first := maphash.MakeSeed(), map[uint64]int{}
	for k, s := range p.Data().Scenarios {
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
		if !seen || !slices.Equal(s.Changes, p.Scenario(twin).Changes) || !slices.Equal(s.Demands, p.Scenario(twin).Demands) {
			kept = append(kept, k)
		}
	}
	return kept
}

func undominated(p *problem.Problem, scenarios []int) []int {
	hard, easy := p.NewView(), p.NewView()
	dropped := map[int]bool{}
	// The largest demands come first, since they drop the most.
	for _, k := range slices.SortedStableFunc(slices.Values(scenarios), func(a, b int) int { return cmp.Compare(p.Scenario(b).Total, p.Scenario(a).Total) }) {
		if dropped[k] {
			continue
		}
		hard.Enter(k)
		for _, other := range scenarios {
			s := p.Scenario(other)
			if other != k && !dropped[other] && s.Total <= hard.Scenario().Total && noHarder(s, hard) && noEasier(hard.Scenario(), easy.Enter(other)) {
				dropped[other] = true
			}
		}
	}
	return slices.DeleteFunc(scenarios, func(k int) bool { return dropped[k] })
}

// noHarder looks only at what the scenario changes, as noEasier does.
func noHarder(s problem.Scenario, v *problem.View) bool {
	return !slices.ContainsFunc(s.Changes, func(c network.Change) bool { return c.Base < v.Base[c.Index] || c.Gain < v.Gain[c.Index] }) &&
		!slices.ContainsFunc(s.Demands, func(d network.Demand) bool { return d.Value > v.Demand[d.Node] })
}

func noEasier(s problem.Scenario, v *problem.View) bool {
	return !slices.ContainsFunc(s.Changes, func(c network.Change) bool { return c.Base > v.Base[c.Index] || c.Gain > v.Gain[c.Index] }) &&
		!slices.ContainsFunc(s.Demands, func(d network.Demand) bool { return d.Value < v.Demand[d.Node] })
}
