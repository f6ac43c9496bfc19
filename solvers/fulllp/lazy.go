package fulllp

import (
	"context"
	"math"
	"slices"
	"time"

	"netsynth/internal/option"
	"netsynth/network"
	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/formulation"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
	"netsynth/solvers/internal/tolerance"
)

// A lazyLP is the full LP of the cases found short so far.
type lazyLP struct {
	lazyParameters
	p       *problem.Problem
	s       problem.Settings
	terms   problem.Terms
	oracle  *separation.Oracle
	pricer  *dispatch.Pricer // nil without running costs
	whole   []int32          // the columns that count modules
	model   *highs.Model
	batches []*formulation.LP
	held    map[problem.Case]bool
	plan    []float64
	solved  []problem.CasePrices // of the last LP that was
	stats   network.Stats
}

// SolveLazily is scenario generation, as practitioners do it: solve the LP of a few cases, add those that
// its plan leaves shortest, and go on from the last basis. It finds them by dw's own oracle.
func SolveLazily(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	if p.Stuck() != nil {
		return &problem.Answer{Bottleneck: p.Stuck()}, nil
	}
	asked, p := p, p.WithoutFineModules()
	terms := p.Terms()
	var investments highs.Columns
	var whole []int32
	for j := range terms.Cost {
		whole = formulation.AddInvestment(&investments, whole, p, terms, j)
	}
	model, err := highs.Load(highs.Options{"threads": s.Threads, "small_matrix_value": 1e-12}, nil, nil, &investments)
	if err != nil {
		return nil, err
	}
	defer model.Close()
	if err := model.Insist(s.Tuning); err != nil {
		return nil, err
	}
	l := &lazyLP{
		lazyParameters: lazyDefaults(), p: p, s: s, terms: terms, oracle: separation.New(p.Firm(), terms, s, separation.Defaults()),
		model: model, held: map[problem.Case]bool{}, plan: p.TermsWithFreeCapacity().Floor,
	}
	l.fields().Set(s.Tuning)
	if p.HasRunningCosts() {
		l.pricer = dispatch.NewPricer(p, s)
	}
	if p.HasModules() {
		l.whole = whole
		return l.solveWhole(ctx, asked)
	}
	a, err := l.solve(ctx, Simplex.settings(), tolerance.LPFeasibility)
	if err != nil || a.Plan == nil || p.Gap(a) <= tolerance.Optimality {
		return a, err
	}
	model.Forget()
	second, err := l.solve(ctx, careful, 0)
	if err != nil || second.Bottleneck != nil || (second.Plan != nil && p.Gap(second) < p.Gap(a)) {
		return second, err
	}
	return a, nil
}

type lazyParameters struct{ batchShare float64 }

// Adding a quarter as many cases as the LP holds timed better on the whole than adding one, three, or as many again.
func lazyDefaults() lazyParameters { return lazyParameters{batchShare: 0.25} }

func (p *lazyParameters) fields() option.Fields {
	return option.Fields{option.Number(&p.batchShare, "batch_share", 0, 100,
		"The cases that a round adds to the LP, as a share of those that it holds. It always adds at least one.")}
}

// LazyOptions lists what a user can set in SolveLazily, beside HiGHS's own options.
func LazyOptions() []option.Option {
	tuning := lazyDefaults()
	return tuning.fields().Options()
}

// solve adds cases until none is short by more than a share of all demand.
func (l *lazyLP) solve(ctx context.Context, options highs.Options, share float64) (*problem.Answer, error) {
	if err := l.model.Set(options); err != nil {
		return nil, err
	}
	for {
		outcome := l.run(ctx)
		var worst []problem.Case
		if outcome == highs.Optimal {
			bound, _ := l.model.WholeBound()
			l.report(bound)
			worst = l.worstCases(ctx, share)
		}
		if ctx.Err() != nil {
			return l.stopped(), nil //nolint:nilerr // being stopped is an answer
		}
		if len(worst) == 0 {
			a := answer(l.p, l.prices, l.model, outcome, l.s)
			a.Stats = l.stats
			return a, nil
		}
		if err := l.add(worst); err != nil {
			return nil, err
		}
	}
}

