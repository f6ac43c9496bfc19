package benders

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/answer"
	"netsynth/solvers/internal/decomposition"
)

// A strategy holds the master to a trust region, and decides which cases a round separates.
type strategy struct {
	*solver
	wantedGap float64

	centre     []float64
	centreCost float64 // with the events that are known
	events     int     // how many variables those had then
	region     *region
	promised   float64 // what the master expects its plan to save on the centre
	free       bool    // the master's plan is that of its bound, whatever the region

	lookAt    float64 // the gap at which all events are next looked at
	partial   int     // rounds since every scenario was separated
	stuck     bool    // that round was at the master's optimum, and gave no row
	everyCase bool    // it took all events too
	stalled   int     // such rounds at the same gap
	stalledAt float64
}

func (b *solver) newStrategy(gap float64) *strategy {
	s := &strategy{solver: b, wantedGap: gap, centreCost: math.Inf(1)}
	if b.subproblem.pricer.EventsCost() {
		s.lookAt = b.firstGap
	}
	return s
}

// query is for every scenario, and for all events if they are due or cost nothing.
func (s *strategy) query(plan []float64, eventsDue bool) decomposition.Query {
	q := decomposition.Query{Plan: plan, Master: s.master.plan(), Scope: decomposition.EveryScenario, AtOptimum: s.free}
	if eventsDue || !s.subproblem.pricer.EventsCost() {
		q.Scope = decomposition.EveryCase
	}
	return q
}

func (s *strategy) gap(cost float64) float64 { return answer.GapOf(s.p, cost, s.master.bound) }

// Observe moves the centre and the region.
func (s *strategy) Observe(q decomposition.Query, found decomposition.Separation) {
	if q.Scope == decomposition.ActiveCases {
		return
	}
	s.partial, s.everyCase = 0, q.Scope == decomposition.EveryCase
	cost, newEvents := s.p.PlanCost(found.Plan)+found.Running, len(s.master.ofEvent) > s.events
	s.events = len(s.master.ofEvent)
	if s.region != nil && !newEvents {
		s.region.follow(s.centre, found.Plan, (s.centreCost-cost)/s.promised)
	}
	if cost < s.centreCost || newEvents || (s.everyCase && slices.Equal(found.Plan, s.centre)) {
		s.centre, s.centreCost = slices.Clone(found.Plan), cost
	}
	if s.everyCase && s.subproblem.pricer.EventsCost() {
		s.lookAt = s.gap(cost) / s.progress
	}
}

func (s *strategy) Add(cuts []*cut) (int, error) { return s.master.add(cuts), nil }

func (s *strategy) Solve(ctx context.Context) (decomposition.Relaxation, error) {
	if s.partial == 0 {
		s.stuck = s.Added == 0 && s.Query.AtOptimum
	}
	if s.partial == 0 || s.Added > 0 {
		s.free = s.solveInRegion(ctx, max(s.wantedGap, s.lookAt), s.Added == 0)
		s.master.dropIdle()
	}
	return decomposition.Relaxation{Plan: s.master.plan(), Bound: s.master.bound, Iterations: s.master.lp.Pivots()}, nil
}

// solveInRegion stays within it until little is left to gain there, and then finds the bound. It reports
// whether the master's plan is then that of the bound.
func (s *strategy) solveInRegion(ctx context.Context, wanted float64, nothingNew bool) (free bool) {
	m := s.master
	if slices.Contains(s.settings.Without, "halfway") || !s.p.HasFlowCosts() { // the components' cuts are then all short
		m.solve(ctx, nil, nil)
		return true
	}
	if s.region == nil {
		s.region = newRegion(s.centre, s.p.MaxDemand()/float64(s.p.Nodes()), s.parameters)
	}
	s.promised = s.centreCost - m.solve(ctx, s.centre, s.region)
	if small := s.promised <= wanted/2*s.p.CostScale(s.centreCost); small || nothingNew || s.Stats.Rounds%s.roundsPerBound == 0 {
		m.solve(ctx, nil, nil)
		if s.gap(s.centreCost) <= wanted || (small && nothingNew) {
			return true
		}
		if small {
			s.region.scale(s.growth * s.growth)
		}
		m.solve(ctx, s.centre, s.region)
	}
	return false
}

// Next first refines the model, by some rounds over just the groups that it has most wrong.
func (s *strategy) Next(context.Context) (decomposition.Query, bool) {
	if s.master.groups.shared() && !s.free && s.partial < s.partialRounds && (s.partial == 0 || s.Added > 0) {
		s.partial++
		return decomposition.Query{Plan: s.Plan, Master: s.Plan, Scope: decomposition.ActiveCases}, true
	}
	due := !s.everyCase && (s.stuck || s.gap(s.centreCost) <= max(s.lookAt, s.wantedGap))
	plan := s.Plan
	if due && !s.stuck {
		plan, s.free = s.centre, false
	}
	return s.query(plan, due), !s.isStalled()
}

// isStalled is asked once in each round over every scenario. Rounding can keep the master from ever meeting a cut, which then comes again and again.
func (s *strategy) isStalled() bool {
	s.stalled++
	if gap := s.gap(s.centreCost); !(gap >= s.stalledAt*(1-1e-6) && gap <= s.stalledAt*(1+1e-6)) {
		s.stalled, s.stalledAt = 0, gap
	}
	return s.stalled > s.mostStalled
}
