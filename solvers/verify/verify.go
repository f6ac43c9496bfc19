// Package verify checks a solution's proof without solving anything.
//
// It shares no code with the solvers that it judges, not even the maximum flow, and it works on
// the instance as given rather than on their scaled copy. No rounding can make it accept a false
// proof; docs/method.md has the argument.
package verify

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"netsynth/network"
)

// Solution returns nil if the solution proves what its status claims, and otherwise the reason.
func Solution(in *network.Instance, s *network.Solution) error {
	return SolutionContext(context.Background(), in, s)
}

// SolutionContext is Solution, but returns the context's error if that ends before the verdict.
func SolutionContext(ctx context.Context, in *network.Instance, s *network.Solution) error {
	if err := in.Validate(); err != nil {
		return err
	}
	switch {
	case s.Status == network.Infeasible:
		return newModel(in).checkInfeasible(s.Bottleneck)
	case !s.HasPlan():
		return fmt.Errorf("the status %q proves nothing", s.Status)
	}
	return newModel(in).checkPlan(ctx, s)
}

// checkPlan writes its comparisons so that NaN fails them.
func (m *model) checkPlan(ctx context.Context, s *network.Solution) error {
	plan, invested, err := m.readPlan(s.Invest)
	if err != nil {
		return err
	}
	constant := m.in.Constant
	cost, scale := invested+constant, network.CostScale(invested, constant)
	if !atMost(math.Abs(cost-s.Cost), allowedRounding*scale) {
		return fmt.Errorf("the plan costs %.10g, not %.10g", cost, s.Cost)
	}
	if s.Constant != 0 && s.Constant != constant {
		return fmt.Errorf("the instance's constant is %.10g, not %.10g", constant, s.Constant)
	}
	if err := m.confirmLeftOut(s.LeftOut); err != nil {
		return err
	}
	bound, err := m.lowerBound(ctx, s.Prices)
	if err != nil {
		return err
	}
	if err := m.checkService(ctx, plan); err != nil {
		return err
	}
	if !atMost(s.LowerBound, bound+constant+allowedGap*scale) {
		return fmt.Errorf("the prices prove a lower bound of %.10g, not %.10g", bound+constant, s.LowerBound)
	}
	if s.Status == network.Optimal && !atMost(invested-bound, allowedGap*scale) {
		return fmt.Errorf("the plan costs %.10g, but the prices prove only %.10g", cost, bound+constant)
	}
	return nil
}

func atMost(a, b float64) bool { return a <= b && !math.IsInf(b, 0) }

func (m *model) readPlan(invest network.Plan) (plan []float64, invested float64, err error) {
	var cost exactSum
	plan = make([]float64, len(m.links))
	for _, part := range []struct {
		kind    string
		amounts map[string]float64
		links   map[string]int
	}{{"arc", invest.Arcs, m.arcByID}, {"supply", invest.Supply, m.supplyByID}} {
		for _, id := range slices.Sorted(maps.Keys(part.amounts)) {
			j, known := part.links[id]
			if !known {
				return nil, 0, fmt.Errorf("the plan invests in the unknown %s %q", part.kind, id)
			}
			x := part.amounts[id]
			if !atMost(0, x) || x > m.links[j].Limit*(1+allowedRounding) {
				return nil, 0, fmt.Errorf("the investment of %g in %s is out of bounds", x, m.name(j))
			}
			plan[j] = min(x, m.links[j].Limit) // what rounding added above the limit buys nothing
			cost.addProduct(m.links[j].Cost, x)
		}
	}
	return plan, cost.rounded(), nil
}

// Agree returns nil if two answers to one instance can both be true, judging by their status, cost
// and lower bound alone.
func Agree(a, b *network.Solution) error {
	for _, pair := range [][2]*network.Solution{{a, b}, {b, a}} {
		switch first, second := pair[0], pair[1]; {
		case !second.HasPlan():
		case first.Status == network.Infeasible:
			return fmt.Errorf("%s says infeasible, but %s has a plan", first.Solver, second.Solver)
		case first.HasPlan() && first.LowerBound > second.Cost+second.RoundedOff+2*allowedGap*network.CostScale(second.Cost-second.Constant, second.Constant):
			return fmt.Errorf("%s proves a cost of at least %.10g, but %s has a plan for %.10g",
				first.Solver, first.LowerBound, second.Solver, second.Cost)
		}
	}
	return nil
}
