package cli

import (
	"context"
	"math"
	"slices"
	"time"

	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// compareWithRelaxed finds the optimum without modules, and what that plan costs rounded up. It is only for the reader's
// information, so it is given up if it fails or would double the wait.
func (f *solveFlags) compareWithRelaxed(ctx context.Context, b budget, in *network.Instance) {
	ctx, cancel := b.until(ctx, 0)
	defer cancel()
	ctx, stop := context.WithTimeout(ctx, max(time.Second, time.Since(b.began)))
	defer stop()
	s, err := awaited(ctx, func() (*network.Solution, error) {
		return solvers.Solve(ctx, "auto", withoutModules(in), solvers.Options{Threads: f.Threads, CompactLeftOut: true})
	})
	if err != nil || s.Status != network.Optimal {
		return
	}
	f.found.Relaxed = &s.Cost
	e, err := awaited(ctx, func() (*verify.Evaluation, error) {
		return verify.Evaluate(ctx, in, roundedUp(in, s.Invest), s.LeftOut)
	})
	if err == nil && len(e.Short) == 0 {
		f.found.RoundedUp = &e.Cost
	}
}

// withoutModules keeps each limit at the last whole module, so that the same cases are left out.
func withoutModules(in *network.Instance) *network.Instance {
	relaxed := *in
	relaxed.Nodes, relaxed.Arcs = slices.Clone(in.Nodes), slices.Clone(in.Arcs)
	relax := func(c network.Capacity) *network.Capacity {
		c.Limit, c.Module = c.Most(), 0
		return &c
	}
	for j, a := range in.Arcs {
		relaxed.Arcs[j].Capacity = *relax(a.Capacity)
	}
	for i, v := range in.Nodes {
		if v.Supply != nil {
			relaxed.Nodes[i].Supply = relax(*v.Supply)
		}
	}
	return &relaxed
}

func roundedUp(in *network.Instance, plan network.Plan) network.Plan {
	whole := func(c *network.Capacity, amount float64) float64 {
		if c.Module == 0 {
			return amount
		}
		const rounding = 1e-9
		return c.Module * math.Ceil(max(0, amount/c.Module-rounding))
	}
	rounded := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for _, a := range in.Arcs {
		rounded.Arcs[a.ID] = whole(&a.Capacity, plan.Arcs[a.ID])
	}
	for _, v := range in.Nodes {
		if v.Supply != nil {
			rounded.Supply[v.ID] = whole(v.Supply, plan.Supply[v.ID])
		}
	}
	return rounded
}
