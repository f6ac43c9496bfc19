package reduce

import (
	"slices"

	"netsynth/solvers/internal/problem"
)

// Scenarios keeps just some, given in ascending order. That is a relaxation: its prices hold for the original, but its plan may
// leave the others short. The floors stay those of all.
func Scenarios(p *problem.Problem, kept []int) *Reduction {
	kept = slices.Clone(kept)
	postsolve := func(a *problem.Answer) {
		a.Prices = slices.Clone(a.Prices)
		for i, c := range a.Prices {
			a.Prices[i].Scenario = kept[c.Scenario]
		}
		if b := a.Bottleneck; b != nil {
			b.Scenario = kept[b.Scenario]
		}
	}
	return &Reduction{Problem: p.With(only(p, kept)), Postsolve: postsolve, scenarios: kept}
}

func only(p *problem.Problem, kept []int) problem.Data {
	d := p.Data()
	d.Scenarios = nil
	for _, k := range kept {
		d.Scenarios = append(d.Scenarios, p.Scenario(k))
	}
	return d
}

// Sample keeps some scenarios, which together weigh as much as all. It is for a problem with running costs and no events. Its plan is a
// guess at the original's, and its prices prove nothing there.
func Sample(p *problem.Problem, kept []int) *problem.Problem {
	all, some := 0.0, 0.0
	for k := range p.Scenarios() {
		all += p.Weight(problem.Case{Scenario: k})
	}
	for _, k := range kept {
		some += p.Weight(problem.Case{Scenario: k})
	}
	d := only(p, kept)
	for i := 0; i < len(kept) && some > 0; i++ {
		d.Scenarios[i].Times *= all / some
	}
	return p.With(d)
}
