package auto

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/mincost"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

const (
	// Scenarios are alike if each changes at most one number for this many arcs, as an outage does.
	arcsPerChange = 50
	// No factor with wider blocks is worth a look.
	mostAlike = 200
	// With more than this share of the scenarios held, too little is saved to risk solving again.
	mostHeld = 0.65
	// Detours seldom cross another scenario's change, so a second solve is nearly always the last.
	mostSolves = 4
	// noShortage is a share of all demand that an interior point's specks can leave unserved.
	noShortage = 1e-9
)

// A narrowing gives the interior point only the scenarios that bind, since its work grows with the
// cube of their number. Where scenarios are alike, the best plan for one already serves most.
type narrowing struct {
	p    *problem.Problem
	s    problem.Settings
	held []int           // in order
	last *problem.Answer // for the scenarios that were held before the latest were added
}

// narrow returns nil if too many scenarios bind. The problem must be feasible.
func narrow(ctx context.Context, p *problem.Problem, s problem.Settings) *narrowing {
	if !alike(p) {
		return nil
	}
	n := &narrowing{p: p, s: s, held: []int{0}}
	n.last = mincost.Solve(ctx, p.Only(n.held), s.NewFlow())
	n.last.Method = "auto:network-simplex"
	if n.last.Plan == nil || (n.holdShort(ctx) && n.holdsTooMany()) {
		return nil
	}
	return n
}

func alike(p *problem.Problem) bool {
	return len(p.Scenarios) <= mostAlike && !slices.ContainsFunc(p.Scenarios, func(s problem.Scenario) bool {
		return arcsPerChange*(len(s.Changes)+len(s.Demands)) > p.Arcs()
	})
}

// holdShort adds the scenarios that the last plan leaves short, and reports whether there were any.
func (n *narrowing) holdShort(ctx context.Context) bool {
	before := len(n.held)
	for _, short := range repair.Shortages(ctx, n.p, n.last.Plan, noShortage*n.p.MaxDemand, n.s) {
		n.held = append(n.held, short.Scenario)
	}
	slices.Sort(n.held)
	n.held = slices.Compact(n.held)
	return len(n.held) > before
}

func (n *narrowing) holdsTooMany() bool {
	return float64(len(n.held)) > mostHeld*float64(len(n.p.Scenarios))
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
	for range mostSolves {
		n.last = analysis.SolveFrom(ctx, n.s, best.Plan)
		n.last.Method = method
		best = joined(n.p, best, n.widened(ctx))
		if settled(ctx, n.p, n.s, best) || !n.holdShort(ctx) || n.holdsTooMany() {
			break
		}
		analysis = blockipm.Analyse(ctx, n.p.Only(n.held), math.Inf(1))
		if analysis == nil || analysis.Fits() != nil {
			break
		}
	}
	return best
}

// widened makes the last answer one for all scenarios. It has no plan if ctx ends first.
func (n *narrowing) widened(ctx context.Context) *problem.Answer {
	a := &problem.Answer{Prices: slices.Clone(n.last.Prices), Stats: n.last.Stats, Method: n.last.Method}
	for i := range a.Prices {
		a.Prices[i].Scenario = n.held[a.Prices[i].Scenario]
	}
	a.Plan, _ = repair.Complete(ctx, n.p, n.last.Plan, n.s.NewFlow())
	return a
}
