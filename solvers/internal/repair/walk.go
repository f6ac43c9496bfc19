package repair

import (
	"context"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
)

// A Walk goes through the events of a scenario whose own demand is served.
type Walk struct {
	// Order lists every event that can stand alone: arcs to lose, and after them, numbered on from
	// Losable, the contingencies.
	Order []int32
	// The walk takes only part Part of Parts, from 0. All parts together cover every case.
	Part, Parts int
	// Mend is called when no flow serves the case at hand. It reports whether one does afterwards.
	Mend func() bool
}

// A walker skips most cases of several outages by an argument. It notes what each single outage's
// detour uses. If that is nothing that the other outages or their detours touch, the two changes to the
// flow can be made together, and the case is served.
type walker struct {
	lost    []int32
	observe func(mark) // if set, is called in each case that had to be looked at, once it is served

	users      [][]int32 // by arc, and after those by node: the places in the order of the detours that use it
	wide       []int32   // the places of detours too long to list
	picked     []int     // by place: the last call of dependents that picked it
	picks      int
	candidates []int32
	survivors  []int32 // the arcs whose single outage is served
}

// widestDetour keeps the lists of users linear in the size of the network.
const widestDetour = 256

// Case returns the case at hand.
func (r *Router) Case() problem.Case {
	if len(r.lost) == 0 {
		return r.now
	}
	return problem.Outage(r.now.Scenario, r.lost)
}

// Events returns an order for a Walk.
func Events(p *problem.Problem) (order []int32) {
	for event := range p.Losable() + len(p.Contingencies) {
		if event >= p.Losable() || p.Outages > 0 {
			order = append(order, int32(event))
		}
	}
	return order
}

// Try enters one case of the present scenario, mends it if it is short, and goes back.
func (r *Router) Try(c problem.Case, mend func() bool) (served bool) {
	m := r.begin()
	r.now = c
	r.view.AddEvent(c)
	for _, change := range r.view.Replaced[m.replaced:] {
		r.refit(change.Index)
	}
	served = r.Route() || mend()
	if r.observe != nil && served {
		r.observe(m)
	}
	r.now = problem.Case{Scenario: c.Scenario}
	r.end(m, served && c.Contingency == 0)
	return served
}

// end ends an event. After a single outage that was served, the flow still serves the scenario, and
// is kept: it has moved off a link that was hard to replace, so later outages find more room. The
// argument for several outages needs every detour to start from one flow.
func (r *Router) end(m mark, servedOutage bool) {
	if !servedOutage || r.p.Outages > 1 {
		r.undo(m)
		return
	}
	lost := r.view.Replaced[m.replaced].Index
	r.view.Rewind(m.replaced)
	r.keep()
	r.refit(lost)
}

// Walk serves its part of the present scenario's events, but for those left out, until ctx ends.
func (r *Router) Walk(ctx context.Context, w Walk) {
	several := r.p.Outages > 1
	if several {
		r.forgetDetours()
	}
	for place, event := range w.Order {
		if place%casesPerLook == 0 && ctx.Err() != nil {
			return
		}
		ours := place%w.Parts == w.Part
		switch contingency := int(event) - r.p.Losable(); {
		case contingency >= 0 && ours:
			r.Try(problem.Case{Scenario: r.now.Scenario, Contingency: contingency + 1}, w.Mend)
		case contingency < 0 && several: // every part needs every detour
			r.lose(event, w, func(m mark) { r.noteDetour(event, m) })
		case ours:
			r.lose(event, w, nil)
		}
	}
	for place := w.Part; several && place < len(r.survivors) && ctx.Err() == nil; place += w.Parts {
		r.lose(r.survivors[place], w, func(m mark) { r.loseMore(ctx, place, w, m) })
	}
}

// casesPerLook is how often a walk asks its context.
const casesPerLook = 16

// lose adds an arc to those lost, and if that case is served calls then before going back.
func (r *Router) lose(j int32, w Walk, then func(mark)) {
	if then == nil && r.flow(int(j)) == 0 {
		return
	}
	r.lost = append(r.lost, j)
	if !r.p.LeftOut.Covers(r.now.Scenario, r.lost) {
		m := r.begin()
		r.view.Set(network.Change{Index: int(j)})
		r.refit(int(j))
		served := r.Route() || w.Mend()
		if served && r.observe != nil {
			r.observe(m)
		}
		if served && then != nil {
			then(m)
		}
		r.end(m, served)
	}
	r.lost = r.lost[:len(r.lost)-1]
}

// loseMore takes every case that adds later survivors to the arcs lost since the mark.
func (r *Router) loseMore(ctx context.Context, last int, w Walk, first mark) {
	if len(r.lost)+1 == r.p.Outages {
		for _, place := range r.dependents(last, first) {
			r.lose(r.survivors[place], w, nil)
		}
		return
	}
	for place := last + 1; place < len(r.survivors) && ctx.Err() == nil; place++ {
		r.lose(r.survivors[place], w, func(mark) { r.loseMore(ctx, place, w, first) })
	}
}

func (r *Router) forgetDetours() {
	if r.users == nil {
		r.users, r.picked = make([][]int32, r.p.Arcs()+r.p.Nodes), make([]int, r.p.Losable())
	}
	for i := range r.users {
		r.users[i] = r.users[i][:0]
	}
	r.wide, r.survivors = r.wide[:0], r.survivors[:0]
}

// eachUsed visits, perhaps several times, the arcs whose flow or capacity has changed since a mark,
// and the nodes that have given up some surplus.
func (r *Router) eachUsed(m mark, visit func(resource int)) {
	for _, j := range r.lost {
		visit(int(j))
	}
	for _, entry := range r.arcs[m.arcs:] {
		if forward := r.g.Edges[r.g.Forward[entry.arc]]; forward.Residual != entry.forward || r.g.Edges[forward.Back].Residual != entry.back {
			visit(int(entry.arc))
		}
	}
	for _, entry := range r.excesses[m.excesses:] {
		if r.g.Excess[entry.node] > entry.excess {
			visit(r.p.Arcs() + int(entry.node))
		}
	}
}

func (r *Router) noteDetour(j int32, m mark) {
	place, size := int32(len(r.survivors)), 0
	r.survivors = append(r.survivors, j)
	r.eachUsed(m, func(int) { size++ })
	if size > widestDetour {
		r.wide = append(r.wide, place)
		return
	}
	r.eachUsed(m, func(resource int) {
		if users := r.users[resource]; len(users) == 0 || users[len(users)-1] != place {
			r.users[resource] = append(users, place)
		}
	})
}

// dependents returns the places after the last whose detours meet what has changed since the mark.
// The slice holds until the next call.
func (r *Router) dependents(last int, m mark) []int32 {
	r.picks++
	r.candidates = r.candidates[:0]
	pick := func(places []int32) {
		for _, place := range slices.Backward(places) {
			if int(place) <= last {
				return
			}
			if r.picked[place] != r.picks {
				r.picked[place] = r.picks
				r.candidates = append(r.candidates, place)
			}
		}
	}
	pick(r.wide)
	r.eachUsed(m, func(resource int) { pick(r.users[resource]) })
	return r.candidates
}
