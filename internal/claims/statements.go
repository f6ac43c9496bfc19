package claims

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"netsynth/internal/highs"
	"netsynth/internal/monolith"
	"netsynth/internal/paper"
	"netsynth/internal/problem"
)

const smallNetworks = "random connected networks of 2 to 15 nodes"

// eachNetwork returns the number of networks tried.
func (l *Lab) eachNetwork(ctx context.Context, try func(g *paper.Graph) error) (int, error) {
	count := sized(l, 300, 3000)
	for seed := range count {
		g := paper.NewGraph(problem.Unscaled(l.network(uint64(seed))))
		if err := errors.Join(ctx.Err(), try(g)); err != nil {
			return 0, err
		}
	}
	return count, nil
}

// shortSide returns the source side of the minimum cut, and by how much the flow misses demand.
func (l *Lab) shortSide(ctx context.Context, g *paper.Graph) (side []bool, missing float64) {
	separator := paper.NewFlowSeparator(g.Problem, l.newFlow())
	side, _ = separator.SourceSide(ctx, g.Demand, g.Base) // a flow never fails
	return side, g.MaxDemand - separator.Flow
}

func (l *Lab) rank(ctx context.Context) ([]Finding, error) {
	var t tally
	count, err := l.eachNetwork(ctx, func(g *paper.Graph) error {
		t.record(numericalRank(g, g.Constraints(g.Demand)) == g.Nodes+g.Arcs()-1)
		return nil
	})
	return []Finding{{
		ID: "1", Statement: "The pricing constraints have rank n + m − 1",
		Experiment: fmt.Sprintf("The singular values of the constraint matrix, by gonum, on %d %s.", count, smallNetworks),
		Figure:     fmt.Sprintf("The rank is n + m − 1 on %v.", t), Rule: tallyRule, Verdict: judgeTallies(t),
	}}, err
}

func (l *Lab) feasibility(ctx context.Context) ([]Finding, error) {
	var feasible, infeasible tally
	count, err := l.eachNetwork(ctx, func(g *paper.Graph) error {
		_, missing := l.shortSide(ctx, g)
		switch outcome, err := solveBlock(ctx, g.Problem); {
		case err != nil:
			return err
		case outcome == highs.Optimal:
			feasible.record(missing == 0)
		case outcome == highs.NoOptimum:
			infeasible.record(missing > 0)
		}
		return nil
	})
	return []Finding{{
		ID: "2", Statement: "A block is feasible exactly when the maximum flow meets total demand",
		Experiment: fmt.Sprintf("HiGHS on the block's LP against a maximum flow, on %d %s with whole capacities.", count, smallNetworks),
		Figure:     fmt.Sprintf("The flow meets demand on %v feasible blocks, and falls short on %v infeasible ones.", feasible, infeasible),
		Rule:       tallyRule, Verdict: judgeTallies(feasible, infeasible),
	}}, err
}

func solveBlock(ctx context.Context, p *problem.Problem) (highs.Outcome, error) {
	lp, err := monolith.Build(p)
	if err != nil {
		return highs.Failed, err
	}
	model, err := highs.Load(highs.Options{"threads": 1}, lp.RowLower, lp.RowUpper, &lp.Columns)
	if err != nil {
		return highs.Failed, err
	}
	defer model.Close()
	return model.Run(ctx), nil
}

func (l *Lab) violatedComponent(ctx context.Context) ([]Finding, error) {
	var inequality, printed, corrected tally
	_, err := l.eachNetwork(ctx, func(g *paper.Graph) error {
		side, missing := l.shortSide(ctx, g)
		if missing <= 0 {
			return nil
		}
		rays := l.cutRays(g, side)
		violated := func(r paper.Ray) bool { return r.Value(g.Demand, g.Base) > 0 }
		usable := func(r paper.Ray) bool { return violated(r) && inCone(g, r) }
		corrected.record(slices.ContainsFunc(rays, usable))
		for i := range rays {
			rays[i] = cutRayAsPrinted(g, rays[i])
		}
		inequality.record(slices.ContainsFunc(rays, violated))
		printed.record(slices.ContainsFunc(rays, usable))
		return nil
	})
	experiment := fmt.Sprintf("The components of the sink side, on %d %s whose flow falls short.", corrected.tried, smallNetworks)
	return []Finding{{
		ID: "3a", Statement: "As printed: some component needs more than the cut arcs into its consumers carry", Experiment: experiment,
		Figure: fmt.Sprintf("True on %v. Leaving arcs out only makes the inequality easier to meet.", inequality), Rule: tallyRule, Verdict: judgeTallies(inequality),
	}, {
		ID: "3b", Statement: "As printed: those arcs give a ray of the pricing cone", Experiment: experiment,
		Figure: fmt.Sprintf("Some violated component's ray lies in the cone on %v.", printed), Rule: tallyRule, Verdict: judgeTallies(printed),
	}, {
		ID: "3c", Statement: "Corrected: some component needs more than all arcs into it carry, and gives a ray", Experiment: experiment,
		Figure: fmt.Sprintf("Some violated component's ray lies in the cone on %v.", corrected), Rule: tallyRule, Verdict: judgeTallies(corrected),
	}}, err
}

func (l *Lab) extremeRays(ctx context.Context) ([]Finding, error) {
	byKind := map[paper.Kind]*tally{paper.Cycle: {}, paper.Bridge: {}, paper.Cut: {}}
	var away, towards tally
	count, err := l.eachNetwork(ctx, func(g *paper.Graph) error {
		side, _ := l.shortSide(ctx, g)
		rays := l.cutRays(g, side)
		for j := int32(0); j < int32(g.Arcs()); j += 3 {
			rays = append(rays, l.negativeRay(g, j, g.Demand))
			if ray := bridgeRayAsPrinted(g, j); ray.Kind == paper.Bridge && slices.Contains(ray.Side, g.Head[j]) {
				away.record(extremeByRank(g, ray))
			} else if ray.Kind == paper.Bridge {
				towards.record(extremeByRank(g, ray))
			}
		}
		for _, ray := range rays {
			byKind[ray.Kind].record(extremeByRank(g, ray) && extremeByWitness(g, ray))
		}
		return nil
	})
	return []Finding{{
		ID: "4a", Statement: "As printed: the ray of a bridge is extreme",
		Experiment: fmt.Sprintf("The rank of the tight constraints, for the bridges among every third arc of %d %s.", count, smallNetworks),
		Figure:     fmt.Sprintf("Extreme for %v bridges that point away from the source, and for %v that point towards it.", away, towards),
		Rule:       tallyRule, Verdict: judgeTallies(away, towards),
	}, {
		ID: "4b", Statement: "Corrected: cycle, bridge and cut rays make n + m − 2 independent constraints tight",
		Experiment: "On the same networks, each ray must pass twice: by the rank of all tight constraints, and by the spanning-tree witness.",
		Figure:     fmt.Sprintf("Extreme for %v cycle rays, %v bridge rays and %v cut rays.", byKind[paper.Cycle], byKind[paper.Bridge], byKind[paper.Cut]),
		Rule:       tallyRule, Verdict: judgeTallies(*byKind[paper.Cycle], *byKind[paper.Bridge], *byKind[paper.Cut]),
	}}, err
}
