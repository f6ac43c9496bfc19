package verify

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

type dice struct{ *rand.Rand }

// scale is anywhere from 1e-18 to 1e18.
func (d dice) scale() float64 { return math.Pow(10, 36*d.Float64()-18) }

// number is mostly near 1, so that the odd one out stands beside ordinary ones.
func (d dice) number() float64 {
	if d.IntN(4) == 0 {
		return d.scale()
	}
	return float64(1+d.IntN(30)) / 10
}

func (d dice) capacity() network.Capacity {
	c := network.Capacity{Gain: d.number(), Cost: d.number(), Limit: math.Inf(1)}
	switch d.IntN(8) {
	case 0, 1:
		c.Base = d.number()
	case 2:
		c.Base = -d.number()
	case 3:
		c.Limit = d.number()
	case 4:
		c.Cost = 0
	}
	return c
}

// instance is a tree from its producer, and some more arcs.
func (d dice) instance() *network.Instance {
	in, nodes := &network.Instance{}, 2+d.IntN(4)
	for v := range nodes {
		in.Nodes = append(in.Nodes, network.Node{ID: fmt.Sprint(v), Demand: d.number() * float64(min(1, d.IntN(4)))})
	}
	in.Nodes[0].Supply = new(d.capacity())
	for j := range nodes - 1 + d.IntN(4) {
		a := network.Arc{ID: fmt.Sprint(j), From: d.IntN(nodes), To: d.IntN(nodes), Undirected: d.IntN(2) == 0, Capacity: d.capacity()}
		if j < nodes-1 {
			a.From, a.To = d.IntN(j+1), j+1
		}
		in.Arcs = append(in.Arcs, a)
	}
	for k := range 1 + d.IntN(3) {
		s := network.Scenario{ID: fmt.Sprint(k)}
		if k > 0 {
			s.Arcs = []network.Change{{Index: d.IntN(len(in.Arcs)), Base: d.number(), Gain: d.number()}}
			s.Demand = []network.Demand{{Node: d.IntN(nodes), Value: d.number()}}
		}
		in.Scenarios = append(in.Scenarios, s)
	}
	return in
}

// solutionOf claims no bound.
func solutionOf(m *model, plan []float64) network.Solution {
	s := network.Solution{Status: network.Feasible, Prices: map[string]map[string]float64{}}
	s.Invest = network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for j, x := range plan {
		amounts, x := s.Invest.Arcs, min(x, 1e60)
		kind, id := m.kindAndID(j)
		if kind == "supply" {
			amounts = s.Invest.Supply
		}
		amounts[id], s.Cost = x, s.Cost+x*m.Links[j].Cost
	}
	return s
}

func serves(t *testing.T, m *model, plan []float64) bool {
	_, err := m.checkPlan(t.Context(), new(solutionOf(m, plan)))
	return err == nil
}

// tightPlan lowers each investment in turn, by bisection on its bits, until it only just serves.
func tightPlan(t *testing.T, m *model) []float64 {
	plan := m.Limits()
	for j := range plan {
		plan[j] = min(plan[j], 1e60)
	}
	if !serves(t, m, plan) {
		return plan
	}
	for j := range plan {
		low, high := uint64(0), math.Float64bits(plan[j])
		for high-low > 1<<20 {
			middle := low + (high-low)/2
			plan[j] = math.Float64frombits(middle)
			if serves(t, m, plan) {
				high = middle
			} else {
				low = middle
			}
		}
		plan[j] = math.Float64frombits(high)
	}
	return plan
}

