package branchcut

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"
)

// split groups rows into parts that share no variable, the largest first.
func split(variables []variable, rows []*row) [][]*row {
	leader := make([]int32, len(variables))
	for v := range leader {
		leader[v] = int32(v)
	}
	find := func(v int32) int32 {
		for leader[v] != v {
			leader[v], v = leader[leader[v]], leader[v]
		}
		return v
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return len(r.Variables) == 0 })
	for _, r := range rows {
		for _, v := range r.Variables {
			leader[find(v)] = find(r.Variables[0])
		}
	}
	var parts [][]*row
	place := map[int32]int{}
	for _, r := range rows {
		first := find(r.Variables[0])
		if _, seen := place[first]; !seen {
			place[first], parts = len(parts), append(parts, nil)
		}
		parts[place[first]] = append(parts[place[first]], r)
	}
	slices.SortStableFunc(parts, func(a, b []*row) int { return cmp.Compare(len(b), len(a)) })
	return parts
}

// A part is some rows with their search, which stands for as long as no row is added to them.
type part struct {
	*tree
	searchers []*searcher
}

// partKey tells a part from what it may grow into: it is its first row that is not rounded, and the number of those.
type partKey struct {
	first *row
	count int
}

func keyOf(rows []*row) (key partKey) {
	for _, r := range rows {
		if r.rank == 0 {
			key.first, key.count = cmp.Or(key.first, r), key.count+1
		}
	}
	return key
}

func (b *solver) searchByParts(ctx context.Context) {
	parts, nodes := map[partKey]*part{}, b.firstNodes
	var x []float64
	for !b.closed() && ctx.Err() == nil && !b.budget.spent() {
		variables, rows := b.snapshot()
		var now []*part
		kept := map[partKey]*part{}
		for _, rows := range split(variables, rows) {
			key := keyOf(rows)
			kept[key] = cmp.Or(parts[key], &part{})
			if kept[key].tree == nil {
				kept[key].tree = b.newPart(variables, rows, x)
			}
			now = append(now, kept[key])
		}
		parts = kept
		var finished bool
		x, finished = b.searchParts(ctx, now, nodes)
		if ctx.Err() != nil {
			return
		}
		before := b.entriesHeld()
		served := b.complete(ctx, x) || before == b.entriesHeld()
		if served && finished {
			return
		}
		if served {
			nodes = min(4*nodes, 20_000)
		} else {
			nodes = max(b.firstNodes, nodes/2)
		}
	}
}

// newPart starts from the better of the best plan and the last round's point, made to meet the rows.
func (b *solver) newPart(variables []variable, rows []*row, last []float64) *tree {
	t := b.newTree(rows)
	t.counted = &b.budget
	plan, _ := b.plans.best()
	for _, start := range [][]float64{b.values(plan), last} {
		x, cost := make([]float64, len(variables)), 0.0
		for _, r := range rows {
			for _, v := range r.Variables {
				if int(v) < len(start) {
					x[v] = start[v]
				}
			}
		}
		cover(variables, rows, x)
		for v, value := range x {
			cost += variables[v].cost * value
		}
		if !slices.ContainsFunc(rows, func(r *row) bool { return r.lacking(x) > 4*r.Allowed }) {
			t.offer(x, cost)
		}
	}
	return t
}

// searchParts gives each part more nodes, and puts their best points together. Threads take a part each, and then share the largest.
func (b *solver) searchParts(ctx context.Context, parts []*part, nodes int) (x []float64, finished bool) {
	began := time.Now()
	var trees []*tree
	var open []*part
	for _, p := range parts {
		trees = append(trees, p.tree)
		if !p.done() {
			p.limit, open = p.nodes+nodes, append(open, p)
			p.searchers = append(p.searchers, make([]*searcher, b.Threads-len(p.searchers))...)
		}
	}
	var taken atomic.Int64
	inParallel(b.Threads, func(thread int) {
		work := func(p *part) {
			if p.searchers[thread] == nil {
				p.searchers[thread] = p.newSearcher(nil)
			}
			p.searchers[thread].run(ctx)
		}
		for i := taken.Add(1); int(i) <= len(open); i = taken.Add(1) {
			work(open[i-1])
		}
		for _, p := range open {
			if p.wantsMore() {
				work(p)
			}
		}
	})
	b.stats.MasterSeconds += time.Since(began).Seconds()
	b.keepIfBetter(trees)
	b.budget.used.Store(weightsIn(trees))

	variables, _ := b.snapshot()
	x, finished = make([]float64, len(variables)), true
	for _, p := range parts {
		finished = finished && p.done()
		if p.done() {
			p.searchers = nil
		}
		best, _ := p.incumbent()
		for _, r := range p.rows {
			for _, v := range r.Variables {
				if int(v) < len(best) {
					x[v] = best[v]
				}
			}
		}
	}
	return x, finished
}

func weightsIn(trees []*tree) (count int64) {
	for _, t := range trees {
		count += t.weights.Load()
	}
	return count
}
