package repair

import (
	"context"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/maxflow"
)

// Complete makes a plan serve every scenario, or finds a bottleneck. All solvers finish with it
// when they need to: it mends what an LP's tolerance left short, and gives arcs that cost nothing
// only the investment that they need, in place of whatever they had.
func Complete(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	if p.Stuck != nil {
		return nil, p.Stuck
	}
	r := NewRouter(p, algorithm)
	for j, x := range plan {
		if p.Cost[j] > 0 {
			r.Plan[j] = clamp(x, p.Floor[j], p.Useful(j))
		}
	}
	return r.serveAll()
}

// ServeSmallConsumers adds to a plan what the consumers need that rounding may have lost, or finds
// a bottleneck. A short set either holds a large consumer, whose allowance covers the rounding, or
// is as short with the small consumers alone.
func ServeSmallConsumers(p *problem.Problem, plan []float64, algorithm maxflow.Algorithm) ([]float64, *problem.Bottleneck) {
	for small := p.SmallConsumers(); small != nil; small = small.SmallConsumers() {
		r := NewRouter(small, algorithm)
		r.SetPlan(plan)
		var bottleneck *problem.Bottleneck
		plan, bottleneck = r.serveAll()
		if bottleneck != nil {
			return nil, bottleneck
		}
	}
	return plan, nil
}

func (r *Router) serveAll() ([]float64, *problem.Bottleneck) {
	for k := range r.p.Scenarios {
		r.Switch(k)
		if r.Route() {
			continue
		}
		if b := r.Buy(context.Background()); b != nil {
			return nil, b
		}
		r.Commit()
	}
	return r.Plan, nil
}
