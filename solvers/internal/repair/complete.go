package repair

import (
	"context"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// Complete makes a plan serve every case, or finds a bottleneck. All solvers finish with it when
// they need to: it mends what an LP's tolerance left short, and gives arcs that cost nothing only
// the investment that they need, in place of whatever they had. If ctx ends, it returns neither.
func Complete(ctx context.Context, p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	if p.Stuck != nil {
		return nil, p.Stuck
	}
	return newRouterAt(p, plan, algorithm).completed(ctx)
}

func newRouterAt(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) *Router {
	r := NewRouter(p, algorithm)
	for j, x := range plan {
		if p.Cost[j] > 0 {
			r.Plan[j] = clamp(x, p.Floor[j], p.Useful(j))
		}
	}
	return r
}

// CompleteFrom is Complete for a problem with only scenarios, and a solver that has a nearly right flow
// for each. FlowIn writes that, by arc.
func CompleteFrom(ctx context.Context, p *problem.Problem, plan []float64, flowIn func(k int, flow []float64), algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	r := newRouterAt(p, plan, algorithm)
	for k := range p.Scenarios {
		flowIn(k, r.spare)
		r.Load(k, r.spare)
		if r.Route() {
			continue
		}
		if b := r.Buy(ctx); b != nil || ctx.Err() != nil {
			return nil, b
		}
		r.Commit()
	}
	return r.Plan, nil
}

// ServeSmallConsumers adds to a plan what the consumers need that rounding may have lost, or finds
// a bottleneck. A short set either holds a large consumer, whose allowance covers the rounding, or
// is as short with the small consumers alone.
func ServeSmallConsumers(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	for small := p.SmallConsumers(); small != nil; small = small.SmallConsumers() {
		r := NewRouter(small, algorithm)
		r.SetPlan(plan)
		var bottleneck *problem.Bottleneck
		plan, bottleneck = r.completed(context.Background())
		if bottleneck != nil {
			return nil, bottleneck
		}
	}
	return plan, nil
}

func (r *Router) completed(ctx context.Context) ([]float64, *problem.Bottleneck) {
	var bottleneck *problem.Bottleneck
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	r.everyCase(ctx, 0, 1, func() bool {
		if b := r.Buy(ctx); b != nil {
			bottleneck = b
			stop()
		}
		r.Commit()
		return ctx.Err() == nil
	})
	if ctx.Err() != nil {
		return nil, bottleneck
	}
	return r.Plan, nil
}

// everyCase takes one part of all cases in file order.
func (r *Router) everyCase(ctx context.Context, part, parts int, mend func() bool) {
	scenarios := len(r.p.Scenarios)
	w := Walk{Order: Events(r.p), Parts: 1, Mend: mend}
	from, to := part*scenarios/parts, (part+1)*scenarios/parts
	if SplitsEvents(r.p, parts) {
		from, to, w.Part, w.Parts = 0, scenarios, part, parts
	}
	for k := from; k < to && ctx.Err() == nil; k++ {
		if r.serveScenario(k, mend) {
			r.Walk(ctx, w)
		}
	}
}

func (r *Router) serveScenario(k int, mend func() bool) (served bool) {
	if r.observe != nil { // which reads the journal
		m := r.begin()
		defer r.keep()
		defer r.observe(m)
	}
	r.Switch(k)
	return r.Route() || mend()
}

// SplitsEvents reports whether workers should each take a part of every scenario's events, because
// there are too few scenarios to share out evenly.
func SplitsEvents(p *problem.Problem, workers int) bool {
	const scenariosEach = 4
	return p.HasEvents() && len(p.Scenarios) < scenariosEach*workers
}
