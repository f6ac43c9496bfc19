// Package benders is the decomposition where plans cost something to run (Benders, 1962). Its master has a variable for each scenario's
// running cost, and one for each event that has been seen to shed demand. A cut, or in the dual a column, is the prices of a cheapest flow.
package benders

import (
	"context"
	"math"
	"slices"
	"time"

	"netsynth/internal/option"
	"netsynth/network"
	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/internal/tolerance"
)

type solver struct {
	parameters
	problem.Settings
	p      *problem.Problem
	pricer *dispatch.Pricer
	master *cutMaster
	// Of the demand that must be served; nil if there is none.
	oracle *separation.Oracle
	cases  *separation.Selection

	centre     []float64
	region     *region
	promised   float64 // what the master expects its plan to save on the centre
	centreCost float64 // with the events that are known
	lookAt     float64 // the gap at which all events are next looked at
	seenEvents bool
	stalled    int // rounds at the same gap
	stalledAt  float64
	best       problem.Answer
	stats      network.Stats
	began      time.Time
}

// Solve takes a problem that has been surveyed, and in which some plan serves all that must be.
func Solve(ctx context.Context, p *problem.Problem, s problem.Settings) *problem.Answer {
	b := &solver{parameters: defaults(), Settings: s, p: p, pricer: dispatch.NewPricer(p, s), centreCost: math.Inf(1), began: time.Now()}
	b.fields().Set(s.Tuning)
	b.master = newMaster(p, b.pricer, b.parameters)
	if b.pricer.EventsCost() {
		b.lookAt = b.firstGap
	}
	if firm := p.Firm(); firm.MaxDemand() > 0 {
		pricing := separation.Defaults()
		pricing.Seed = option.SeedOf(s.Tuning)
		b.oracle = separation.New(firm, firm.TermsWithFreeCapacity(), s, pricing)
		b.cases = separation.NewSelection(firm, pricing)
	}
	b.iterate(ctx, b.firstQuery(ctx))
	return b.finish(ctx)
}

func (b *solver) firstQuery(ctx context.Context) []float64 {
	count := b.p.Scenarios()
	if !b.sampling || count <= 2*b.sample || b.p.HasEvents() {
		return b.master.plan()
	}
	// The largest demand decides most of what is built.
	size := max(b.sample, min(count/16, b.mostGroups))
	var kept []int
	for i := range size {
		kept = append(kept, b.pricer.Order()[i*count/size])
	}
	settings := b.Settings
	settings.Gap, settings.Report = max(b.sampleGap, 5*b.Gap), nil
	plan := b.master.plan()
	if a := b.solveSample(ctx, b.p.Sample(kept), settings); a.Plan != nil {
		for j, x := range a.Plan {
			plan[j] = max(plan[j], x)
		}
		b.firstRadius *= min(1, math.Sqrt(float64(b.sample)/float64(size))) // a larger sample is nearer
	}
	return plan
}

// solveSample leaves a few scenarios to the interior point, whose time does not grow with what there is to build.
func (b *solver) solveSample(ctx context.Context, p *problem.Problem, s problem.Settings) *problem.Answer {
	if p.Scenarios() <= b.sample && blockipm.Suits(ctx, p, b.sampleWork) {
		if a, err := blockipm.SolveRunning(ctx, p, s); err == nil {
			return a
		}
	}
	return Solve(ctx, p, s)
}

func (b *solver) iterate(ctx context.Context, query []float64) {
	wanted := max(b.Gap-tolerance.GapMargin, 6*tolerance.ClosedGap)
	for all, free := !b.pricer.EventsCost(), false; !b.isStalled(); {
		added := b.price(ctx, query, all)
		if ctx.Err() != nil || b.best.Bottleneck != nil {
			return
		}
		stuck := added == 0 && free
		free = b.solveMaster(ctx, max(wanted, b.lookAt), added == 0)
		b.report()
		if b.best.Plan != nil && (b.gap(b.p.Cost(&b.best)) <= wanted || (stuck && all)) {
			return
		}
		if b.master.groups.shared() && !free {
			free = b.refine(ctx, max(wanted, b.lookAt))
		}
		if b.best.Plan != nil && b.gap(b.p.Cost(&b.best)) <= wanted {
			return
		}
		due := (b.gap(b.centreCost) <= max(b.lookAt, wanted) || stuck) && !all
		all, query = !b.pricer.EventsCost() || due, b.master.plan()
		if due && !stuck {
			query, free = b.centre, false
		}
	}
}

// isStalled is asked once in each round. Rounding can keep the master from ever meeting a cut, which then comes again and again.
func (b *solver) isStalled() bool {
	b.stalled++
	if gap := b.gap(b.centreCost); !(gap >= b.stalledAt*(1-1e-6) && gap <= b.stalledAt*(1+1e-6)) {
		b.stalled, b.stalledAt = 0, gap
	}
	return b.stalled > b.mostStalled
}

// refine improves the model before the next pass over all scenarios, by cuts of the groups that it has most wrong.
// It returns what solveMaster last did.
func (b *solver) refine(ctx context.Context, wanted float64) (free bool) {
	for i := 0; i < b.partialRounds && !free && ctx.Err() == nil; i++ {
		began := time.Now()
		b.stats.Rounds++
		query := b.serve(ctx, b.master.plan())
		if query == nil {
			break
		}
		b.pricer.Groups(ctx, query, b.master.groups.worst(b.partialShare), b.master.takeScenario)
		if ctx.Err() != nil {
			break
		}
		_, added, _ := b.master.addCuts(b.centreCost)
		b.stats.PricingSeconds += time.Since(began).Seconds()
		if added == 0 {
			break
		}
		free = b.solveMaster(ctx, wanted, false)
	}
	return free
}

