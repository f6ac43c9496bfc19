// Package branchcut finds the cheapest plan in whole modules, with a certificate that package verify checks.
//
// Cuts come from the public oracle and are rounded. Their rows mostly fall into many parts that share no investment. Each part gets
// a search of its own, the parts' plans are put together, and the oracle's cuts against that plan start the next round. Where
// there is just one part, it is searched once, with the oracle asked at every node.
//
// Programs run it through package solvers, as "branch-and-cut".
package branchcut

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

type solver struct {
	*model
	problem.Settings
	separator *separator
	plans     *incumbent
	budget    budget
	stats     network.Stats

	// The best proof so far: some trees, or the weights of the first LP.
	proof []*tree
	bound float64
}

func newSolver(ctx context.Context, p *problem.Problem, s problem.Settings) (b *solver, err error) {
	b = &solver{model: newModel(p), Settings: s, plans: newIncumbent()}
	b.bound = b.base
	b.budget.most = b.mostWeights
	b.separator, err = newSeparator(ctx, b.model, s)
	return b, err
}

// Solve takes a problem that has been surveyed, and in which some plan serves all that must be.
func Solve(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	b, err := newSolver(ctx, p, s)
	if ctx.Err() != nil {
		return &problem.Answer{}, nil //nolint:nilerr // being stopped is an answer
	} else if err != nil {
		return nil, err
	}
	b.relax(ctx)
	variables, rows := b.snapshot()
	parts := split(variables, rows)
	asOne := len(parts) > 0 && float64(len(parts[0])) >= b.dominant*float64(len(rows)) && p.Cases()*float64(p.Arcs()) <= b.cheapLook
	switch {
	case b.closed() || ctx.Err() != nil:
	case asOne || p.HasFlowCosts():
		b.searchAsOne(ctx)
	default:
		b.searchByParts(ctx)
	}
	a := b.answer()
	if a.Plan != nil {
		a.Certificate, a.WholeBound = b.certificate(b.proof), b.bound*(1-1e-11)
	}
	return a, nil
}

func (b *solver) answer() *problem.Answer {
	_, rows := b.snapshot()
	b.stats.Columns = len(rows)
	return &problem.Answer{Plan: b.plans.plan, Running: b.plans.running, Stats: b.stats}
}

func (b *solver) closed() bool {
	plan, cost := b.plans.best()
	return plan != nil && cost-b.bound <= max(b.Gap-tolerance.Pruning, 2*tolerance.Pruning)*b.p.CostScale(cost)
}

func (b *solver) report(bound float64) {
	b.stats.Rounds++
	if plan, cost := b.plans.best(); b.Report != nil {
		_, rows := b.snapshot()
		b.stats.Columns = len(rows)
		b.Report(problem.Round{Stats: b.stats, Lower: min(max(bound, b.bound), cost), Upper: cost, Plan: plan})
	}
}

func (b *solver) keepIfBetter(trees []*tree) {
	bound := b.base
	for _, t := range trees {
		bound += t.lowest()
	}
	if bound >= b.bound {
		b.proof, b.bound = trees, bound
	}
	b.report(bound)
}

// judge also takes the point as a plan, or its repair rounded up.
func (b *solver) judge(ctx context.Context, x []float64, whole bool) []*row {
	began := time.Now()
	defer func() { b.stats.PricingSeconds += time.Since(began).Seconds() }()
	v := b.separator.judge(ctx, x)
	variables, _ := b.snapshot()
	_, cost := b.plans.best()
	switch rounded := b.p.RoundedUp(v.repaired, 0); {
	case ctx.Err() != nil:
		return nil
	case whole && v.serves:
		b.plans.offer(b.p, b.plan(variables, x), v.running)
	case b.p.PlanCost(rounded) >= cost:
	case b.separator.pricer == nil:
		b.plans.offer(b.p, rounded, 0)
	case whole || b.stats.Rounds%8 == 0:
		if running := b.separator.pricer.Cost(ctx, rounded); ctx.Err() == nil {
			b.plans.offer(b.p, rounded, running)
		}
	}
	for i, c := range v.cuts {
		v.cuts[i] = b.add(c)
	}
	return v.cuts
}

// relax is the cutting-plane method on the LP of the whole problem, with rounding. It fills the pool.
func (b *solver) relax(ctx context.Context) {
	t := b.newTree(nil)
	s := t.newSearcher(nil)
	defer func() { b.stats.Iterations += s.lp.Pivots() }()
	for round, stalled := 0, 0; round < b.roundsAtRoot && stalled <= b.mostStalled && !b.closed(); round++ {
		found := b.judge(ctx, s.x, len(s.fractional()) == 0 && slices.Equal(s.x, s.point()))
		if s.add(append(found, s.roundedCuts(found, true)...)) == 0 || ctx.Err() != nil {
			return
		}
		s.settle(ctx, math.Inf(1))
		s.age()
		_, cost := b.plans.best()
		before := t.root.bound
		t.cost = cost - b.base
		s.keepProof(&t.root)
		stalled++
		if t.root.bound-before > b.leastProgress*(min(t.cost, 2*t.root.bound)-t.root.bound) {
			stalled = 0
		}
		b.keepIfBetter([]*tree{t})
		if round&(round+1) == 0 && round > 2 {
			b.complete(ctx, s.pruned(s.point()))
		}
	}
}

// complete makes a plan of a whole point: it adds what the cuts against it ask for, most cheaply first, until there are none.
// It reports whether there were none at once.
func (b *solver) complete(ctx context.Context, x []float64) (served bool) {
	cuts := b.judge(ctx, x, true)
	served = len(cuts) == 0
	for round := 0; len(cuts) > 0 && ctx.Err() == nil && !b.p.HasRunningCosts(); round++ {
		variables, _ := b.snapshot()
		x = slices.Clone(x)
		if !cover(variables, cuts, x) {
			break
		}
		if round < b.mostPrunings {
			x = b.newTree(nil).newSearcher(nil).pruned(x)
		}
		cuts = b.judge(ctx, x, true)
	}
	return served
}

func (b *solver) searchAsOne(ctx context.Context) {
	t := b.newTree(nil)
	plan, cost := b.plans.best()
	t.plans, t.counted, t.gap = b.plans, &b.budget, max(0, b.Gap-tolerance.Pruning)
	t.offer(b.values(plan), cost-b.base)
	alone := b.Settings
	alone.Threads = 1
	var searchers []*searcher
	for range b.Threads {
		e, err := newSeparator(ctx, b.model, alone)
		if err != nil { // ctx has ended, since the first separator could be made
			return
		}
		searchers = append(searchers, t.newSearcher(e))
	}
	for nodes := 1; !t.done() && ctx.Err() == nil && !b.budget.spent(); nodes = min(2*nodes, 512) {
		t.limit = t.nodes + nodes
		inParallel(len(searchers), func(i int) { searchers[i].run(ctx) })
		b.keepIfBetter([]*tree{t})
	}
}

func inParallel(count int, work func(i int)) {
	var threads sync.WaitGroup
	for i := range count {
		threads.Go(func() { work(i) })
	}
	threads.Wait()
}
