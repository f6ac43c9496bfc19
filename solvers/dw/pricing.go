package dw

import (
	"context"
	"math/rand/v2"
	"sync"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// A pricer prices scenarios on several lanes at once. Which lane gets which scenario depends only
// on the seeded shuffle, never on timing, so equal thread counts give equal plans.
type pricer struct {
	p     *problem.Problem
	steps stepSet
	lanes []*lane

	chosen    []int
	lastShort []int // by scenario: the last round in which it gave a cut
	random    *rand.Rand
	flows     [][]float64 // by scenario: its last flow; nil if flows are passed along instead
	noFlow    []float64
}

type lane struct {
	router     *repair.Router
	cuts       repair.Cuts
	plan       []float64 // serves all the scenarios that this lane priced
	bottleneck *problem.Bottleneck
}

const (
	// hotRounds is how long a scenario counts as lately short. One that binds comes and goes with the
	// master's plan, and must outlast a round or two without a cut.
	hotRounds = 3
	// From this share of the arcs changed, a scenario is nearer to its own last flow than to that of
	// the scenario just priced. Keeping those flows then takes no more memory than the input did.
	manyChanges = 0.25
)

func newPricer(p *problem.Problem, s problem.Settings, steps stepSet) *pricer {
	scenarios := len(p.Scenarios)
	pr := &pricer{
		p: p, steps: steps, lastShort: make([]int, scenarios),
		random: rand.New(rand.NewPCG(1, 4)), noFlow: make([]float64, p.Arcs()),
	}
	for range min(s.Threads, scenarios) {
		pr.lanes = append(pr.lanes, &lane{router: repair.NewRouter(p, s.NewFlow()), plan: make([]float64, p.Arcs())})
	}
	changes := 0
	for _, scenario := range p.Scenarios {
		changes += len(scenario.Changes)
	}
	if steps.has(warmStep) && changes >= int(manyChanges*float64(scenarios*p.Arcs())) {
		pr.flows = make([][]float64, scenarios)
	}
	return pr
}

func (pr *pricer) setHasty(hasty bool) {
	for _, l := range pr.lanes {
		l.router.Hasty = hasty
	}
}

// choose picks and shuffles this round's scenarios, and reports whether they are all there are.
func (pr *pricer) choose(round int, all bool) bool {
	pr.chosen = pr.chosen[:0]
	for k := range pr.p.Scenarios {
		if all || !pr.steps.has(hotStep) || round-pr.lastShort[k] <= hotRounds {
			pr.chosen = append(pr.chosen, k)
		}
	}
	pr.random.Shuffle(len(pr.chosen), func(a, b int) { pr.chosen[a], pr.chosen[b] = pr.chosen[b], pr.chosen[a] })
	return len(pr.chosen) == len(pr.p.Scenarios)
}

// price prices the chosen scenarios from a starting plan, and leaves the cuts in the lanes. The plan
// that it returns holds until the next call; if repair is on, it serves all those scenarios.
func (pr *pricer) price(ctx context.Context, round int, start []float64) ([]float64, *problem.Bottleneck) {
	var others sync.WaitGroup
	for i := 1; i < len(pr.lanes); i++ {
		others.Go(func() { pr.runLane(ctx, i, round, start) })
	}
	pr.runLane(ctx, 0, round, start)
	others.Wait()
	plan := pr.lanes[0].plan
	for _, l := range pr.lanes {
		if l.bottleneck != nil {
			return nil, l.bottleneck
		}
		raise(plan, l.plan)
	}
	return plan, nil
}

func (pr *pricer) runLane(ctx context.Context, index, round int, start []float64) {
	l := pr.lanes[index]
	l.cuts.Reset()
	l.router.SetPlan(start)
	copy(l.plan, start)
	for i := index; i < len(pr.chosen) && l.bottleneck == nil && ctx.Err() == nil; i += len(pr.lanes) {
		k, before := pr.chosen[i], len(l.cuts.List)
		pr.priceScenario(ctx, l, k)
		if len(l.cuts.List) > before {
			pr.lastShort[k] = round
		}
		if !pr.steps.has(carryStep) {
			raise(l.plan, l.router.Plan)
			l.router.SetPlan(start)
		}
	}
	raise(l.plan, l.router.Plan)
}

func (pr *pricer) priceScenario(ctx context.Context, l *lane, k int) {
	r := l.router
	switch {
	case !pr.steps.has(warmStep):
		r.Load(k, pr.noFlow)
	case pr.flows != nil && pr.flows[k] != nil:
		r.Load(k, pr.flows[k])
	default:
		r.Switch(k)
	}
	switch {
	case r.Route():
	case !pr.steps.has(repairStep):
		r.MinimumCuts(&l.cuts)
	default:
		l.bottleneck = r.Buy(ctx)
		if l.bottleneck != nil {
			return
		}
		r.LevelCuts(&l.cuts)
		r.Commit()
	}
	if pr.flows != nil {
		if pr.flows[k] == nil {
			pr.flows[k] = make([]float64, pr.p.Arcs())
		}
		r.Save(pr.flows[k])
	}
}

// cuts yields the last round's cuts in a fixed order.
func (pr *pricer) cuts(yield func(*repair.Cut) bool) {
	for _, l := range pr.lanes {
		for i := range l.cuts.List {
			if !yield(&l.cuts.List[i]) {
				return
			}
		}
	}
}

// entries is the size of the last round's cuts.
func (pr *pricer) entries() (count int) {
	for cut := range pr.cuts {
		count += 1 + len(cut.Arcs)
	}
	return count
}

func raise(plan, other []float64) {
	for j, x := range other {
		plan[j] = max(plan[j], x)
	}
}