// solveMaster stays within the region until little is left to gain there, and then finds the bound. It reports
// whether the master's plan is then that of the bound.
func (b *solver) solveMaster(ctx context.Context, wanted float64, nothingNew bool) (free bool) {
	began, m := time.Now(), b.master
	defer func() {
		m.dropIdle()
		b.stats.MasterSeconds += time.Since(began).Seconds()
		b.stats.Columns, b.stats.Iterations, b.stats.Flows = m.added, m.lp.Pivots(), b.pricer.Flows()
	}()
	if b.region == nil {
		b.region = newRegion(b.centre, b.p.MaxDemand()/float64(b.p.Nodes()), b.parameters)
	}
	if slices.Contains(b.Without, "halfway") || !b.p.HasFlowCosts() { // the pockets' cuts are then all short
		m.solve(ctx, nil, nil)
		return true
	}
	gain := b.centreCost - m.solve(ctx, b.centre, b.region)
	b.promised = gain
	if small := gain <= wanted/2*b.p.CostScale(b.centreCost); small || nothingNew || b.stats.Rounds%b.roundsPerBound == 0 {
		m.solve(ctx, nil, nil)
		if b.gap(b.centreCost) <= wanted || (small && nothingNew) {
			return true
		}
		if small {
			b.region.scale(b.growth * b.growth)
		}
		m.solve(ctx, b.centre, b.region)
	}
	return false
}

func (b *solver) gap(cost float64) float64 {
	if cost <= b.master.bound {
		return 0
	}
	return (cost - b.master.bound) / b.p.CostScale(cost)
}

// price makes a query feasible, costs it, and returns how many cuts that gave the master. Unless it is to look at all
// events, it takes those that are known.
func (b *solver) price(ctx context.Context, query []float64, all bool) (added int) {
	defer func(began time.Time) { b.stats.PricingSeconds += time.Since(began).Seconds() }(time.Now())
	b.stats.Rounds++
	query = b.serve(ctx, query)
	if query == nil {
		return 0
	}
	b.pricer.Groups(ctx, query, b.master.groups.members, b.master.takeScenario)
	b.seenEvents = b.seenEvents || all
	if all {
		b.pricer.Events(ctx, query, nil, b.master.takeEvent)
	} else if b.seenEvents {
		b.pricer.Events(ctx, query, b.master.events, b.master.takeEvent)
	}
	if ctx.Err() != nil {
		return 0
	}
	running, added, newEvents := b.master.addCuts(b.p.PlanCost(query))
	cost := b.p.PlanCost(query) + running
	if b.region != nil && !newEvents {
		b.region.follow(b.centre, query, (b.centreCost-cost)/b.promised)
	}
	if cost < b.centreCost || newEvents || (all && slices.Equal(query, b.centre)) {
		b.centre, b.centreCost = query, cost
	}
	if all && (b.best.Plan == nil || cost < b.p.Cost(&b.best)) {
		b.best.Plan, b.best.Running = query, running
	}
	if all && b.pricer.EventsCost() {
		b.lookAt = b.gap(cost) / b.progress
	}
	return added
}

// serve also takes the cuts that the master's plan violates. It returns nil if there is no plan, or no time.
func (b *solver) serve(ctx context.Context, query []float64) []float64 {
	if b.oracle == nil {
		return query
	}
	b.cases.Choose(b.stats.Rounds, true)
	found := b.oracle.Separate(ctx, separation.Query{Plan: query, Against: b.master.plan(), Cases: b.cases})
	b.best.Bottleneck = found.Bottleneck
	if ctx.Err() != nil || found.Bottleneck != nil {
		return nil
	}
	b.master.takeShortages(&found)
	return slices.Clone(found.Plan)
}

func (b *solver) report() {
	round := problem.Round{Stats: b.stats, Lower: b.master.bound, Upper: math.Inf(1), Plan: b.master.plan()}
	if b.best.Plan != nil {
		round.Upper = b.p.Cost(&b.best)
	}
	if b.Report != nil {
		b.Report(round)
	}
}

func (b *solver) finish(ctx context.Context) *problem.Answer {
	a := b.best
	if a.Bottleneck != nil {
		return &problem.Answer{Bottleneck: a.Bottleneck, Stats: b.stats}
	}
	if (a.Plan == nil && b.centre != nil) || (a.Plan != nil && b.p.Firm().SmallConsumers() != nil) {
		if a.Plan == nil {
			a.Plan = b.centre
		}
		late, cancel := afterwards(ctx, max(b.lastLook, time.Since(b.began)/10))
		defer cancel()
		dispatch.Complete(late, b.p, b.Settings, &a)
		if a.Plan == nil && a.Bottleneck == nil {
			a = b.best
		}
	}
	a.Stats = b.stats
	if a.Plan == nil {
		return &a
	}
	late, cancel := context.WithTimeout(context.WithoutCancel(ctx), repair.Defaults().LastRepair)
	defer cancel()
	b.master.solve(late, nil, nil)
	// Where it proves as much, the weight of a cut on all a scenario's outages goes to the scenario, and not to each of them.
	compact := a
	compact.Prices = b.master.prices(false)
	if !b.master.weighsAllOutages() || b.p.Gap(&compact) <= max(b.Gap, tolerance.Optimality) {
		return &compact
	}
	a.Prices = b.master.prices(true)
	return &a
}

// afterwards returns a context that ends some time after another does.
func afterwards(ctx context.Context, delay time.Duration) (context.Context, context.CancelFunc) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(delay, cancel) })
	return late, func() {
		stop()
		cancel()
	}
}
