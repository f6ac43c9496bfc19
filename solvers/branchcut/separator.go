package branchcut

import (
	"context"
	"math"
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
	oracle *oracle.Oracle   // nil if all demand has a price
	pricer *dispatch.Pricer // nil without running costs
	maker  *problem.RowMaker
	calls  int
}

func newSeparator(ctx context.Context, m *model, s problem.Settings) (*separator, error) {
	e := &separator{model: m, maker: m.p.NewRowMaker()}
	if m.p.HasRunningCosts() {
		e.pricer = dispatch.NewPricer(m.p, s)
	}
	if m.p.Firm().MaxDemand() == 0 {
		return e, nil
	}
	var err error
	e.oracle, err = oracle.New(ctx, m.p.Instance(), oracle.Options{Flow: s.Flow, Threads: s.Threads})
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
	e.calls++
	variables, _ := e.snapshot()
	plan := e.plan(variables, x)
	v := verdict{repaired: plan}
	violated := func(r *row) bool {
		if r == nil {
			return false
		}
		left := r.Need
		for i, j := range r.Variables {
			if int(j) < len(plan) && e.free[j] {
				left -= r.Gains[i] * variables[j].most
			} else if int(j) < len(x) {
				left -= r.Gains[i] * x[j]
			}
		}
		return left > 4*r.Allowed
	}
	if e.oracle != nil {
		v.cuts, v.repaired = e.shortages(ctx, plan, violated)
	}
	v.serves = len(v.cuts) == 0 && ctx.Err() == nil
	if e.pricer == nil || !v.serves {
		return v
	}
	var mu sync.Mutex
	take := func(r *dispatch.Recourse, cost float64) {
		prices := slices.Clone(r.Prices())
		var cut *row
		if e.p.Weight(r.Case) > 0 {
			cut = e.fromCase(r.Case, prices, r.Row(prices), true)
		}
		mu.Lock()
		defer mu.Unlock()
		v.running += cost
		if violated(cut) {
			v.cuts = append(v.cuts, cut)
		}
	}
	e.pricer.Scenarios(ctx, plan, func(r *dispatch.Recourse) { take(r, e.p.Weight(r.Case)*r.Cost) })
	e.pricer.EveryEvent(ctx, plan, func(r *dispatch.Recourse) { take(r, e.p.Weight(r.Case)*r.Cost) })
	return v
}

func (e *separator) shortages(ctx context.Context, plan []float64, violated func(*row) bool) (rows []*row, repaired []float64) {
	unscaled := make([]float64, len(plan))
	for j, x := range plan {
		unscaled[j] = x * e.p.InvestUnit(j)
	}
	cuts, repaired, err := e.oracle.Separate(ctx, unscaled)
	if err != nil {
		return nil, plan
	}
	for j := range repaired {
		repaired[j] = max(plan[j], repaired[j]/e.p.InvestUnit(j))
	}
	var prices []problem.Price
	for _, cut := range cuts {
		c := problem.CaseOf(cut.Case())
		prices = prices[:0]
		for _, i := range cut.Nodes() {
			prices = append(prices, problem.Price{Node: int32(i + 1), Value: 1})
		}
		if r := e.fromCase(c, prices, e.maker.Row(c, prices, 0), false); violated(r) {
			rows = append(rows, r)
		}
	}
	return rows, repaired
}

// An incumbent is the best plan so far. Threads may share it.
type incumbent struct {
	mu      sync.Mutex
	plan    []float64
	running float64
	cost    float64
}

func newIncumbent() *incumbent { return &incumbent{cost: math.Inf(1)} }

func (i *incumbent) offer(p *problem.Problem, plan []float64, running float64) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if cost := p.PlanCost(plan) + running; cost < i.cost {
		i.plan, i.running, i.cost = plan, running, cost
	}
}

func (i *incumbent) best() ([]float64, float64) {
	i.mu.Lock()
	defer i.mu.Unlock()
	return i.plan, i.cost
}
