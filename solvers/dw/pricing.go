package dw

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// A pricer prices cases on several lanes at once. Which lane gets which depends only on the seeded
// shuffle, never on timing, so equal thread counts give equal plans.
type pricer struct {
	p      *problem.Problem
	steps  stepSet
	lanes  []*lane
	split  bool // each lane takes a part of every scenario's events, in place of whole scenarios
	random *rand.Rand

	// This round's work: the chosen scenarios, each with all events or else with its hot ones.
	chosen    []int
	every     bool
	events    []int32
	hotEvents map[int][]problem.Case

	lastShort map[problem.Case]int // the last round in which a hot case gave a cut
	flows     [][]float64          // by scenario: its last flow; nil if flows are passed along instead
	noFlow    []float64
}

type lane struct {
	router     *repair.Router
	cuts       repair.Cuts
	plan       []float64      // serves all the cases that this lane priced
	short      []problem.Case // those that gave cuts
	bottleneck *problem.Bottleneck
}

const (
	// hotRounds is how long a case counts as lately short. One that binds comes and goes with the
	// master's plan, and must outlast a round or two without a cut.
	hotRounds = 3
	// Up to this share of all cases stay hot for good. Pricing them is cheap beside finding them again.
	fewHot = 1.0 / 16
	// From this many changes for each arc, a scenario is nearer to its own last flow than to that of
	// the scenario just priced. Keeping those flows then takes no more memory than the input did.
	manyChanges = 0.25
	// roundBudget bounds the nodes, arcs and cuts that a round stores, at about 30 bytes each. Beyond it
	// a round takes no more cuts, but still finishes its plan.
	roundBudget = 4 << 20
)

func newPricer(p *problem.Problem, s problem.Settings, steps stepSet) *pricer {
	workers := p.Workers(s.Threads)
	pr := &pricer{
		p: p, steps: steps, split: repair.SplitsEvents(p, workers), random: rand.New(rand.NewPCG(1, 4)),
		events: repair.Events(p), lastShort: map[problem.Case]int{}, noFlow: make([]float64, p.Arcs()),
	}
	pr.lanes = make([]*lane, workers)
	pr.eachLane(func(i int) {
		l := &lane{router: repair.NewRouter(p, s.NewFlow()), plan: make([]float64, p.Arcs())}
		l.router.Global = !steps.has(nearbyStep)
		l.cuts.Budget = roundBudget / workers
		pr.lanes[i] = l
	})
	changes := 0
	for _, scenario := range p.Scenarios {
		changes += len(scenario.Changes) + len(scenario.Demands)
	}
	if steps.has(warmStep) && !pr.split && changes >= int(manyChanges*float64(len(p.Scenarios)*p.Arcs())) {
		pr.flows = make([][]float64, len(p.Scenarios))
	}
	return pr
}

func (pr *pricer) eachLane(work func(index int)) {
	var others sync.WaitGroup
	for i := 1; i < len(pr.lanes); i++ {
		others.Go(func() { work(i) })
	}
	work(0)
	others.Wait()
}

func (pr *pricer) setHasty(hasty bool) {
	for _, l := range pr.lanes {
		l.router.Hasty = hasty
	}
}

// choose picks and shuffles this round's cases, and reports whether they are all there are.
func (pr *pricer) choose(round int, every bool) bool {
	var hot []problem.Case
	crowded := float64(len(pr.lastShort)) > fewHot*pr.p.Cases()
	for c, last := range pr.lastShort {
		if crowded && round-last > hotRounds {
			delete(pr.lastShort, c)
		} else {
			hot = append(hot, c)
		}
	}
	pr.every = every || !pr.steps.has(hotStep) || (!pr.p.HasEvents() && len(hot) == len(pr.p.Scenarios))
	pr.chosen, pr.hotEvents = pr.chosen[:0], map[int][]problem.Case{}
	if pr.every {
		for k := range pr.p.Scenarios {
			pr.chosen = append(pr.chosen, k)
		}
		shuffle(pr.random, pr.events)
	} else {
		pr.chooseHot(hot)
	}
	shuffle(pr.random, pr.chosen)
	return pr.every
}

func (pr *pricer) chooseHot(hot []problem.Case) {
	slices.SortFunc(hot, problem.Case.Compare)
	for _, c := range hot {
		pr.chosen = append(pr.chosen, c.Scenario)
		if c != (problem.Case{Scenario: c.Scenario}) {
			pr.hotEvents[c.Scenario] = append(pr.hotEvents[c.Scenario], c)
		}
	}
	pr.chosen = slices.Compact(pr.chosen)
	for _, k := range pr.chosen {
		shuffle(pr.random, pr.hotEvents[k])
	}
}

