package dw

import (
	"context"
	"math"

	"netsynth/solvers/internal/problem"
)

// A schedule decides how exactly to solve the master. The rough master serves until the plans on
// either side of the optimum are close, or stop closing in. Its gap is between those two plans.
type schedule struct {
	scheduleParameters
	wantedGap float64
	size      float64 // of the network, in units of smallArcs, and at least 1
	bestGap   float64
	stalled   int // rounds since bestGap last fell
}

func newSchedule(p *problem.Problem, wantedGap float64, tuning scheduleParameters) schedule {
	return schedule{scheduleParameters: tuning, wantedGap: wantedGap, size: max(1, float64(p.Arcs())/tuning.smallArcs), bestGap: math.Inf(1)}
}

func (s *schedule) observe(gap float64) {
	s.stalled++
	if gap < s.headway*s.bestGap {
		s.bestGap = gap
		s.stalled = 0
	}
}

func (s *schedule) passes(gap float64) int {
	passes := int(min(float64(s.mostPasses), max(float64(s.leastPasses), s.passesAtUnitGap/math.Sqrt(gap))))
	if gap < s.wantedGap {
		return max(passes, s.finishingPasses)
	}
	return passes
}

func (s *schedule) outOfPatience() bool {
	return float64(s.stalled) > s.patience+s.patiencePerSize*s.size
}

func (s *schedule) nearOptimum(gap float64) bool { return gap < s.handoverGap/(s.size*s.size) }

// roughHasCostEnough reports whether the rough master is what takes the time, and has already done as
// much work as the exact one would need.
func (d *solver) roughHasCostEnough() bool {
	done := float64(d.master.rough.Work)
	return done > max(d.leastRoughWork, d.entriesPerScan*float64(d.scans)) && done > d.exactMargin*d.master.exactWork()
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
	gap := math.Abs(1 - d.p.PlanCost(d.master.plan())/d.p.PlanCost(d.centre))
	d.schedule.observe(gap)
	if err := d.master.solveRoughly(ctx, d.schedule.passes(gap)); err != nil {
		return err
	}
	due := d.stuck || d.roughHasCostEnough() || d.schedule.outOfPatience() || (d.schedule.nearOptimum(gap) && !d.closes(d.centre))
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
	e.Columns, e.Scans = d.answer.Stats.Columns, float64(d.scans)
	e.Rough += d.sketched
	e.Entries = float64(d.priced.Entries())
	for j, x := range d.answer.Plan {
		if x > d.terms.Floor[j] {
			e.Invested++
		}
	}
	return d.GiveUp(e)
}