// The plans lie on the edge of what is accepted, and then one arc or one consumer is changed.
func TestServiceAgreesWithEveryCutInRationals(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(150) {
		d := dice{rand.New(rand.NewPCG(seed, 0))}
		in := d.instance()
		plan := tightPlan(t, newModel(in))
		for range 8 {
			m, o := newModel(in), newOracle(in)
			accepted := serves(t, m, plan)
			verdicts[accepted]++
			if accepted && !o.serves(plan, trusted.AllowedShortfall) {
				t.Fatalf("seed %d: a plan that leaves a consumer short was accepted", seed)
			}
			if !accepted && m.checkCapacities(plan) == nil && o.serves(plan, trusted.AllowedShortfall*0.99) {
				t.Fatalf("seed %d: a plan that serves was rejected", seed)
			}
			factor := 1 + math.Pow(10, -10*d.Float64())*(d.Float64()-0.4)
			switch v := &in.Nodes[d.IntN(len(in.Nodes))]; d.IntN(4) {
			case 0:
				v.Demand /= factor
			case 1:
				v.Demand = d.scale()
			default:
				j := d.IntN(len(plan))
				plan[j] = min(plan[j]*factor, m.Links[j].Limit)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 200 {
		t.Errorf("too one-sided: %v", verdicts)
	}
}

// provedBy returns the bound that a checker finds in a solution, or NaN if it rejects that for another reason.
func provedBy(t *testing.T, check func(context.Context, *network.Instance, *network.Solution) error, in *network.Instance, s network.Solution) float64 {
	s.Status, s.LowerBound = network.Feasible, math.MaxFloat64/4
	return testkit.BoundNamedBy(check(t.Context(), in, &s))
}

// The plans lie on the edge of what is accepted, so some of the prices' level sets are short.
func TestPricesProveTheSameInFloatsAndInFractions(t *testing.T) {
	positive := 0
	for seed := range uint64(700) {
		d := dice{rand.New(rand.NewPCG(seed, 1))}
		in := d.instance()
		for j := 0; seed%5 == 0 && j < 16; j++ { // which makes a bundle
			in.Arcs = append(in.Arcs, network.Arc{ID: fmt.Sprint("twin", j), From: 0, To: 1, Undirected: j%3 == 0, Capacity: d.capacity()})
		}
		m := newModel(in)
		plan := m.Limits()
		if seed%4 == 1 {
			plan = tightPlan(t, m)
		}
		s := solutionOf(m, plan)
		level := d.number() / 10
		for _, scenario := range in.Scenarios {
			s.Prices[scenario.ID] = map[string]float64{}
			for _, v := range in.Nodes {
				s.Prices[scenario.ID][v.ID] = level * float64(d.IntN(3))
				if d.IntN(8) == 0 {
					s.Prices[scenario.ID][v.ID] = d.scale()
				}
			}
		}
		got, want := provedBy(t, SolutionContext, in, s), provedBy(t, Exactly, in, s)
		if got > want*(1+1e-6) {
			t.Fatalf("seed %d: the bound is %g, but the prices prove %g", seed, got, want)
		}
		if want > 0 && got >= want*(1-1e-9) {
			positive++
		}
	}
	if positive < 100 {
		t.Errorf("only %d bounds were positive and tight", positive)
	}
}

func TestBottlenecksMustExceedRounding(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(2000) {
		d := dice{rand.New(rand.NewPCG(seed, 2))}
		in := d.instance()
		for j := range in.Arcs {
			in.Arcs[j].Limit = d.number()
		}
		set := 1 + d.IntN(1<<len(in.Nodes)-1)
		b, last := &network.Bottleneck{Scenario: "0"}, 0
		for v := range in.Nodes {
			if set>>v&1 == 1 {
				b.Nodes, last = append(b.Nodes, in.Nodes[v].ID), v
			}
		}
		// One consumer brings the set to the brink.
		need, most, _ := Shortage(in, b)
		if brink := most*(1+math.Pow(10, -10-7*d.Float64())) - need + in.Nodes[last].Demand; 0 < brink && brink < 1e80 {
			in.Nodes[last].Demand = brink
		}
		m, o := newModel(in), newOracle(in)
		accepted := m.checkInfeasible(b) == nil
		verdicts[accepted]++
		if (accepted && !o.short(0, set, m.Limits(), trusted.LeastShortage)) || (!accepted && o.short(0, set, m.Limits(), 1.1*trusted.LeastShortage)) {
			t.Fatalf("seed %d: accepted = %v", seed, accepted)
		}
	}
	if min(verdicts[true], verdicts[false]) < 300 {
		t.Errorf("too one-sided: %v", verdicts)
	}
}
