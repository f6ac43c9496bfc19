package branchcut

import (
	"context"
	"math"

	"netsynth/solvers/internal/tolerance"
)

var neighbourhoodSearch = Technique[Heuristic]{
	Name: "rins", Doc: "Look for plans by fixing the counts on which the LP and the best plan agree, and searching the rest.", Places: AtRoots | AtNodes,
	New: func(map[string]any) Heuristic { return &rins{} },
}

// rins is relaxation induced neighbourhood search (Danna, Rothberg and Le Pape, 2005).
type rins struct{ calls int }

const (
	// It searches rinsNodes, at a root and then in one of rinsInterval calls. An LP of up to rinsVariables is better left to the search itself.
	rinsNodes     = 150
	rinsInterval  = 4
	rinsVariables = 60
)

func (r *rins) Improve(ctx context.Context, n *Node) {
	s, t := n.searcher, n.searcher.t
	r.calls++
	if t.best == nil || (n.place != AtRoots && r.calls%rinsInterval != 0) || len(s.lp.Held()) <= rinsVariables {
		return
	}
	near := t.subtree()
	near.proves, near.limit = false, rinsNodes
	for _, v := range s.lp.Held() {
		if s.variables[v].whole && int(v) < min(len(t.best), len(n.x)) && math.Abs(n.x[v]-t.best[v]) < tolerance.Integrality {
			near.fixed = append(near.fixed, narrowing{v, t.best[v], t.best[v]})
		}
	}
	s.t = near
	s.run(ctx, nil, math.MaxInt)
	s.t = t
	t.offer(near.best, near.cost)
}
