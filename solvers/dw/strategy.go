package dw

import (
	"context"

	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/problem"
)

// A strategy is in-out separation (Ben-Ameur and Neto, 2007), mostly over just the active cases. The master's plan jumps about, and a
// cut that is violated on the way to the stability centre cuts deeper.
type strategy struct {
	*solver
	centre []float64 // a good plan that serves at least the cases lately priced
	stuck  bool      // the last round gave no column, and the master has not changed since

	partialRounds                 int // since every case was priced
	scansOfEvery, scansAfterEvery int // the work of the last such round, and of all rounds up to its end
	scans                         int // up to the end of the last round
}

func (s *strategy) Observe(q decomposition.Query, found decomposition.Separation) {
	centre, scans := found.Plan, s.oracle.Scans()
	if q.Scope == decomposition.EveryCase || centre == nil {
		centre = s.Best.Plan
	}
	s.centre = append(s.centre[:0], centre...)
	s.partialRounds++
	if q.Scope == decomposition.EveryCase {
		s.partialRounds, s.scansAfterEvery, s.scansOfEvery = 0, scans, scans-s.scans
	}
	s.scans = scans
}

func (s *strategy) Next(context.Context) (decomposition.Query, bool) {
	atMaster, share := s.stuck || !s.steps.has(halfwayStep), s.centreShare
	if s.p.Outages() > 0 {
		share = s.centreShareUnderOutages
	}
	q := decomposition.Query{Plan: s.Query.Plan, Master: s.Plan, AtOptimum: atMaster && !s.master.isRough()}
	for j, x := range s.Plan {
		x = max(s.terms.Floor[j], min(x, s.p.Useful(j)))
		if !atMaster {
			x += (s.centre[j] - x) * share
		}
		q.Plan[j] = x
	}
	if s.stuck || !s.steps.has(hotStep) || s.everyCaseIsDue() || s.centreCloses() {
		q.Scope = decomposition.EveryCase
	}
	return q, !s.givesUp(0)
}

func (s *strategy) centreCloses() bool { return s.Closes(s.p.PlanCost(s.centre)) }

func (s *strategy) everyCaseIsDue() bool {
	costly := s.scans-s.scansAfterEvery >= s.scansOfEvery
	return s.partialRounds >= s.mostPartialRounds || (s.partialRounds >= s.leastPartialRounds && (costly || s.coarseIsSolved()))
}

// coarseIsSolved reports whether nearly all of the gap lies in what the coarse network cannot show.
func (s *strategy) coarseIsSolved() bool {
	least := s.p.PlanCost(s.Plan)
	return s.oracle.IsCoarse() && s.p.PlanCost(s.centre)-least < s.coarseGapShare*(s.Best.Cost-least)
}

// givesUp asks whoever has another method in hand. It takes the size of the first round's cuts, while there is no master.
func (d *solver) givesUp(entries int) bool {
	if d.settings.GiveUp == nil {
		return false
	}
	var e problem.Effort
	if d.master != nil {
		e = d.master.effort
		if d.master.isRough() {
			e.Ahead = d.master.exactWork()
		}
	}
	e.Columns, e.Scans, e.Entries = d.Stats.Columns, float64(d.oracle.Scans()), float64(entries)
	e.Rough += d.sketched
	for j, x := range d.Best.Plan {
		if x > d.terms.Floor[j] {
			e.Invested++
		}
	}
	return d.settings.GiveUp(e)
}
