// Package statements tries the paper's mathematical statements on small random networks. It only
// counts cases; `netsynth claims` judges them.
package statements

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/formulation"
	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/paper/internal/pricing"
)

// A Tally counts the cases that a universal statement was tried on.
type Tally struct{ Tried, Wrong int }

// Tallies are by the kind of case.
type Tallies map[string]Tally

func (t Tallies) record(kind string, holds bool) {
	tally := t[kind]
	tally.Tried++
	if !holds {
		tally.Wrong++
	}
	t[kind] = tally
}

// Try tests one statement on the given number of networks. The statements and their kinds of case are:
//
//  1. The constraints' rank: "rank".
//  2. A flow decides feasibility: "feasible", "infeasible".
//  3. Some component is violated: "inequality", "printed", "corrected".
//  4. The rays are extreme: "away" and "towards" as printed; "cycle", "bridge" and "cut" as corrected.
func Try(ctx context.Context, statement, networks int) (Tallies, error) {
	return realMathematics().try(ctx, statement, networks)
}

func (m mathematics) try(ctx context.Context, statement, networks int) (Tallies, error) {
	trials := []func(context.Context, *pricing.Graph, Tallies) error{m.rank, m.feasibility, m.violatedComponent, m.extremeRays}
	if statement < 1 || statement > len(trials) {
		return nil, fmt.Errorf("there is no statement %d", statement)
	}
	tallies := Tallies{}
	for seed := range networks {
		g := pricing.NewGraph(problem.Unscaled(m.network(uint64(seed))))
		if err := errors.Join(ctx.Err(), trials[statement-1](ctx, g, tallies)); err != nil {
			return nil, err
		}
	}
	return tallies, nil
}

// shortSide returns the source side of the minimum cut, and by how much the flow misses demand.
func (m mathematics) shortSide(ctx context.Context, g *pricing.Graph) (side []bool, missing float64) {
	separator := pricing.NewFlowSeparator(g.Problem, m.newFlow())
	side, _ = separator.SourceSide(ctx, g.Nominal.Demand, g.Nominal.Base) // a flow never fails
	return side, g.MaxDemand() - separator.Flow
}

func (mathematics) rank(_ context.Context, g *pricing.Graph, t Tallies) error {
	t.record("rank", numericalRank(g, g.Constraints(g.Nominal.Demand)) == g.Nodes()+g.Arcs()-1)
	return nil
}

func (m mathematics) feasibility(ctx context.Context, g *pricing.Graph, t Tallies) error {
	_, missing := m.shortSide(ctx, g)
	outcome, err := solveBlock(ctx, g.Problem)
	switch outcome {
	case highs.Optimal:
		t.record("feasible", missing == 0)
	case highs.NoOptimum:
		t.record("infeasible", missing > 0)
	}
	return err
}

func solveBlock(ctx context.Context, p *problem.Problem) (highs.Outcome, error) {
	lp, err := formulation.Build(p)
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

func (m mathematics) violatedComponent(ctx context.Context, g *pricing.Graph, t Tallies) error {
	side, missing := m.shortSide(ctx, g)
	if missing <= 0 {
		return nil
	}
	rays := m.cutRays(g, side)
	violated := func(r pricing.Ray) bool { return r.Value(g.Nominal.Demand, g.Nominal.Base) > 0 }
	usable := func(r pricing.Ray) bool { return violated(r) && inCone(g, r) }
	t.record("corrected", slices.ContainsFunc(rays, usable))
	for i := range rays {
		rays[i] = cutRayAsPrinted(g, rays[i])
	}
	t.record("inequality", slices.ContainsFunc(rays, violated))
	t.record("printed", slices.ContainsFunc(rays, usable))
	return nil
}

func (m mathematics) extremeRays(ctx context.Context, g *pricing.Graph, t Tallies) error {
	side, _ := m.shortSide(ctx, g)
	rays := m.cutRays(g, side)
	for j := int32(0); j < int32(g.Arcs()); j += 3 {
		rays = append(rays, m.negativeRay(g, j, g.Nominal.Demand))
		if ray := bridgeRayAsPrinted(g, j); ray.Kind == pricing.Bridge && slices.Contains(ray.Side, g.Head(int(j))) {
			t.record("away", extremeByRank(g, ray))
		} else if ray.Kind == pricing.Bridge {
			t.record("towards", extremeByRank(g, ray))
		}
	}
	for _, ray := range rays {
		t.record(string(ray.Kind), extremeByRank(g, ray) && extremeByWitness(g, ray))
	}
	return nil
}

// TreeWork splits all nodes but the source into components, and builds one ray's witness. It
// prepares that, and returns the part to time, which returns its steps.
func TreeWork(p *network.FlowProblem) func() int64 {
	in := &network.Instance{Nodes: make([]network.Node, p.Nodes), Scenarios: network.Nominal()}
	in.Nodes[p.Source].Supply = &network.Capacity{}
	for _, a := range p.Arcs {
		in.Arcs = append(in.Arcs, network.Arc{From: a.From, To: a.To})
	}
	g := pricing.NewGraph(problem.Unscaled(in))
	side := make([]bool, g.Nodes())
	side[problem.Source] = true
	return func() int64 {
		g.Witness(g.CutRays(side)[0], g.Nominal.Demand)
		return g.Steps
	}
}
