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
			if local && m.In.Outages == 1 {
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
		c := network.Case{Scenario: k, Lost: make([]int, 1, 8)}
		for j := first; w.In.Outages > 0 && j < len(w.In.Arcs); j += step {
			if !free || !w.detours.stands(j) {
				c.Lost[0] = j
				w.lose(ctx, c, free)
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

// lose takes a case from the one without its last lost arc, and then all that lose later arcs as well.
func (w *walk) lose(ctx context.Context, c network.Case, wasFree bool) {
	j, last := c.Lost[len(c.Lost)-1], len(c.Lost) == w.In.Outages
	carried := w.Flow.Carried(j)
	if (wasFree && last && (carried == Amount{} || w.detours.serve(j))) || w.IsLeftOut(c) || ctx.Err() != nil {
		return
	}
	mark, kept := w.Flow.mark(), len(w.replaced)
	w.set(network.Change{Index: j})
	w.fitLink(j)
	free := w.try(ctx, c)
	for next := j + 1; !last && next < len(w.In.Arcs); next++ {
		w.lose(ctx, network.Case{Scenario: c.Scenario, Lost: append(c.Lost, next)}, free)
	}
	w.rewind(kept)
	if free && wasFree && w.detours != nil {
		w.detours.note(j, carried, mark)
	}
	if !free || w.In.Outages > 1 || w.detours != nil {
		w.Flow.undo(mark)
		return
	}
	w.Flow.keep() // this flow serves the scenario too, and leaves more room for the next outage
	w.fitLink(j)
}
