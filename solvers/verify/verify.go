// Package verify checks a solution's proof without solving anything.
//
// It shares no code with the solvers that it judges, not even the maximum flow, and it works on
// the instance as given rather than on their scaled copy. No rounding can make it accept a false
// proof; docs/method.md has the argument.
package verify

import (
	"cmp"
	"context"
	"errors"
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
	_, err := Check(ctx, in, s)
	return err
}

// Findings are what checking a solution shows beside its verdict.
type Findings struct {
	Stranded *Stranded // as from ConfirmLeftOut
	Running  *Running  // nil without running costs or a plan
}

// Check is SolutionContext with its findings.
func Check(ctx context.Context, in *network.Instance, s *network.Solution) (found Findings, err error) {
	if err := in.Validate(); err != nil {
		return found, err
	}
	m, err := newModel(in), fmt.Errorf("the status %q proves nothing", s.Status)
	switch {
	case s.Status == network.Infeasible:
		err = cmp.Or(m.checkInfeasible(s.Bottleneck), m.confirmLeftOut(ctx, s.LeftOut))
	case s.HasPlan():
		found.Running, err = m.checkPlan(ctx, s)
	}
	if err != nil {
		return Findings{}, err
	}
	found.Stranded = m.stranded(s.LeftOut)
	return found, nil
}

// checkPlan and its parts write their comparisons so that NaN fails them.
func (m *model) checkPlan(ctx context.Context, s *network.Solution) (running *Running, err error) {
	plan, invested, err := m.readPlan(s.Invest)
	if err != nil {
		return nil, err
	}
	if m.whole != nil && s.RunningCost == 0 { // a solution need not state it apart
		stated := *s
		stated.RunningCost = s.Cost - invested - m.in.Constant
		s = &stated
	}
	if cost := invested + s.RunningCost; !atMost(math.Abs(cost+m.in.Constant-s.Cost), allowedRounding*network.CostScale(cost, m.in.Constant)) {
		return nil, fmt.Errorf("the plan costs %.10g, not %.10g", cost+m.in.Constant, s.Cost)
	}
	if err := m.checkClaims(ctx, s, plan); err != nil {
		return nil, err
	}
	if m.whole != nil {
		running, err = m.withAllDemand().runningCosts(ctx, plan)
	}
	if err != nil {
		return nil, err
	}
	if err := running.check(s.RunningCost, network.CostScale(invested+s.RunningCost, m.in.Constant)); err != nil {
		return nil, err
	}
	return running, m.withAllDemand().checkBound(ctx, s, plan, invested+s.RunningCost)
}

// checkClaims checks all but the running cost and the bound.
func (m *model) checkClaims(ctx context.Context, s *network.Solution, plan []float64) error {
	constant := m.in.Constant
	if broken := m.notWhole(plan); len(broken) > 0 {
		return fmt.Errorf("the plan is not whole: it has %.10g modules in %s %q", broken[0].Modules, broken[0].Kind, broken[0].ID)
	}
	if claimed := s.ClaimedBound; claimed != nil && !atMost(*claimed-s.Cost, allowedGap*network.CostScale(s.Cost-constant, constant)) {
		return fmt.Errorf("the claimed bound of %.10g is above the plan's cost", *claimed)
	}
	if s.Constant != 0 && s.Constant != constant {
		return fmt.Errorf("the instance's constant is %.10g, not %.10g", constant, s.Constant)
	}
	if s.Bottleneck != nil {
		return errors.New("the solution has both a plan and a bottleneck")
	}
	if err := m.confirmLeftOut(ctx, s.LeftOut); err != nil {
		return err
	}
	if err := m.checkRoundedOff(s.RoundedOff, plan); err != nil {
		return err
	}
	return m.checkService(ctx, plan)
}

// checkBound takes the plan's cost without the constant.
func (m *model) checkBound(ctx context.Context, s *network.Solution, plan []float64, cost float64) error {
	constant, proof := m.in.Constant, "the prices prove"
	bound, err := m.lowerBound(ctx, s.Prices, plan, cost)
	if err == nil && s.Certificate != nil {
		var whole float64
		whole, err = m.certifiedBound(ctx, s.Certificate, cost)
		bound, proof = max(bound, whole), "the certificate proves"
	}
	if err != nil {
		return err
	}
	if !atMost(s.LowerBound-allowedGap*network.CostScale(s.LowerBound-constant, constant), bound+constant) {
		return fmt.Errorf("%s a lower bound of %.10g, not %.10g", proof, bound+constant, s.LowerBound)
	}
	if s.Status == network.Optimal && !atMost(cost-bound, allowedGap*network.CostScale(cost, constant)) {
		return fmt.Errorf("the plan costs %.10g, but %s only %.10g", cost+constant, proof, bound+constant)
	}
	return nil
}

func (m *model) checkRoundedOff(stated float64, plan []float64) error {
	if stated == 0 {
		return nil
	}
	if most := m.mostRoundedOff(plan); !atMost(0, stated) || !atMost(stated, most) {
		return fmt.Errorf("rounded_off is %.10g, but the shortfall that a proof allows could save from 0 to %.10g", stated, most)
	}
	return nil
}

// mostRoundedOff is what it could cost to give every link the allowed shortfall back, where its capacity is least.
func (m *model) mostRoundedOff(plan []float64) (most float64) {
	reach, demand := slices.Repeat([]float64{math.Inf(1)}, len(m.links)), 0.0
	for _, s := range m.scenarios {
		demand = max(demand, s.total)
	}
	m.eachVariant(func(c network.Change, _ float64) {
		if c.Gain > 0 {
			reach[c.Index] = min(reach[c.Index], max(0, min(capacity(c.Base, c.Gain, plan[c.Index]), demand))/c.Gain)
		}
	})
	for j, l := range m.links {
		if !math.IsInf(reach[j], 1) {
			most += l.Cost * (allowedShortfall*reach[j] + leeway*plan[j])
		}
	}
	return most
}

// notWhole lists the investments that are no whole number of modules, but for the rounding of their digits.
func (m *model) notWhole(plan []float64) (broken []Fraction) {
	for j, l := range m.links {
		if count := plan[j] / l.Module; l.Module > 0 && !atMost(math.Abs(count-math.Round(count)), min(1e-6, allowedRounding*math.Round(count))) {
			kind, id := m.kindAndID(j)
			broken = append(broken, Fraction{kind, id, count})
		}
	}
	return broken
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
		case first.ClaimedBound != nil && *first.ClaimedBound > second.Cost+2*allowedGap*network.CostScale(second.Cost-second.Constant, second.Constant):
			return fmt.Errorf("%s claims a cost of at least %.10g, but %s has a plan for %.10g",
				first.Solver, *first.ClaimedBound, second.Solver, second.Cost)
		}
	}
	return nil
}
