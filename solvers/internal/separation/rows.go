package separation

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// nodesPerEntry is about how many of a cut's nodes take the memory of one of its arcs, as they are shared.
const nodesPerEntry = 16

// entries is the memory that a cut takes once it is written out, in arcs.
func entries(cut *repair.Cut) int { return cut.Length + cut.Size()/nodesPerEntry }

// cutRows are the workers' cuts, as decomposition.Rows.
type cutRows struct {
	p        *problem.Problem
	multiCut bool
	cuts     []*repair.Cuts
}

func rowOf(p *problem.Problem, cut repair.Expanded) decomposition.Row {
	return decomposition.Row{
		Row:    dual.Row{Variables: cut.Arcs, Gains: cut.Gains, Need: cut.Need, Allowed: p.CutTolerance(cut.Scenario)},
		Reason: cut.Set, Key: cut.Key, Entries: entries(cut.Cut),
	}
}

func (r *cutRows) Entries() (count int) {
	for _, cuts := range r.cuts {
		for _, cut := range cuts.List {
			count += 1 + cut.Length
		}
	}
	return count
}

func (r *cutRows) Take(wanted func(decomposition.Outline) bool, budget int, take func(decomposition.Row)) {
	chosen := func(cut *repair.Cut) bool {
		return wanted(decomposition.Outline{Key: cut.Key, Need: cut.Need, Violation: cut.Violation, Allowed: r.p.CutTolerance(cut.Scenario)})
	}
	if !r.multiCut {
		chosen = r.onlyMostViolated(chosen)
	}
	withinBudget(r.strongest(chosen), budget)
	for _, cuts := range r.cuts {
		cuts.Expand(func(cut repair.Expanded) { take(rowOf(r.p, cut)) })
	}
}

// onlyMostViolated narrows what is wanted to one cut for each case.
func (r *cutRows) onlyMostViolated(wanted func(*repair.Cut) bool) func(*repair.Cut) bool {
	best := map[*repair.Cut]bool{}
	for _, cuts := range r.cuts {
		cuts.Families(func(family []repair.Cut) {
			var worst *repair.Cut
			for i := range family {
				if cut := &family[i]; wanted(cut) && (worst == nil || cut.Violation > worst.Violation) {
					worst = cut
				}
			}
			best[worst] = true
		})
	}
	return func(cut *repair.Cut) bool { return best[cut] }
}

// strongest leaves chosen only the wanted cuts, and of those with the same arcs and gains the one that needs most.
func (r *cutRows) strongest(wanted func(*repair.Cut) bool) (candidates []*repair.Cut) {
	places := map[uint64]int{}
	for _, cuts := range r.cuts {
		for i := range cuts.List {
			cut := &cuts.List[i]
			cut.Chosen = wanted(cut)
			if !cut.Chosen {
				continue
			}
			at, rivalled := places[cut.Key]
			switch {
			case !rivalled:
				places[cut.Key] = len(candidates)
				candidates = append(candidates, cut)
			case cut.Need > candidates[at].Need:
				candidates[at].Chosen = false
				candidates[at] = cut
			default:
				cut.Chosen = false
			}
		}
	}
	return candidates
}

// withinBudget prefers the cuts that are farthest from the plan for the memory that they take.
func withinBudget(candidates []*repair.Cut, budget int) {
	wanted := 0
	for _, cut := range candidates {
		wanted += entries(cut)
	}
	if wanted <= budget {
		return
	}
	worth := func(cut *repair.Cut) float64 {
		return cut.Violation / math.Sqrt(float64(cut.Length)) / float64(entries(cut))
	}
	slices.SortStableFunc(candidates, func(a, b *repair.Cut) int { return cmp.Compare(worth(b), worth(a)) })
	for _, cut := range candidates {
		cut.Chosen = budget > 0
		budget -= entries(cut)
	}
}
