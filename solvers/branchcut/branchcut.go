// Package branchcut finds the cheapest plan in whole modules, with a certificate that package verify checks.
//
// Cuts come from the public oracle and are rounded (root.go). Most rows speak of one small region, so the variables are put into parts
// (partition.go). Each part gets a search of its own, the parts' points are put together, and the rows that this violates start
// the next round (parts.go). Where flow has a cost, every cut speaks of everything, and there is one search that asks the oracle at each node.
//
// Programs run it through package solvers, as "branch-and-cut".
package branchcut

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"netsynth/internal/option"
	"netsynth/internal/proofsize"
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
	point     []float64 // the first LP's, rounded up
	random    *rand.Rand

	// The best proof so far: some trees, or the weights of the first LP.
	proof []*tree
	bound float64
}

// begin returns a solver that has cut its first LP. It is nil on an error, and if ctx ends before there is an oracle.
func begin(ctx context.Context, p *problem.Problem, s problem.Settings) (*solver, error) {
	m := newModel(p)
	m.fields().Set(s.Tuning)
	e, err := newSeparator(ctx, m, s)
	if ctx.Err() != nil {
		return nil, nil //nolint:nilerr,nilnil // being stopped is an answer
	} else if err != nil {
		return nil, err
	}
	b := &solver{model: m, Settings: s, separator: e, plans: newIncumbent(), bound: m.base}
	b.random = rand.New(rand.NewPCG(1+option.SeedOf(s.Tuning), 2))
	b.budget.most = b.mostWeights
	b.relax(ctx)
	return b, nil
}

// Solve takes a problem that has been surveyed, and in which some plan serves all that must be.
func Solve(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	b, err := begin(ctx, p, s)
	if b == nil {
		return &problem.Answer{}, err
	}
	switch {
	case b.closed() || ctx.Err() != nil:
	case p.HasFlowCosts() || !b.useParts:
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

func (b *solver) keepIfBetter(ctx context.Context, trees []*tree) float64 {
	bound := b.base
	for _, t := range trees {
		bound += t.lowest()
	}
	if bound >= b.bound {
		b.proof, b.bound = trees, bound
		proofsize.Report(ctx, weightsIn(trees)/3) // the rest is of nodes that the certificate leaves out, or that were bounded twice
	}
	b.report(bound)
	return bound
}

// glance is judge on the cases that lately gave cuts.
func (b *solver) glance(ctx context.Context, x []float64) []*row {
	defer func(began time.Time) { b.stats.PricingSeconds += time.Since(began).Seconds() }(time.Now())
	return b.pooled(b.separator.glance(ctx, x))
}

// judge also takes the point as a plan, or its repair rounded up.
func (b *solver) judge(ctx context.Context, x []float64, whole bool) verdict {
	began := time.Now()
	defer func() { b.stats.PricingSeconds += time.Since(began).Seconds() }()
	v := b.separator.judge(ctx, x)
	variables, _ := b.snapshot()
	_, cost := b.plans.best()
	switch rounded := b.p.RoundedUp(v.repaired, 0); {
	case ctx.Err() != nil:
		return v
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
	b.pooled(v.cuts)
	return v
}

func (b *solver) newWholeTree(counted *budget) *tree {
	t := b.newTree(counted)
	t.plans, t.base, t.gap = b.plans, b.base, max(0, b.Gap-tolerance.Pruning)
	if !b.p.HasRunningCosts() {
		t.noteCosts()
	}
	return t
}

func (b *solver) searchAsOne(ctx context.Context) {
	t := b.newWholeTree(&b.budget)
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
	for nodes, idle, rest := 1, 0, 0; !t.done() && ctx.Err() == nil && !b.budget.spent(); nodes = min(2*nodes, 512) {
		rest--
		if rest < 0 && nodes > b.firstNodes {
			idle++
			if b.improvePlan(ctx, searchers[0].point(), false) {
				idle = 0
			}
			rest = idle
		}
		plan, cost := b.plans.best()
		t.offer(b.values(plan), cost-b.base)
		t.limit = t.nodes + nodes
		inParallel(len(searchers), func(i int) { searchers[i].run(ctx) })
		b.keepIfBetter(ctx, []*tree{t})
	}
}

func inParallel(count int, work func(i int)) {
	var threads sync.WaitGroup
	for i := range count {
		threads.Go(func() { work(i) })
	}
	threads.Wait()
}
