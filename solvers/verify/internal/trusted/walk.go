package trusted

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"netsynth/network"
)

// A walk is one goroutine's share of a pass.
type walk struct {
	*Trial
	find    Finder
	detours *detours // or nil
	costs   []float64
	cost    float64
	fail    func()
}

// Walk takes a search through the cases of a pass, and returns the weighted cost of its flows. It calls fail, from any goroutine, at each
// case that is not served.
func (m *Model) Walk(ctx context.Context, p Pass, search Search, fail func()) (cost float64) {
	keys, local := search.Order(p)
	order := make([]int, len(m.Scenarios))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(keys[j], keys[k]) })
	const scenariosEach = 4
	count := runtime.GOMAXPROCS(0)
	shareEvents := m.In.HasEvents() && p.Purpose != Dispatching && len(order) < scenariosEach*count
	if !shareEvents {
		count = min(count, len(order))
	}
	costs := make([]float64, count)
	var workers sync.WaitGroup
	for i := range costs {
		workers.Go(func() {
			w := walk{Trial: m.NewTrial(p), fail: fail}
			w.find = search.Finder(p, w.Flow)
			if local && m.In.Outages == 1 && len(m.Groups) == len(m.In.Arcs) {
				w.detours = newDetours(w.Flow)
			}
			if shareEvents {
				w.takeScenarios(ctx, order, i, count)
			} else {
				w.takeScenarios(ctx, order[i*len(order)/count:(i+1)*len(order)/count], 0, 1)
			}
			costs[i] = w.cost
		})
	}
	workers.Wait()
	for _, more := range costs {
		cost += more
	}
	return cost
}

// takeScenarios takes of their events those from the first on, in steps.
func (w *walk) takeScenarios(ctx context.Context, scenarios []int, first, step int) {
	if w.Purpose == Dispatching {
		w.costs = make([]float64, len(w.Links))
	}
	for _, k := range scenarios {
		if ctx.Err() != nil {
			return
		}
		w.MoveTo(k)
		free := w.try(ctx, network.Case{Scenario: k})
		if w.Purpose == Dispatching {
			continue
		}
		w.detours.follow()
		for i := first; i < len(w.Contingencies) && ctx.Err() == nil; i += step {
			if c := (network.Case{Scenario: k, Contingency: i + 1}); !w.IsLeftOut(c) {
				w.During(c, func() { w.try(ctx, c) })
			}
		}
		for g := first; g < len(w.Groups); g += step {
			if !free || !w.detours.stands(g) {
				w.lose(ctx, network.Case{Scenario: k}, g, 1, free)
			}
		}
	}
}

// try reports whether the case is served with nothing shed.
func (w *walk) try(ctx context.Context, c network.Case) (free bool) {
	w.find(ctx, c)
	served := w.serves(c)
	if !served {
		w.fail()
	}
	if w.Purpose == Dispatching {
		w.cost += w.In.CaseWeight(c) * w.bill(w.FlowCosts(c, w.costs))
	} else if w.Purpose == Shedding && IsEvent(c) {
		w.cost += w.In.CaseWeight(c) * w.bill(nil)
	}
	return served && len(w.Flow.Shedding()) == 0
}

// lose takes a case with one more group lost, which makes so many, and then all that lose later groups as well. Where there are detours,
// each group is the arc at its place.
func (w *walk) lose(ctx context.Context, c network.Case, g, count int, wasFree bool) {
	arcs, last := w.Groups[g].Arcs, count == w.In.Outages
	carried := w.Flow.Carried(arcs[0])
	if wasFree && last && len(arcs) == 1 && (carried == Amount{} || w.detours.serve(g)) {
		return
	}
	c.Lost = append(slices.Clip(c.Lost), arcs...)
	slices.Sort(c.Lost)
	if w.IsLeftOut(c) || ctx.Err() != nil {
		return
	}
	mark, kept := w.Flow.mark(), len(w.replaced)
	for _, j := range arcs {
		w.set(network.Change{Index: j})
		w.fitLink(j)
	}
	free := w.try(ctx, c)
	for next := g + 1; !last && next < len(w.Groups); next++ {
		w.lose(ctx, c, next, count+1, free)
	}
	w.rewind(kept)
	if free && wasFree && w.detours != nil {
		w.detours.note(g, carried, mark)
	}
	if !free || w.In.Outages > 1 || w.detours != nil {
		w.Flow.undo(mark)
		return
	}
	w.Flow.keep() // this flow serves the scenario too, and leaves more room for the next outage
	for _, j := range arcs {
		w.fitLink(j)
	}
}