func shuffle[T any](random *rand.Rand, items []T) {
	random.Shuffle(len(items), func(a, b int) { items[a], items[b] = items[b], items[a] })
}

// price prices the chosen cases from a starting plan, and leaves in the lanes the cuts that the
// master's plan violates. The plan that it returns holds until the next call; if repair is on, it
// serves all those cases.
func (pr *pricer) price(ctx context.Context, round int, start, masters []float64) ([]float64, *problem.Bottleneck) {
	pr.eachLane(func(i int) {
		pr.lanes[i].cuts.Against = masters
		pr.runLane(ctx, i, start)
	})
	plan := pr.lanes[0].plan
	for _, l := range pr.lanes {
		if l.bottleneck != nil {
			return nil, l.bottleneck
		}
		raise(plan, l.plan)
		for _, c := range l.short {
			pr.lastShort[c] = round
		}
	}
	return plan, nil
}

func (pr *pricer) runLane(ctx context.Context, index int, start []float64) {
	l := pr.lanes[index]
	l.cuts.Reset()
	l.short = l.short[:0]
	l.router.SetPlan(start)
	copy(l.plan, start)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	walk := repair.Walk{Order: pr.events, Parts: 1, Mend: func() bool { return pr.mend(ctx, l, stop) }}
	first, step := index, len(pr.lanes)
	if pr.split {
		first, step, walk.Part, walk.Parts = 0, 1, index, len(pr.lanes)
	}
	for i := first; i < len(pr.chosen) && ctx.Err() == nil; i += step {
		pr.priceScenario(ctx, l.router, pr.chosen[i], walk)
		if !pr.steps.has(carryStep) {
			raise(l.plan, l.router.Plan)
			l.router.SetPlan(start)
		}
	}
	raise(l.plan, l.router.Plan)
}

func (pr *pricer) priceScenario(ctx context.Context, r *repair.Router, k int, walk repair.Walk) {
	switch {
	case !pr.steps.has(warmStep):
		r.Load(k, pr.noFlow)
	case pr.flows != nil && pr.flows[k] != nil:
		r.Load(k, pr.flows[k])
	default:
		r.Switch(k)
	}
	if r.Route() || walk.Mend() {
		pr.priceEvents(ctx, r, k, walk)
	}
	if pr.flows != nil {
		if pr.flows[k] == nil {
			pr.flows[k] = make([]float64, pr.p.Arcs())
		}
		r.Save(pr.flows[k])
	}
}

func (pr *pricer) priceEvents(ctx context.Context, r *repair.Router, k int, walk repair.Walk) {
	if pr.every {
		r.Walk(ctx, walk)
		return
	}
	hot := pr.hotEvents[k]
	for i := walk.Part; i < len(hot) && ctx.Err() == nil; i += walk.Parts {
		r.Try(hot[i], walk.Mend)
	}
}

// mend takes the cuts of a case that is short, and reports whether it is served afterwards.
func (pr *pricer) mend(ctx context.Context, l *lane, stop func()) bool {
	r, full := l.router, l.cuts.Full()
	if !pr.steps.has(repairStep) {
		short := r.MinimumCuts(&l.cuts)
		if short && !full {
			l.short = append(l.short, r.Case())
		}
		return !short
	}
	if b := r.Buy(ctx); b != nil && l.bottleneck == nil {
		l.bottleneck = b
		stop()
	}
	if ctx.Err() == nil && !full && r.LevelCuts(&l.cuts) {
		l.short = append(l.short, r.Case())
	}
	r.Commit()
	return ctx.Err() == nil
}

// cuts returns the last round's cuts.
func (pr *pricer) cuts() (cuts []*repair.Cuts) {
	for _, l := range pr.lanes {
		cuts = append(cuts, &l.cuts)
	}
	return cuts
}

// entries is the size of the last round's cuts, written out.
func (pr *pricer) entries() (count int) {
	for _, l := range pr.lanes {
		for _, cut := range l.cuts.List {
			count += 1 + cut.Length
		}
	}
	return count
}

func (pr *pricer) foundShortage() bool {
	return slices.ContainsFunc(pr.lanes, func(l *lane) bool { return len(l.short) > 0 })
}

// flowsFound counts the cases that were looked at so far, which those skipped by an argument are not.
func (pr *pricer) flowsFound() (count int) {
	for _, l := range pr.lanes {
		count += l.router.Routes
	}
	return count
}

func (pr *pricer) scans() (count int) {
	for _, l := range pr.lanes {
		count += l.router.Scans
	}
	return count
}

func raise(plan, other []float64) {
	for j, x := range other {
		plan[j] = max(plan[j], x)
	}
}
