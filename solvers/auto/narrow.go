package auto

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/mincost"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/internal/tolerance"
)

// A narrowing gives the interior point only the scenarios that bind, since its work grows with the
// cube of their number. Where scenarios are alike, the best plan for one already serves most.
type narrowing struct {
	parameters
	p      *problem.Problem
	s      problem.Settings
	oracle *separation.Oracle
	held   []int           // in order
	last   *problem.Answer // for the scenarios that were held before the latest were added
}

// narrow returns nil if too many scenarios bind. The problem must be feasible.
func narrow(ctx context.Context, p *problem.Problem, s problem.Settings, tuning parameters) *narrowing {
	n := &narrowing{parameters: tuning, p: p, s: s, held: []int{0}}
	if !n.alike() {
		return nil
	}
	n.oracle = separation.New(p, p.Terms(), s, separation.Defaults())
	n.last = mincost.Solve(ctx, n.reduced().Problem, s.NewFlow())
	n.last.Method = "network-simplex"
	if n.last.Plan == nil || (n.holdShort(ctx) && n.holdsTooMany()) {
		return nil
	}
	return n
}

func (n *narrowing) reduced() *reduce.Reduction { return reduce.Scenarios(n.p, n.held) }

func (n *narrowing) alike() bool {
	for k := range n.p.Scenarios() {
		if s := n.p.Scenario(k); n.arcsPerChange*(len(s.Changes)+len(s.Demands)) > n.p.Arcs() {
			return false
		}
	}
	return n.p.Scenarios() <= n.mostAlike
}

// holdShort adds the scenarios that the last plan leaves short, and reports whether there were any.
func (n *narrowing) holdShort(ctx context.Context) bool {
	before := len(n.held)
	for _, short := range n.oracle.Shortages(ctx, n.last.Plan, tolerance.LPFeasibility) {
		n.held = append(n.held, short.Scenario)
	}
	slices.Sort(n.held)
	n.held = slices.Compact(n.held)
	return len(n.held) > before
}

func (n *narrowing) holdsTooMany() bool {
	return float64(len(n.held)) > n.mostHeld*float64(n.p.Scenarios())
}

// oneIsEnough reports whether the first scenario's plan serves all.
func (n *narrowing) oneIsEnough() bool { return n != nil && len(n.held) == 1 }

// solve improves on an answer that has a plan for all scenarios, given the analysis of those held. It may
// end with the gap open.
func (n *narrowing) solve(ctx context.Context, best *problem.Answer, analysis *blockipm.Analysis) *problem.Answer {
	if n.oneIsEnough() {
		return joined(n.p, best, n.widened(ctx))
	}
	method := interiorPointAfter(best)
	for solves := 1; ; solves++ {
		n.last = analysis.SolveFrom(ctx, n.s, best.Plan)
		n.last.Method = method
		best = joined(n.p, best, n.widened(ctx))
		if solves == n.mostSolves || settled(ctx, n.p, n.s, best) || !n.holdShort(ctx) || n.holdsTooMany() {
			break
		}
		analysis = blockipm.Analyse(ctx, n.reduced().Problem, math.Inf(1))
		if analysis == nil || analysis.Fits() != nil {
			break
		}
	}
	return best
}

// widened makes the last answer one for all scenarios. It has no plan if ctx ends first.
func (n *narrowing) widened(ctx context.Context) *problem.Answer {
	a := &problem.Answer{Prices: n.last.Prices, Stats: n.last.Stats, Method: n.last.Method}
	n.reduced().Postsolve(a)
	a.Plan, _ = repair.Complete(ctx, n.p, n.last.Plan, n.s.NewFlow())
	return a
}
