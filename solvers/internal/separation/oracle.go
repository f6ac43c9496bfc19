// Package separation is the oracle of every cutting-plane method here: given a plan, it finds the cuts that
// the plan violates, or the cases that it leaves short, on all threads. In the dual, that is pricing.
//
// Package oracle offers it to other modules.
package separation

import (
	"context"
	"slices"
	"sync"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// An Oracle keeps a flow for each thread from one call to the next. Which thread gets which case never
// depends on timing, so equal thread counts give equal answers. It is for one caller at a time; several
// oracles can share a problem.
type Oracle struct {
	p          *problem.Problem
	parameters Parameters
	workers    []*worker
	split      bool        // each worker takes a part of every scenario's events, in place of whole scenarios
	flows      [][]float64 // by scenario: its last flow; nil if flows are passed along instead
	noFlow     []float64
}

// New returns an oracle that buys at the costs and within the limits of the terms. It reads them at each
// call, so their owner may change them in between.
func New(p *problem.Problem, terms problem.Terms, s problem.Settings, parameters Parameters) *Oracle {
	count := p.Workers(s.Threads)
	o := &Oracle{
		p: p, parameters: parameters, workers: make([]*worker, count),
		split: parameters.Search.SplitsEvents(p, count), noFlow: make([]float64, p.Arcs()),
	}
	inParallel(len(o.workers), func(i int) {
		kit := repair.NewKit(p, terms, s.NewFlow(), parameters.Search)
		o.workers[i] = &worker{Kit: kit, levels: repair.NewLevelSets(kit.Flow), plan: make([]float64, p.Arcs()), borders: make([]bool, p.Arcs())}
		o.workers[i].cuts.Budget = parameters.Budget / count
	})
	if parameters.WarmStart && !o.split && p.Changes() >= int(parameters.ManyChanges*float64(p.Scenarios()*p.Arcs())) {
		o.flows = make([][]float64, p.Scenarios())
	}
	return o
}

func inParallel(count int, work func(index int)) {
	var others sync.WaitGroup
	for i := 1; i < count; i++ {
		others.Go(func() { work(i) })
	}
	work(0)
	others.Wait()
}

// A Query asks for the cuts that one plan violates.
type Query struct {
	Plan []float64 // within the terms
	// Against is the plan that a cut must violate too, to be kept: the master's, where Plan is a point between
	// that and a stability centre.
	Against []float64
	Cases   *Selection
}

// A Result holds until the oracle's next call.
type Result struct {
	Short []problem.Case // those that gave cuts
	// Plan is the query's, raised until it serves the selected cases. Without Parameters.Repair it is not raised.
	Plan       []float64
	Bottleneck *problem.Bottleneck // if set, no plan within the terms serves that case, and the rest means nothing

	cuts []*repair.Cuts // for Take
}

// Entries is the size of the cuts, written out.
func (r *Result) Entries() (count int) {
	for _, cuts := range r.cuts {
		for _, cut := range cuts.List {
			count += 1 + cut.Length
		}
	}
	return count
}

// Separate answers a query. If ctx ends, the result means nothing.
func (o *Oracle) Separate(ctx context.Context, q Query) Result {
	inParallel(len(o.workers), func(i int) { o.separatePart(ctx, i, q) })
	r := Result{Plan: o.workers[0].plan}
	for _, w := range o.workers {
		if w.bottleneck != nil {
			return Result{Bottleneck: w.bottleneck}
		}
		raise(r.Plan, w.plan)
		r.cuts = append(r.cuts, &w.cuts)
		r.Short = append(r.Short, w.short...)
	}
	return r
}

// Decompose returns the cuts of the level sets of one scenario's prices, by node, with the weights that add
// up to them.
func (o *Oracle) Decompose(k int, prices []float64) *repair.Cuts {
	w := o.workers[0]
	sparse, cuts := w.Buyer.Prices, &repair.Cuts{Against: slices.Clone(w.Flow.Plan)}
	defer sparse.Clear()
	for v, price := range prices {
		if price > 0 {
			sparse.Raise(int32(v), price)
		}
	}
	w.levels.Decompose(k, sparse, cuts)
	return cuts
}

// Flows counts the cases that were looked at so far, which those skipped by an argument are not.
func (o *Oracle) Flows() (count int) {
	for _, w := range o.workers {
		count += w.Router.Routes
	}
	return count
}

// Scans is about how many edges were looked at so far.
func (o *Oracle) Scans() (count int) {
	for _, w := range o.workers {
		count += w.Flow.Scans
	}
	return count
}

func raise(plan, other []float64) {
	for j, x := range other {
		plan[j] = max(plan[j], x)
	}
}
