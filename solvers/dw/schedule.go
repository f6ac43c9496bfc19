package dw

import (
	"context"
	"math"

	"netsynth/solvers/internal/decomposition"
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

// scheduled is the master as the loop sees it.
type scheduled struct{ *solver }

func (d scheduled) Add(columns decomposition.Rows) (int, error) { return d.master.take(columns), nil }

func (d scheduled) Solve(ctx context.Context) (decomposition.Relaxation, error) {
	d.strategy.stuck = d.Added == 0
	err := d.solveAsDue(ctx)
	d.master.keepProofIfBetter()
	return decomposition.Relaxation{Plan: d.master.plan(), Bound: d.master.bound, Iterations: d.master.pivots()}, err
}

// solveAsDue changes to the exact master when it is time.
func (d scheduled) solveAsDue(ctx context.Context) error {
	if !d.master.isRough() {
		if d.strategy.stuck { // nothing has changed
			return nil
		}
		return d.master.solveExactly(ctx)
	}
	gap := math.Abs(1 - d.p.PlanCost(d.master.plan())/d.p.PlanCost(d.strategy.centre))
	d.schedule.observe(gap)
	if err := d.master.solveRoughly(ctx, d.schedule.passes(gap)); err != nil {
		return err
	}
	d.Bound = d.master.bound
	due := d.strategy.stuck || d.roughHasCostEnough() || d.schedule.outOfPatience() || (d.schedule.nearOptimum(gap) && !d.strategy.centreCloses())
	if !due {
		return nil
	}
	if err := d.master.sharpen(ctx); err != nil {
		return err
	}
	d.strategy.stuck = false
	return d.master.solveExactly(ctx)
}

// roughHasCostEnough reports whether the rough master is what takes the time, and has already done as
// much work as the exact one would need.
func (d scheduled) roughHasCostEnough() bool {
	done := float64(d.master.rough.Work)
	return done > max(d.leastRoughWork, d.entriesPerScan*float64(d.oracle.Scans())) && done > d.exactMargin*d.master.exactWork()
}
