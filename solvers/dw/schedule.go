package dw

import (
	"context"
	"math"

	"netsynth/solvers/internal/problem"
)

// A schedule decides how exactly to solve the master. The rough master serves until the plans on
// either side of the optimum are close, or stop closing in. Its gap is between those two plans.
type schedule struct {
	wantedGap float64
	size      float64 // of the network, in units of smallArcs, and at least 1
	bestGap   float64
	stalled   int // rounds since bestGap last fell
}

const (
	// The rough master's error falls about as 1/passes², so passes grow as 1/√gap. Fewer than the
	// least leave new cuts unmet, and more than the most are better spent on new cuts.
	passesAtUnitGap = 1.5
	leastPasses     = 20
	mostPasses      = 200
	// finishingPasses is for when the plan is good enough, and only the weights lag.
	finishingPasses = 150

	// Up to smallArcs, pivots are cheap enough to take over at handoverGap. They grow dear with size
	// much faster than passes do, so a larger network waits for a gap that is smaller by size².
	smallArcs   = 400
	handoverGap = 3e-3

	// entriesPerScan is how many of the master's entries take as long as pricing does for one edge.
	entriesPerScan = 1.5
	// Below leastRoughWork, a few milliseconds' worth, there is nothing to win. The margin is for the
	// pivots that later columns will need.
	leastRoughWork = 4e6
	exactMargin    = 1.5

	// A round makes headway if it brings the gap below this share of the best. The gap is noisy, so
	// the rough master is given up only after many rounds without, and more on a larger network.
	headway         = 0.9
	patience        = 15
	patiencePerSize = 2
)

func newSchedule(p *problem.Problem, wantedGap float64) schedule {
	return schedule{wantedGap: wantedGap, size: max(1, float64(p.Arcs())/smallArcs), bestGap: math.Inf(1)}
}

func (s *schedule) observe(gap float64) {
	s.stalled++
	if gap < headway*s.bestGap {
		s.bestGap = gap
		s.stalled = 0
	}
}

func (s *schedule) passes(gap float64) int {
	passes := int(min(mostPasses, max(leastPasses, passesAtUnitGap/math.Sqrt(gap))))
	if gap < s.wantedGap {
		return max(passes, finishingPasses)
	}
	return passes
}

func (s *schedule) outOfPatience() bool { return float64(s.stalled) > patience+patiencePerSize*s.size }

func (s *schedule) nearOptimum(gap float64) bool { return gap < handoverGap/(s.size*s.size) }

// roughHasCostEnough reports whether the rough master is what takes the time, and has already done as
// much work as the exact one would need.
func (d *solver) roughHasCostEnough() bool {
	done := float64(d.master.rough.Work)
	return done > max(leastRoughWork, entriesPerScan*float64(d.pricer.scans())) && done > exactMargin*d.master.exactWork()
}

// solveMaster updates the master's plan and bound, and changes to the exact master when that is due.
func (d *solver) solveMaster(ctx context.Context) error {
	defer clock(&d.answer.Stats.MasterSeconds)()
	if !d.master.isRough() {
		if d.stuck { // nothing has changed
			return nil
		}
		return d.master.solveExactly(ctx)
	}
	gap := math.Abs(1 - d.p.PlanCost(d.master.plan())/d.p.PlanCost(d.anchor))
	d.schedule.observe(gap)
	if err := d.master.solveRoughly(ctx, d.schedule.passes(gap)); err != nil {
		return err
	}
	due := d.stuck || d.roughHasCostEnough() || d.schedule.outOfPatience() || (d.schedule.nearOptimum(gap) && !d.closes(d.anchor))
	if !due {
		return nil
	}
	if err := d.master.sharpen(ctx); err != nil {
		return err
	}
	d.stuck = false
	return d.master.solveExactly(ctx)
}

// givesUp asks whoever has another method in hand.
func (d *solver) givesUp() bool {
	if d.GiveUp == nil {
		return false
	}
	var e problem.Effort
	if d.master != nil {
		e = d.master.effort
		if d.master.isRough() {
			e.Ahead = d.master.exactWork()
		}
	}
	e.Columns, e.Scans = d.answer.Stats.Columns, float64(d.pricer.scans())
	e.Rough += d.sketched
	e.Entries = float64(d.pricer.entries())
	for j, x := range d.answer.Plan {
		if x > d.floor[j] {
			e.Invested++
		}
	}
	return d.GiveUp(e)
}
