package branchcut

import (
	"cmp"
	"context"
	"slices"
)

var annealing = Technique[Heuristic]{
	Name: "anneal", Doc: "Improve plans by simulated annealing on the known cuts.", Places: OnWholeProblem,
	Options: []Option{{Name: "temperature", Default: 0.1, Max: 10, Doc: "The temperature at which annealing starts, as a share of a module's cost."}},
	New:     func(options map[string]any) Heuristic { return &anneal{heat: options["temperature"].(float64)} },
}

// anneal alternates annealing on the pool's rows with asking the subproblem for the rows that the result violates.
type anneal struct {
	*solver
	heat float64
}

// polishRounds is how often it does so for one point.
const polishRounds = 8

// Improve starts from the node's point, unless that is a plan already. Between searches it then starts from the best plan.
func (b *anneal) Improve(ctx context.Context, n *Node) {
	b.solver = n.solver
	x := n.x
	if n.searcher != nil {
		x = b.point
	}
	if !n.served {
		b.polish(ctx, x, b.point, min(cmp.Or(n.rounds, polishRounds), polishRounds))
	}
	if n.between && !b.Closed() && b.Best.Plan != nil {
		start := b.values(b.Best.Plan)
		b.polish(ctx, b.newAnnealer(start, nil, false).improved(ctx, start, true), x, 2*polishRounds)
	}
}

// polish makes a plan of a whole point. For some rounds it anneals the point, and adds the cuts that it then violates; what is still
// short after that is repaired. Annealing finds every hole in the pool, so it is kept to what the point, another and the best plan build.
func (b *anneal) polish(ctx context.Context, x, other []float64, rounds int) {
	if x == nil || b.Best.Plan == nil {
		return
	}
	most := b.values(b.Best.Plan)
	for v := range most {
		most[v] = max(most[v], x[v], other[v])
	}
	a := b.newAnnealer(x, most, false)
	x = a.improved(ctx, x, true)
	for ; x != nil && rounds > 0 && len(b.separateActive(ctx, x)) > 0; rounds-- {
		x = a.improved(ctx, x, false)
	}
	if x == nil || ctx.Err() != nil {
		return
	}
	found := b.separate(ctx, x, true)
	x = b.values(b.p.RoundedUp(found.repaired, 0))
	for !found.serves && x != nil {
		x = b.trimmed(ctx, x)
	}
}

// trimmed gives back all of a plan that the pool's rows can spare, and then puts back for good what the subproblem misses.
func (b *anneal) trimmed(ctx context.Context, plan []float64) []float64 {
	a := b.newAnnealer(plan, plan, true)
	x := a.improved(ctx, plan, false)
	if x == nil || slices.Equal(x[:len(plan)], plan) {
		return nil
	}
	for x != nil && ctx.Err() == nil {
		if len(b.separateActive(ctx, x)) == 0 && b.separate(ctx, x, true).serves {
			if slices.Equal(x[:len(plan)], plan) {
				return nil
			}
			return x[:len(plan)]
		}
		before := x
		x = a.improved(ctx, x, false)
		if !a.keep(before, x) {
			return nil
		}
	}
	return nil
}