func (l *lazyLP) report(bound float64) {
	if l.s.Report != nil {
		l.s.Report(problem.Round{Stats: l.stats, Lower: bound, Upper: math.Inf(1)})
	}
}

// stopped keeps the last LP's bound, and its plan if that can be made to serve every case in time.
func (l *lazyLP) stopped() *problem.Answer {
	a := &problem.Answer{Prices: l.solved, Stats: l.stats}
	if l.solved != nil && l.pricer != nil {
		a.Plan = l.plan
		completeLate(l.p, l.s, a)
	} else if l.solved != nil {
		a.Plan = repair.CompleteLate(l.p, l.plan, l.s.NewFlow())
	}
	return a
}

func (l *lazyLP) run(ctx context.Context) highs.Outcome {
	began := time.Now()
	outcome := l.model.RunOrRestart(ctx)
	l.stats.MasterSeconds += time.Since(began).Seconds()
	l.stats.Iterations = l.model.Iterations()
	l.stats.Rounds++
	return outcome
}

func (l *lazyLP) worstCases(ctx context.Context, share float64) (worst []problem.Case) {
	began := time.Now()
	values, duals := l.model.Solution()
	l.solved, values = l.prices(duals), formulation.Plan(l.p, values)
	for j, cost := range l.terms.Cost {
		if cost > 0 { // the others stay as high as can help
			l.plan[j] = max(l.terms.Floor[j], min(values[j], l.terms.Limit[j]))
		}
	}
	batch := max(1, int(l.batchShare*float64(len(l.held))))
	for _, short := range l.oracle.Shortages(ctx, l.plan, share) {
		if !l.held[short.Case] && len(worst) < batch {
			l.held[short.Case] = true
			worst = append(worst, short.Case)
		}
	}
	if len(worst) == 0 && l.pricer != nil {
		worst = l.costlyCases(ctx)
	}
	l.stats.PricingSeconds += time.Since(began).Seconds()
	return worst
}

// costlyCases are those that cost something to run, and that the LP lacks: the scenarios, or once it has them, the events.
func (l *lazyLP) costlyCases(ctx context.Context) []problem.Case {
	found := make([][]problem.Case, l.pricer.Workers())
	note := func(worker int, c problem.Case) {
		if !l.held[c] && l.p.Weight(c) > 0 {
			found[worker] = append(found[worker], c)
		}
	}
	l.pricer.Scenarios(ctx, l.plan, func(r *dispatch.Recourse) {
		if r.Cost > 0 {
			note(r.Worker, r.Case)
		}
	})
	if len(slices.Concat(found...)) == 0 {
		l.pricer.Events(ctx, l.plan, nil, func(r *dispatch.Recourse) {
			if r.IsEvent() {
				note(r.Worker, r.Case)
			} else {
				l.p.EachOutage(r.Scenario, func(c problem.Case) { note(r.Worker, c) })
			}
		})
	}
	cases := slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(found...)), problem.Case.Compare))
	for _, c := range cases {
		l.held[c] = true
	}
	return cases
}

func (l *lazyLP) add(cases []problem.Case) error {
	if err := formulation.CheckSize(l.p, len(l.held)); err != nil {
		return err
	}
	lp, err := formulation.BuildFor(l.p, cases)
	if err != nil {
		return err
	}
	lp.AllowSurplus()
	l.batches = append(l.batches, lp)
	l.stats.Columns = len(l.held)
	return lp.AppendTo(l.model)
}

func (l *lazyLP) prices(duals []float64) (all []problem.CasePrices) {
	for _, lp := range l.batches {
		all = append(all, lp.Prices(duals)...)
		duals = duals[len(lp.RowLower):]
	}
	slices.SortFunc(all, func(a, b problem.CasePrices) int { return a.Compare(b.Case) })
	return all
}
