package repair

import (
	"context"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/reduce"
	"netsynth/solvers/maxflow"
)

// Complete makes a plan serve every case, or finds a bottleneck. All solvers finish with it when
// they need to: it mends what an LP's tolerance left short, and gives arcs that cost nothing only
// the investment that they need, in place of whatever they had. If ctx ends, it returns neither.
func Complete(ctx context.Context, p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	if b := p.Stuck(); b != nil {
		return nil, b
	}
	return newKitAt(p, plan, algorithm).serveEveryCase(ctx)
}

// Raise is Complete for a plan of which nothing is to be given back.
func Raise(ctx context.Context, p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	kit := newKitAt(p, plan, algorithm)
	for j, x := range plan {
		kit.Flow.Plan[j] = max(kit.Flow.Plan[j], min(x, p.Useful(j)))
	}
	return kit.serveEveryCase(ctx)
}

// CompleteLate is Complete for a solver that has been stopped. It returns nil if that takes more than a moment.
func CompleteLate(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) []float64 {
	ctx, cancel := context.WithTimeout(context.Background(), Defaults().LastRepair)
	defer cancel()
	plan, _ = Complete(ctx, p, plan, algorithm)
	return plan
}

func newKitAt(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) Kit {
	terms := p.Terms()
	kit := NewKit(p, terms, algorithm, Defaults())
	for j, x := range plan {
		if terms.Cost[j] > 0 {
			kit.Flow.Plan[j] = clamp(x, terms.Floor[j], p.Useful(j))
		}
	}
	return kit
}

// CompleteFrom is Complete for a problem with only scenarios, and a solver that has a nearly right flow
// for each. FlowIn writes that, by arc.
func CompleteFrom(ctx context.Context, p *problem.Problem, plan []float64, flowIn func(k int, flow []float64), algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	kit := newKitAt(p, plan, algorithm)
	f := kit.Flow
	for k := range p.Scenarios() {
		flowIn(k, f.spare)
		f.Load(k, f.spare)
		if b := kit.Serve(ctx); b != nil || ctx.Err() != nil {
			return nil, b
		}
	}
	return f.Plan, nil
}

// ServeSmallConsumers adds to a plan what the consumers need that rounding may have lost, or finds
// a bottleneck. A short set either holds a large consumer, whose allowance covers the rounding, or
// is as short with the small consumers alone.
func ServeSmallConsumers(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	for small := reduce.SmallConsumers(p); small != nil; small = reduce.SmallConsumers(small) {
		kit := NewKit(small, small.Terms(), algorithm, Defaults())
		kit.Flow.SetPlan(plan)
		var bottleneck *problem.Bottleneck
		plan, bottleneck = kit.serveEveryCase(context.Background())
		if bottleneck != nil {
			return nil, bottleneck
		}
	}
	return plan, nil
}

func (k Kit) serveEveryCase(ctx context.Context) ([]float64, *problem.Bottleneck) {
	var bottleneck *problem.Bottleneck
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	k.Walker.Mend = func() bool {
		if b := k.Buyer.Buy(ctx); b != nil {
			bottleneck = b
			stop()
		}
		k.Buyer.Commit()
		return ctx.Err() == nil
	}
	k.Walker.EveryCase(ctx, Whole)
	if ctx.Err() != nil {
		return nil, bottleneck
	}
	return k.Flow.Plan, nil
}
