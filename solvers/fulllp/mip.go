package fulllp

import (
	"context"
	"errors"
	"time"

	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/formulation"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/tolerance"
)

// SolveMIP gives HiGHS the full model, with whole modules. Its bound is only claimed. Without modules, it is Simplex.
func SolveMIP(ctx context.Context, p *problem.Problem, s problem.Settings) (*problem.Answer, error) {
	if !p.HasModules() {
		return Simplex.Solve(ctx, p, s)
	}
	coarse := p.WithoutFineModules()
	lp, err := formulation.Build(coarse)
	if err != nil {
		return nil, err
	}
	model, err := highs.Load(highs.Options{"threads": s.Threads, "small_matrix_value": 1e-12}, lp.RowLower, lp.RowUpper, &lp.Columns)
	if err != nil {
		return nil, err
	}
	defer model.Close()
	if err := errors.Join(model.Insist(s.Tuning), model.MakeWhole(lp.Whole, s.Gap)); err != nil {
		return nil, err
	}
	if s.Report != nil {
		model.OnBounds(func(primal, dual float64) { s.Report(problem.Round{Lower: dual, Upper: primal}) })
	}
	began, a := time.Now(), &problem.Answer{Claimed: true}
	model.Run(ctx)
	a.Stats.MasterSeconds, a.Stats.Rounds, a.Stats.Iterations = time.Since(began).Seconds(), 1, model.Iterations()
	bound, hasPlan := model.WholeBound()
	if values, _ := model.Solution(); hasPlan {
		a.Plan = formulation.Plan(coarse, values)
	}
	a.WholeBound = bound
	completeWhole(ctx, p, s, a)
	return a, nil
}

// solveWhole is solve with modules, of which p has the fine ones too. HiGHS cannot add rows within its search, so each round starts that afresh.
func (l *lazyLP) solveWhole(ctx context.Context, p *problem.Problem) (*problem.Answer, error) {
	if err := l.model.MakeWhole(l.whole, l.s.Gap); err != nil {
		return nil, err
	}
	a := &problem.Answer{Claimed: true}
	if l.s.Report != nil { // its solutions serve only the cases so far, so they are no plans
		l.model.OnBounds(func(_, dual float64) { l.report(max(dual, a.WholeBound)) })
	}
	for {
		outcome := l.run(ctx)
		bound, hasPlan := l.model.WholeBound()
		a.WholeBound = max(a.WholeBound, bound)
		l.report(a.WholeBound)
		if outcome != highs.Optimal && outcome != highs.Stopped {
			return nil, errors.New("HiGHS failed on the cases so far")
		}
		var worst []problem.Case
		if hasPlan {
			worst = l.worstCases(ctx, tolerance.LPFeasibility)
		}
		if len(worst) == 0 || ctx.Err() != nil {
			a.Plan, a.Stats = l.plan, l.stats
			completeWhole(ctx, p, l.s, a)
			return a, nil //nolint:nilerr // being stopped is an answer
		}
		if err := l.add(worst); err != nil {
			return nil, err
		}
	}
}

func completeWhole(ctx context.Context, p *problem.Problem, s problem.Settings, a *problem.Answer) {
	if ctx.Err() != nil {
		completeLate(p, s, a)
		return
	}
	dispatch.Complete(context.Background(), p, s, a)
}

// completeLate leaves no plan if that takes more than a moment.
func completeLate(p *problem.Problem, s problem.Settings, a *problem.Answer) {
	ctx, cancel := context.WithTimeout(context.Background(), repair.Defaults().LastRepair)
	defer cancel()
	dispatch.Complete(ctx, p, s, a)
}
