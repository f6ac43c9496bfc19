package branchcut

import (
	"context"
	"slices"
	"sync"

	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/oracle"
)

// A separator finds cuts of the whole problem: of sets through the public oracle, and of running costs by cheapest flows.
// It is for one goroutine.
type separator struct {
	*model
	oracle *oracle.Oracle      // nil if all demand has a price
	small  *oracle.Oracle      // of the consumers that the first would lose in rounding; nil if there are none
	pricer *dispatch.Pricer    // nil without running costs
	makers []*problem.RowMaker // by worker
}

func newSeparator(ctx context.Context, m *model, s problem.Settings) (*separator, error) {
	e := &separator{model: m}
	for range s.Threads {
		e.makers = append(e.makers, m.p.NewRowMaker())
	}
	if m.p.HasRunningCosts() {
		e.pricer = dispatch.NewPricer(m.p, s)
	}
	if m.p.Firm().MaxDemand() == 0 {
		return e, nil
	}
	var err error
	e.oracle, err = oracle.New(ctx, m.p.Instance(), oracle.Options{Flow: s.Flow, Threads: s.Threads})
	if small := m.p.WithTinyConsumersOnly(); small != nil && err == nil {
		e.small, err = oracle.New(ctx, small, oracle.Options{Flow: s.Flow, Threads: s.Threads})
	}
	return e, err
}

// A verdict is on one point.
type verdict struct {
	cuts     []*row    // that it violates; they are not in the pool yet
	repaired []float64 // its plan, raised until it serves
	serves   bool      // without that
	running  float64   // the running cost, if it serves
}

// judge looks at running costs only once the point serves what it must. If ctx ends, its verdict means nothing.
func (e *separator) judge(ctx context.Context, x []float64) verdict {
	variables, _ := e.snapshot()
	plan := e.plan(variables, x)
	v := verdict{repaired: plan}
	violated := func(r *row) bool { return e.violates(variables, x, r) }
	var err error
	if e.oracle != nil {
		v.cuts, v.repaired, err = e.shortages(ctx, x, e.oracle.Separate)
	}
	if e.small != nil && err == nil {
		var cuts []*row
		var repaired []float64
		cuts, repaired, err = e.shortages(ctx, x, e.small.Separate)
		v.cuts = append(v.cuts, cuts...)
		for j := 0; len(cuts) > 0 && j < len(repaired); j++ {
			v.repaired[j] = max(v.repaired[j], repaired[j])
		}
	}
	if err != nil { // rounding has hidden every repair
		for j := range v.repaired {
			v.repaired[j] = e.p.Useful(j)
		}
	}
	v.serves = len(v.cuts) == 0 && ctx.Err() == nil && err == nil
	if e.pricer == nil || !v.serves {
		return v
	}
	var mu sync.Mutex
	take := func(r *dispatch.Recourse, cost float64) {
		prices := slices.Clone(r.Prices())
		var cut *row
		if e.p.Weight(r.Case) > 0 {
			cut = e.fromCase(r.Case, prices, e.makers[r.Worker].WholeRow(r.Case, prices, e.gates, e.sufficient), true)
		}
		mu.Lock()
		defer mu.Unlock()
		v.running += cost
		if violated(cut) {
			v.cuts = append(v.cuts, cut)
		}
	}
	opened := slices.Clone(x)
	for j := range plan {
		opened[j] = plan[j] / e.size(j)
	}
	e.pricer.Open(e.gates, opened)
	plan = e.counted(plan)
	e.pricer.Scenarios(ctx, plan, func(r *dispatch.Recourse) { take(r, e.p.Weight(r.Case)*r.Cost) })
	e.pricer.Open(nil, nil) // an event refits only the arcs that it changes
	e.pricer.EveryEvent(ctx, plan, func(r *dispatch.Recourse) { take(r, e.p.Weight(r.Case)*r.Cost) })
	return v
}

func (e *separator) violates(variables []variable, x []float64, r *row) bool {
	if r == nil {
		return false
	}
	left := r.Need
	for i, j := range r.Variables {
		if int(j) < len(variables) && variables[j].cost == 0 {
			left -= r.Gains[i] * variables[j].most
		} else if int(j) < len(x) {
			left -= r.Gains[i] * x[j]
		}
	}
	return left > 4*r.Allowed
}

// glance looks only at the cases that lately gave cuts.
func (e *separator) glance(ctx context.Context, x []float64) (rows []*row) {
	if e.oracle != nil {
		rows, _, _ = e.shortages(ctx, x, e.oracle.SeparateActive)
	}
	return rows
}

func (e *separator) shortages(ctx context.Context, x []float64, ask func(context.Context, []float64) ([]oracle.Cut, []float64, error)) (rows []*row, repaired []float64, err error) {
	variables, _ := e.snapshot()
	plan := e.plan(variables, x)
	unscaled := e.counted(plan)
	for j := range unscaled {
		unscaled[j] *= e.p.InvestUnit(j)
	}
	cuts, repaired, err := ask(ctx, unscaled)
	if err != nil {
		return nil, plan, err
	}
	for j := range repaired {
		repaired[j] = max(plan[j], repaired[j]/e.p.InvestUnit(j))
	}
	slices.SortStableFunc(cuts, func(a, b oracle.Cut) int { return len(a.Indices) - len(b.Indices) })
	var prices []problem.Price
	entries, taken := 0, map[problem.Case]int{}
	for _, cut := range cuts {
		c := problem.CaseOf(cut.Case())
		if e.p.LeavesOutCase(c) { // it may be served for the tiny consumers alone
			continue
		}
		if entries > e.entriesPerRound && len(cut.Indices) < int(e.nestedGrowth*float64(taken[c])) { // a case's nested cuts are much alike
			continue
		}
		prices = prices[:0]
		for _, i := range cut.Nodes() {
			prices = append(prices, problem.Price{Node: int32(i + 1), Value: 1})
		}
		made, pockets := e.makers[0].SetRow(c, prices)
		if r := e.fromCase(c, prices, made, false); e.violates(variables, x, r) {
			r.pockets = pockets
			rows, entries, taken[c] = append(rows, r), entries+len(r.Variables), len(cut.Indices)
		}
	}
	return rows, repaired, nil
}
