package branchcut

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/decomposition"
)

// A root is the decomposition on the LP of the whole problem, with the separators' rows beside the subproblem's. It is all three
// of the loop's parts, and fills the pool. Its plans are points: vectors of the variables.
type root struct {
	b       *solver
	s       *searcher
	stalled int // rounds since the bound last made progress
}

func (b *solver) solveRoot(ctx context.Context) {
	r := &root{b: b, s: b.newSearcher(b.newWholeTree(), nil)}
	b.point = r.s.point()
	loop := decomposition.Loop[[]*row]{State: b.State, Subproblem: r, Master: r, Strategy: r}
	_ = loop.Run(ctx, r.query(decomposition.EveryCase)) // this master never fails
	b.collect(r.s)
}

func (r *root) query(scope decomposition.Scope) decomposition.Query {
	return decomposition.Query{Plan: r.s.x, Master: r.s.x, Scope: scope, AtOptimum: true}
}

// Separate returns the subproblem's most violated rows, and those of the separators. It also separates a random rounding of the point.
// The point may meet those rows, but often not once they are rounded.
func (r *root) Separate(ctx context.Context, q decomposition.Query) ([]*row, decomposition.Separation) {
	b, s, fractional := r.b, r.s, r.s.fractional()
	var found []*row
	if q.Scope == decomposition.EveryCase {
		found = b.separate(ctx, q.Plan, len(fractional) == 0 && slices.Equal(q.Plan, s.point())).rows
	} else {
		found = b.separateActive(ctx, q.Plan)
	}
	s.catchUp()
	if len(fractional) > 0 {
		x := slices.Clone(s.x)
		for _, v := range fractional {
			x[v] = math.Floor(x[v] + b.random.Float64())
		}
		found = append(found, b.separateActive(ctx, x)...)
	}
	violated := mostViolated(found, s.x, max(b.rowsPerPass, len(s.ids)/2))
	return append(violated, s.runSeparators(ctx, OnWholeProblem, found)...), decomposition.Separation{Scope: q.Scope}
}

func (r *root) Add(rows []*row) (int, error) { return r.s.add(rows), nil }

func (r *root) Solve(ctx context.Context) (decomposition.Relaxation, error) {
	b, s, t := r.b, r.s, r.s.t
	s.settle(ctx, math.Inf(1))
	s.age()
	b.point = s.point()
	before := t.root.bound
	t.cost = b.Best.Cost - b.base
	s.keepProof(&t.root)
	r.stalled++
	if t.root.bound-before > b.leastProgress*(min(t.cost, 2*t.root.bound)-t.root.bound) {
		r.stalled = 0
	}
	b.keepIfBetter(ctx, []*tree{t})
	return decomposition.Relaxation{Plan: b.Best.Plan, Bound: b.Bound, Iterations: s.lp.Pivots()}, nil
}

func (r *root) Observe(decomposition.Query, decomposition.Separation) {}

// Next runs the heuristics after 4, 8, 16… rounds.
func (r *root) Next(ctx context.Context) (decomposition.Query, bool) {
	b, rounds := r.b, r.b.Stats.Rounds
	if rounds >= 4 && rounds&(rounds-1) == 0 {
		b.improvePlan(ctx, &Node{searcher: r.s, x: r.s.x, rounds: rounds - 1})
	}
	scope := decomposition.ActiveCases
	if b.Added == 0 || rounds%b.roundsPerEveryCase == 0 || b.p.HasRunningCosts() {
		scope = decomposition.EveryCase
	}
	return r.query(scope), rounds < b.roundsAtRoot && r.stalled <= b.mostStalled && !b.Closed()
}
