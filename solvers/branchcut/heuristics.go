package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/tolerance"
)

// improve looks for plans near the node's point, and then returns to that.
func (s *searcher) improve(ctx context.Context, n *node) {
	point, earned, proved := slices.Clone(s.x), slices.Clone(s.earned), s.proved
	before := s.t.cutoff()
	if s.useDives {
		s.dive(ctx)
	}
	s.turns++
	due := s.useNeighbourhoods && (n.parent == nil || s.turns%s.divesPerNeighbourhood == 0)
	if best, _ := s.t.incumbent(); best != nil && due && len(s.lp.Held()) > s.leastForNeighbourhood {
		s.searchNeighbourhood(ctx, point, best)
	}
	s.improved, s.pause = s.visited, s.pause*3/2
	if s.t.cutoff() < before {
		s.pause = s.nodesPerHeuristic
	}
	s.moveTo(n)
	s.settle(ctx, math.Inf(1))
	s.earned, s.proved = append(earned, make([]float64, len(s.variables)-len(earned))...), proved
}

// dive rounds up the counts that are nearest to it, until all are whole. More of anything never hurts, so it always ends in a plan.
func (s *searcher) dive(ctx context.Context) {
	for ctx.Err() == nil {
		fractional := s.fractional()
		if len(fractional) == 0 && s.try(ctx, s.pruned(s.point())) == 0 {
			return
		}
		lacking := func(v int32) float64 { return math.Ceil(s.x[v]) - s.x[v] }
		slices.SortFunc(fractional, func(u, v int32) int { return cmp.Compare(lacking(u), lacking(v)) })
		for _, v := range fractional[:min(len(fractional), 1+len(fractional)/s.diveSteps)] {
			s.setRange(v, math.Ceil(s.x[v]), s.upper[v])
		}
		s.settle(ctx, math.Inf(1))
		if s.impossible != nil || s.bound > (1+s.diveSlack)*s.t.cutoff() {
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

// searchNeighbourhood fixes the counts on which a point and a plan agree, and searches the rest for a while
// (Danna, Rothberg and Le Pape, 2005).
func (s *searcher) searchNeighbourhood(ctx context.Context, point, plan []float64) {
	t := s.t
	near := t.newTree(nil)
	near.plans, near.base, near.whole, near.limit = t.plans, t.base, t.whole, s.neighbourhoodNodes
	near.offer(t.incumbent())
	for _, v := range s.lp.Held() {
		if s.variables[v].whole && int(v) < min(len(plan), len(point)) && math.Abs(point[v]-plan[v]) < tolerance.Integrality {
			near.fixed = append(near.fixed, narrowing{v, plan[v], plan[v]})
		}
	}
	s.t = near
	s.run(ctx)
	s.t = t
	t.offer(near.incumbent())
}

// cover is the greedy method for covering problems. It reports whether it raised anything.
func cover(variables []variable, rows []*row, x []float64) (raised bool) {
	for _, r := range rows {
		for left := r.Violation(x); left > r.Allowed; left = r.Violation(x) {
			best, rate, step := int32(-1), 0.0, 0.0
			for i, v := range r.Variables {
				more := min(variables[v].most-x[v], left/r.Gains[i])
				if variables[v].whole {
					more = min(variables[v].most-x[v], max(1, math.Floor(more)))
				}
				if worth := min(left, more*r.Gains[i]) / (more * variables[v].cost); more > 0 && worth > rate {
					best, rate, step = v, worth, more
				}
			}
			if best < 0 || x[best]+step == x[best] {
				break
			}
			x[best], raised = x[best]+step, true
		}
	}
	return raised
}
