package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"
)

var diving = Technique[Heuristic]{
	Name: "dive", Doc: "Look for plans by rounding some counts up, and solving the LP again.", Places: AtRoots | AtNodes,
	New: func(map[string]any) Heuristic { return dive{} },
}

// A dive rounds up the counts that are nearest to it, until all are whole. More of anything never hurts, so it always ends in a plan.
type dive struct{}

const (
	// Each step rounds one in diveSteps of the fractional counts.
	diveSteps = 12
	// A dive is given up at this share above the best plan.
	diveSlack = 0.05
)

func (dive) Improve(ctx context.Context, n *Node) {
	s := n.searcher
	for ctx.Err() == nil {
		fractional := s.fractional()
		if len(fractional) == 0 && s.try(ctx, s.pruned(s.point())) == 0 {
			return
		}
		lacking := func(v int32) float64 { return math.Ceil(s.x[v]) - s.x[v] }
		slices.SortFunc(fractional, func(u, v int32) int { return cmp.Compare(lacking(u), lacking(v)) })
		for _, v := range fractional[:min(len(fractional), 1+len(fractional)/diveSteps)] {
			s.setRange(v, math.Ceil(s.x[v]), s.upper[v])
		}
		s.settle(ctx, math.Inf(1))
		if s.impossible != nil || s.bound > (1+diveSlack)*s.t.cutoff() {
			return
		}
	}
}

// pruned gives back the modules, dearest first, that no known row needs.
func (s *searcher) pruned(x []float64) []float64 {
	s.tallyAt(x)
	built := slices.DeleteFunc(slices.Clone(s.lp.Held()), func(v int32) bool { return s.tally.at[v] == 0 || !s.variables[v].whole })
	slices.SortStableFunc(built, func(u, v int32) int { return cmp.Compare(s.variables[v].cost, s.variables[u].cost) })
	for _, v := range built {
		if spare := s.tally.spareOf(v); spare > 0 {
			s.tally.set(v, s.tally.at[v]-spare)
		}
	}
	return slices.Clone(s.tally.at)
}
