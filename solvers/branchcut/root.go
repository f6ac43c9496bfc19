package branchcut

import (
	"context"
	"math"
	"slices"
)

// relax is the cutting-plane method on the LP of the whole problem, with rounding. It fills the pool.
func (b *solver) relax(ctx context.Context) {
	t := b.newWholeTree(nil)
	s := t.newSearcher(nil)
	b.point = s.point()
	defer func() { b.stats.Iterations += s.lp.Pivots() }()
	for round, stalled, everyCase := 0, 0, true; round < b.roundsAtRoot && stalled <= b.mostStalled && !b.closed(); round++ {
		found := b.cutsAround(ctx, s, everyCase, round > 0)
		added := s.add(append(mostViolated(found, s.x, max(b.rowsPerPass, len(s.ids)/2)), s.roundedCuts(found, true)...))
		if (added == 0 && everyCase) || ctx.Err() != nil {
			return
		}
		everyCase = added == 0 || (round+1)%b.roundsPerLook == 0 || b.p.HasRunningCosts()
		s.settle(ctx, math.Inf(1))
		s.age()
		b.point = s.point()
		_, cost := b.plans.best()
		before := t.root.bound
		t.cost = cost - b.base
		s.keepProof(&t.root)
		stalled++
		if t.root.bound-before > b.leastProgress*(min(t.cost, 2*t.root.bound)-t.root.bound) {
			stalled = 0
		}
		b.keepIfBetter(ctx, []*tree{t})
		if round&(round+1) == 0 && round > 2 {
			b.polish(ctx, b.point, b.point, min(round, b.polishRounds))
		}
	}
}

// cutsAround returns the cuts of the LP's point, and those of a random rounding of it. The point may meet the latter, but often not once
// they are rounded.
func (b *solver) cutsAround(ctx context.Context, s *searcher, everyCase, rounding bool) (found []*row) {
	fractional := s.fractional()
	if everyCase {
		found = b.judge(ctx, s.x, len(fractional) == 0 && slices.Equal(s.x, s.point())).cuts
	} else {
		found = b.glance(ctx, s.x)
	}
	s.catchUp()
	if !rounding || len(fractional) == 0 {
		return found
	}
	x := slices.Clone(s.x)
	for _, v := range fractional {
		x[v] = math.Floor(x[v] + b.random.Float64())
	}
	return append(found, b.glance(ctx, x)...)
}
