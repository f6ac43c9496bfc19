// Package decomposition is the method that dw, the root of branch-and-cut and the lazy HiGHS solvers share. A master proposes
// a plan, and a subproblem answers with rows that the plan violates. That is the method of Benders (1962) and, in the dual,
// where each row is a column and separation is pricing, that of Dantzig and Wolfe (1960).
//
// Each seam is crossed once in a round, so no inner loop pays for it.
package decomposition

import (
	"context"

	"netsynth/solvers/internal/problem"
)

// A Scope is the cases that a round separates.
type Scope int

// Only a round over every case gives a plan that is known to be feasible.
const (
	ActiveCases   Scope = iota // those that lately gave rows
	EveryScenario              // with the active events
	EveryCase
)

// A Query is what one round separates.
type Query struct {
	Plan []float64
	// Master is the master's plan, which a row must violate too. Stabilisation moves Plan away from it.
	Master []float64
	Scope  Scope
	// AtOptimum says that Plan is the optimum of the whole master, exactly solved.
	AtOptimum bool
}

// A Separation is a subproblem's answer to a query.
type Separation struct {
	Scope Scope // that was separated, which may be more than was asked for
	// Plan is the query's, repaired until it serves the cases in that scope, or nil. Running is what it costs to run there.
	Plan    []float64
	Running float64
	// Bottleneck is set if no plan serves some case. The rest then means nothing.
	Bottleneck *problem.Bottleneck
	Flows      int // that it took
}

// A Subproblem finds rows, in a form R that its master takes.
type Subproblem[R any] interface {
	// Separate's answer holds until the next call. If ctx ends, it means nothing.
	Separate(ctx context.Context, q Query) (R, Separation)
}

// A Master finds the cheapest plan that meets the rows so far.
type Master[R any] interface {
	// Add returns how many of the rows it took.
	Add(rows R) (int, error)
	// Solve's result is sound even with an error, which ends the loop.
	Solve(ctx context.Context) (Relaxation, error)
}

// A Relaxation is what a solve of the master gave.
type Relaxation struct {
	Plan       []float64
	Bound      float64
	Iterations int // of all solves so far
}

// A Strategy chooses the queries. It is where a method stabilises, and skips cases.
type Strategy interface {
	// Observe is told of each separation that ran to its end, before the master takes the rows.
	Observe(q Query, found Separation)
	// Next returns false to give up.
	Next(ctx context.Context) (Query, bool)
}

// A Loop joins the parts.
type Loop[R any] struct {
	*State
	Subproblem Subproblem[R]
	Master     Master[R]
	Strategy   Strategy
}

// Run goes on from a first query until the gap is closed, no row is left, a bottleneck is found, the strategy gives up, or ctx ends.
// It returns the master's error, if that is what ended it.
func (l *Loop[R]) Run(ctx context.Context, first Query) error {
	rows, separated := l.Separate(ctx, first)
	if !separated {
		return nil
	}
	return l.Resume(ctx, rows)
}

// Resume is Run after a first call of Separate, for a method that needs that to set up its master.
func (l *Loop[R]) Resume(ctx context.Context, rows R) error {
	for !l.Closed() {
		exhausted, err := l.solveMaster(ctx, rows)
		l.Report()
		if err != nil || exhausted || l.Closed() {
			return err
		}
		q, more := l.Strategy.Next(ctx)
		if more {
			rows, more = l.Separate(ctx, q)
		}
		if !more {
			return nil
		}
	}
	l.Added = 0
	l.Report()
	return nil
}

// Separate begins a round. It reports whether that ran to its end, and found no bottleneck.
func (l *Loop[R]) Separate(ctx context.Context, q Query) (R, bool) {
	defer Clock(&l.Stats.PricingSeconds)()
	l.Stats.Rounds++
	rows, found := l.Subproblem.Separate(ctx, q)
	l.Stats.Flows += found.Flows
	l.Bottleneck = found.Bottleneck
	if found.Bottleneck != nil || ctx.Err() != nil {
		return rows, false
	}
	q.Scope = found.Scope
	l.Query = q
	if found.Scope == EveryCase && found.Plan != nil {
		l.Best.Offer(found.Plan, found.Running)
	}
	l.Strategy.Observe(q, found)
	return rows, true
}

// solveMaster reports whether the textbook's stopping rule holds: the master's optimum violates no row of any case.
func (l *Loop[R]) solveMaster(ctx context.Context, rows R) (exhausted bool, err error) {
	defer Clock(&l.Stats.MasterSeconds)()
	l.Added, err = l.Master.Add(rows)
	l.Stats.Columns += l.Added
	exhausted = l.Added == 0 && l.Query.AtOptimum && l.Query.Scope == EveryCase
	if err != nil || exhausted {
		return exhausted, err
	}
	l.Relaxation, err = l.Master.Solve(ctx)
	l.Stats.Iterations = l.Iterations
	return false, err
}
