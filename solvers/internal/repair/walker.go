package repair

import (
	"cmp"
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// A Walker takes a flow through cases, and leaves each as it found it or with more room.
//
// Invariant: a case that it neither leaves out nor hands to Mend is served by the plan. Between cases the
// flow serves the scenario.
type Walker struct {
	// Mend is called when no flow serves the case at hand. It reports whether one does afterwards.
	Mend func() bool
	// Observe, if set, is called in each case that is served, with each arc whose flow may differ from the scenario's.
	Observe func(arc int, flow float64)

	f         *Flow
	router    *Router
	detours   detours
	standings standings
	local     bool // each scenario changes little, so most detours stand from one to the next
}

// NewWalker returns a walker that still needs its Mend.
func NewWalker(router *Router) *Walker {
	return &Walker{f: router.f, router: router, standings: standings{f: router.f}, local: router.f.parameters.areLocal(router.f.p)}
}

// A Part is one worker's share of some work: every Of-th piece, from Index on.
type Part struct{ Index, Of int }

// Whole is all of the work.
var Whole = Part{0, 1}

// Events lists every event that can stand alone: arcs to lose, and after them, numbered on from Losable,
// the contingencies.
func Events(p *problem.Problem) (order []int32) {
	for event := range p.Losable() + p.Contingencies() {
		if event >= p.Losable() || p.Outages() > 0 {
			order = append(order, int32(event))
		}
	}
	return order
}

// SplitsEvents reports whether workers should each take a part of every scenario's events, because
// there are too few scenarios to share out evenly.
func (s *Parameters) SplitsEvents(p *problem.Problem, workers int) bool {
	return p.HasEvents() && p.Scenarios() < s.ScenariosEach*workers
}

// GroupBySize brings scenarios of about one total demand together, the largest first, if moving between them would
// otherwise take passes over the network that their few changes do not warrant. It keeps the order within a group.
func (s *Parameters) GroupBySize(p *problem.Problem, scenarios []int) {
	changes, least := 0, p.MaxDemand()
	for _, k := range scenarios {
		scenario := p.Scenario(k)
		changes += 1 + len(scenario.Changes) + len(scenario.Demands)
		least = min(least, scenario.Total)
	}
	if p.HasEvents() || s.LeastAmple*p.MaxDemand() < 2*least || s.Crowd*changes > len(scenarios)*p.Arcs() {
		return
	}
	size := func(k int) int { return math.Ilogb(p.Scenario(k).Total) }
	slices.SortStableFunc(scenarios, func(a, b int) int { return cmp.Compare(size(b), size(a)) })
}

// EveryCase takes one part of all cases. It passes over the events of a scenario that is not served.
func (w *Walker) EveryCase(ctx context.Context, part Part) {
	p := w.f.p
	order, events := Events(p), Whole
	from, to := part.Index*p.Scenarios()/part.Of, (part.Index+1)*p.Scenarios()/part.Of
	if w.f.parameters.SplitsEvents(p, part.Of) {
		from, to, events = 0, p.Scenarios(), part
	}
	scenarios := make([]int, to-from)
	for i := range scenarios {
		scenarios[i] = from + i
	}
	w.f.parameters.GroupBySize(p, scenarios)
	if near := w.f.parameters.ByPlace(p); near != nil {
		scenarios = near[from:to]
	}
	for _, k := range scenarios {
		if ctx.Err() == nil && w.serveScenario(k) {
			w.Walk(ctx, order, events)
		}
	}
}

func (w *Walker) serveScenario(k int) (served bool) {
	if w.Observe != nil { // which reads the journal
		e := w.f.begin()
		defer w.f.journal.keep()
		defer w.observe(e)
	}
	w.f.Switch(k)
	return w.Serve()
}

// Serve routes the case at hand, and mends it if it is short.
func (w *Walker) Serve() bool { return w.router.Route() || w.Mend() }

func (w *Walker) observe(e event) {
	if w.Observe == nil {
		return
	}
	for _, entry := range w.f.journal.arcs[e.arcs:] {
		w.Observe(int(entry.arc), w.f.On(int(entry.arc)))
	}
}

// Try enters one case of the present scenario, mends it if it is short, and goes back.
func (w *Walker) Try(c problem.Case) (served bool) {
	e := w.f.enterCase(c)
	served = w.Serve()
	if served {
		w.observe(e)
	}
	w.f.now = problem.Case{Scenario: c.Scenario}
	w.end(e, served && c.Contingency == 0)
	return served
}

// end ends an event. After a single outage that was served, the flow still serves the scenario, and
// is kept: it has moved off a link that was hard to replace, so later outages find more room. The
// argument for several outages needs every detour to start from one flow.
func (w *Walker) end(e event, servedOutage bool) {
	if servedOutage && w.f.p.Outages() == 1 {
		w.f.restore(e)
	} else {
		w.f.undo(e)
	}
}

// Walk serves a part of the events of the present scenario, which is served, until ctx ends. The order
// is any of Events.
func (w *Walker) Walk(ctx context.Context, order []int32, part Part) {
	f, several := w.f, w.f.p.Outages() > 1
	if several {
		w.detours.reset(f)
	}
	if w.local {
		w.standings.follow()
	}
	run := max(1, len(order)/part.Of/f.parameters.RunsEach)
	settled, looked := w.standings.settled, 0
	for place, event := range order {
		if int(event) < min(len(settled), f.p.Losable()) && settled[event] {
			continue
		}
		looked++
		if looked%f.parameters.CasesPerLook == 1 && ctx.Err() != nil {
			return
		}
		ours := place/run%part.Of == part.Index
		switch contingency := int(event) - f.p.Losable(); {
		case contingency >= 0 && ours:
			if c := (problem.Case{Scenario: f.now.Scenario, Contingency: contingency + 1}); !f.p.LeavesOutContingencies() || !f.p.LeavesOutCase(c) {
				w.Try(c)
			}
		case contingency < 0 && several: // every part needs every detour
			w.lose(event, func(m mark) { w.detours.note(event, m) })
		case ours:
			w.lose(event, nil)
		}
	}
	for place := part.Index; several && place < len(w.detours.survivors) && ctx.Err() == nil; place += part.Of {
		w.lose(w.detours.survivors[place], func(m mark) { w.loseMore(ctx, place, m) })
	}
}

// lose adds an arc to those lost, and if that case is served calls then before going back.
func (w *Walker) lose(j int32, then func(mark)) {
	f := w.f
	if then == nil && f.On(int(j)) == 0 {
		return
	}
	f.lost = append(f.lost, j)
	if w.local {
		w.loseOne(j)
	} else if !f.p.LeavesOut(f.now.Scenario, f.lost) {
		e := f.lose(j)
		served := w.Serve()
		if served {
			w.observe(e)
		}
		if served && then != nil {
			then(e.mark)
		}
		w.end(e, served)
	}
	f.lost = f.lost[:len(f.lost)-1]
}

// loseOne is for an arc that is lost alone, where detours stand.
func (w *Walker) loseOne(j int32) {
	f := w.f
	if w.standings.serve(j, w.Observe) || f.p.LeavesOut(f.now.Scenario, f.lost) {
		return
	}
	lost := f.On(int(j))
	e := f.lose(j)
	served := w.Serve()
	if served {
		w.observe(e)
		w.standings.note(j, lost, e.mark)
	}
	f.undo(e) // a flow that moved would upset the other detours
}

// loseMore takes every case that adds later survivors to the arcs lost since the mark.
func (w *Walker) loseMore(ctx context.Context, last int, first mark) {
	survivors := w.detours.survivors
	if len(w.f.lost)+1 == w.f.p.Outages() {
		for _, place := range w.detours.dependents(last, first) {
			w.lose(survivors[place], nil)
		}
		return
	}
	for place := last + 1; place < len(survivors) && ctx.Err() == nil; place++ {
		w.lose(survivors[place], func(mark) { w.loseMore(ctx, place, first) })
	}
}
