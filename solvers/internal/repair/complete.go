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
	for k := range p.Scenarios {
		r.Switch(k)
		if !r.Route() {
			if b := r.Buy(context.Background()); b != nil {
				return nil, b
			}
			r.Commit()
		}
	}
	return r.Plan, nil
}
