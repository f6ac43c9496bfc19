// Package verify checks a solution's proof without solving anything.
//
// It shares no code with the solvers that it judges, not even the maximum flow, and it works on
// the instance as given rather than on their scaled copy.
package verify

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"netsynth/network"
)

const (
	allowedShortfall = 1e-7 // of a scenario's total demand
	allowedGap       = 1e-6 // of the plan's cost
	allowedRounding  = 1e-9 // in the stated cost, a limit or a negative base
)

// Solution returns nil if the solution proves what its status claims, and otherwise the reason.
func Solution(in *network.Instance, s *network.Solution) error {
	if err := in.Validate(); err != nil {
		return err
	}
	switch {
	case s.Status == network.Infeasible:
		return newModel(in).checkBottleneck(s.Bottleneck)
	case !s.HasPlan():
		return fmt.Errorf("the status %q proves nothing", s.Status)
	}
	m := newModel(in)
	plan, cost, err := m.readPlan(s.Invest)
	if err != nil {
		return err
	}
	// Comparisons are written so that NaN fails them.
	if !atMost(math.Abs(cost-s.Cost), allowedRounding*cost) {
		return fmt.Errorf("the plan costs %.10g, not %.10g", cost, s.Cost)
	}
	bound, err := m.lowerBound(s.Prices)
	if err != nil {
		return err
	}
	if err := m.checkService(plan); err != nil {
		return err
	}
	if !atMost(s.LowerBound, bound+allowedGap*cost) {
		return fmt.Errorf("the prices prove a lower bound of %.10g, not %.10g", bound, s.LowerBound)
	}
	if s.Status == network.Optimal && !atMost(cost-bound, allowedGap*cost) {
		return fmt.Errorf("the plan costs %.10g, but the prices prove only %.10g", cost, bound)
	}
	return nil
}

func atMost(a, b float64) bool { return a <= b && !math.IsInf(b, 0) }

func (m *model) readPlan(invest network.Plan) (plan []float64, cost float64, err error) {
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
			plan[j] = x
			cost += m.links[j].Cost * x
		}
	}
	return plan, cost, nil
}

func (m *model) checkBottleneck(b *network.Bottleneck) error {
	need, most, err := m.measure(b)
	if err == nil && need <= most {
		return fmt.Errorf("the bottleneck is none: it needs %g, and investment can provide %g", need, most)
	}
	return err
}

// Shortage returns what a bottleneck needs, and the most that any investment can provide.
// For an arc or a supply, the need is a capacity of zero.
func Shortage(in *network.Instance, b *network.Bottleneck) (need, most float64, err error) {
	if err := in.Validate(); err != nil {
		return 0, 0, err
	}
	return newModel(in).measure(b)
}

func (m *model) measure(b *network.Bottleneck) (need, most float64, err error) {
	if b == nil {
		return 0, 0, errors.New("infeasibility is claimed without a bottleneck")
	}
	k, known := m.scenarioByID[b.Scenario]
	if !known {
		return 0, 0, fmt.Errorf("the bottleneck names the unknown scenario %q", b.Scenario)
	}
	s := m.newState()
	s.enter(k)
	if b.Arc != "" || b.Supply != "" {
		j, known := m.arcByID[b.Arc]
		if b.Arc == "" {
			j, known = m.supplyByID[b.Supply]
		}
		if !known {
			return 0, 0, fmt.Errorf("the bottleneck names the unknown arc or supply %q", b.Arc+b.Supply)
		}
		return 0, s.links[j].capacity(s.links[j].Limit), nil
	}
	inside := make([]bool, m.source+1)
	for _, id := range b.Nodes {
		v, known := m.nodeByID[id]
		if !known {
			return 0, 0, fmt.Errorf("the bottleneck names the unknown node %q", id)
		}
		if !inside[v] {
			inside[v] = true
			need += s.demand[v]
		}
	}
	for _, l := range s.links {
		if inside[l.from] != inside[l.to] && (inside[l.to] || l.undirected) {
			most += l.capacity(l.Limit)
		}
	}
	return need, most, nil
}

// Agree returns nil if two answers to one instance can both be true, judging by their status, cost
// and lower bound alone.
func Agree(a, b *network.Solution) error {
	for _, pair := range [][2]*network.Solution{{a, b}, {b, a}} {
		switch first, second := pair[0], pair[1]; {
		case !second.HasPlan():
		case first.Status == network.Infeasible:
			return fmt.Errorf("%s says infeasible, but %s has a plan", first.Solver, second.Solver)
		case first.HasPlan() && first.LowerBound > second.Cost*(1+2*allowedGap):
			return fmt.Errorf("%s proves a cost of at least %.10g, but %s has a plan for %.10g",
				first.Solver, first.LowerBound, second.Solver, second.Cost)
		}
	}
	return nil
}
