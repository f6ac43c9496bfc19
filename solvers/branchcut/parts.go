package branchcut

import (
	"context"
	"sync/atomic"
	"time"
)

// A part is some of the whole problem's rows, in a pool of their own, with their search.
type part struct {
	*pool
	held      []*row          // as the whole problem has them
	taken     int             // of those, into the pool
	numbers   map[int32]int32 // of its variables, by id
	tree      *tree
	searchers []*searcher
}

// searchByParts alternates the parts' searches with the rows that their points, put together, violate.
func (b *solver) searchByParts(ctx context.Context) {
	d, nodes, relaxed := newPartition(), b.firstNodes, b.bound
	var binding []weighted
	for _, t := range b.proof {
		binding = t.root.weights
	}
	var x []float64
	for idle, rest := 0, 0; !b.closed() && ctx.Err() == nil && !b.budget.spent(); {
		variables, rows := b.snapshot()
		parts := d.update(rows, x)
		plan, _ := b.plans.best()
		starts := [][]float64{b.values(plan), x}
		for _, p := range parts {
			b.renew(p, variables, starts)
		}
		bound, finished, hard := b.searchParts(ctx, parts, nodes)
		x = assembled(parts, len(variables))
		if ctx.Err() != nil {
			return
		}
		if hard && bound < relaxed && binding != nil { // too much was left out
			for _, w := range binding {
				d.join(w.row)
			}
			binding = nil
			continue
		}
		if len(mostViolated(d.across, x, 1)) > 0 {
			nodes = b.firstNodes
			continue
		}
		entries := b.entriesHeld()
		served := (len(b.glance(ctx, x)) == 0 && len(b.judge(ctx, x, true).cuts) == 0) || entries == b.entriesHeld()
		if served && finished {
			return
		}
		rest--
		if rest < 0 && !finished {
			idle++
			if b.improvePlan(ctx, x, served) {
				idle = 0
			}
			rest = idle
		}
		if served || idle > 0 {
			nodes = min(2*nodes, b.mostNodes)
		}
	}
}

// renew gives a part's search its new rows. One that has done little starts again, since its first cuts and branches are then better.
func (b *solver) renew(p *part, variables []variable, starts [][]float64) {
	old, fresh := p.tree, p.take(b.pool, variables)
	if old != nil && len(fresh) == 0 && old.done() {
		return
	}
	refuted := false
	if old != nil && old.best != nil {
		old.best = padded(old.best, len(p.variables))
		refuted = len(mostViolated(fresh, old.best, 1)) > 0
	}
	restart := old == nil || (old.nodes < b.hardNodes && (refuted || !old.done()) && len(fresh) > 0)
	if restart || refuted {
		p.tree, p.searchers = p.newTree(&b.budget), nil
	}
	p.tree.noteCosts()
	for _, start := range starts {
		if !p.tree.done() {
			p.seed(start)
		}
	}
	if refuted && !restart {
		p.tree.takeOver(old)
	}
}

// take puts the rows that are new in the part's pool, and returns them.
func (p *part) take(whole *pool, variables []variable) (fresh []*row) {
	if p.pool == nil {
		p.pool, p.numbers = whole.newPool(), map[int32]int32{}
	}
	for _, r := range p.held[p.taken:] {
		fresh = append(fresh, r.renumbered(func(v int32) int32 {
			if _, known := p.numbers[v]; !known {
				p.numbers[v], p.variables = int32(len(p.variables)), append(p.variables, variables[v])
			}
			return p.numbers[v]
		}))
	}
	p.taken = len(p.held)
	return p.pooled(fresh)
}

// seed offers the part's share of a point, made to meet its rows.
func (p *part) seed(start []float64) {
	x, cost := make([]float64, len(p.variables)), 0.0
	for place, v := range p.variables {
		if int(v.id) < len(start) {
			x[place] = start[v.id]
		}
	}
	cover(p.variables, p.rows, x)
	for v, value := range x {
		cost += p.variables[v].cost * value
	}
	if len(mostViolated(p.rows, x, 1)) == 0 {
		p.tree.offer(x, cost)
	}
}

// ownCuts returns those that the part made itself and that bind at its root, as the whole problem has them.
func (p *part) ownCuts() (cuts []*row) {
	if p.tree == nil {
		return nil
	}
	for _, w := range p.tree.root.weights {
		if w.row.source == nil {
			cuts = append(cuts, w.row.renumbered(func(v int32) int32 { return p.variables[v].id }))
		}
	}
	return cuts
}

// searchParts gives each part more nodes. Threads take a part each, and then share the largest.
func (b *solver) searchParts(ctx context.Context, parts []*part, nodes int) (bound float64, finished, hard bool) {
	began := time.Now()
	var trees []*tree
	var open []*part
	for _, p := range parts {
		trees = append(trees, p.tree)
		if !p.tree.done() {
			p.tree.limit, open = p.tree.nodes+nodes, append(open, p)
			p.searchers = append(p.searchers, make([]*searcher, b.Threads-len(p.searchers))...)
		}
	}
	var taken atomic.Int64
	inParallel(b.Threads, func(thread int) {
		work := func(p *part) {
			if p.searchers[thread] == nil {
				p.searchers[thread] = p.tree.newSearcher(nil)
			}
			p.searchers[thread].run(ctx)
		}
		for i := taken.Add(1); int(i) <= len(open); i = taken.Add(1) {
			work(open[i-1])
		}
		for _, p := range open {
			if p.tree.wantsMore() {
				work(p)
			}
		}
	})
	b.stats.MasterSeconds += time.Since(began).Seconds()
	bound, finished = b.keepIfBetter(ctx, trees), true
	b.budget.used.Store(weightsIn(trees))
	for _, p := range open {
		if p.tree.done() {
			p.searchers = nil
		} else {
			finished, hard = false, hard || p.tree.nodes >= b.hardNodes
		}
	}
	return bound, finished, hard
}

// assembled puts the parts' best points together.
func assembled(parts []*part, variables int) []float64 {
	x := make([]float64, variables)
	for _, p := range parts {
		for v, value := range p.tree.best {
			x[p.variables[v].id] = value
		}
	}
	return x
}

func weightsIn(trees []*tree) (count int64) {
	for _, t := range trees {
		count += t.weights.Load()
	}
	return count
}
