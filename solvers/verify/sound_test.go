package verify

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"netsynth/network"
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

// tightPlan lowers each investment in turn, by bisection on its bits, until it only just serves.
func tightPlan(t *testing.T, m *model) []float64 {
	plan := m.limits()
	for j := range plan {
		plan[j] = min(plan[j], 1e60)
	}
	serves := func() bool { return m.checkService(t.Context(), plan) == nil }
	if !serves() {
		return plan
	}
	for j := range plan {
		low, high := uint64(0), math.Float64bits(plan[j])
		for high-low > 1<<20 {
			middle := low + (high-low)/2
			plan[j] = math.Float64frombits(middle)
			if serves() {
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
			accepted := m.checkService(t.Context(), plan) == nil
			verdicts[accepted]++
			if accepted && !o.serves(plan, allowedShortfall) {
				t.Fatalf("seed %d: a plan that leaves a consumer short was accepted", seed)
			}
			if !accepted && m.checkCapacities(plan) == nil && o.serves(plan, allowedShortfall*0.99) {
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
				plan[j] = min(plan[j]*factor, m.links[j].Limit)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 200 {
		t.Errorf("too one-sided: %v", verdicts)
	}
}

func TestBoundIsNeverAboveTheRationalOne(t *testing.T) {
	positive := 0
	for seed := range uint64(2500) {
		d := dice{rand.New(rand.NewPCG(seed, 1))}
		in := d.instance()
		for j := 0; seed%5 == 0 && j < leastBundle; j++ {
			in.Arcs = append(in.Arcs, network.Arc{ID: fmt.Sprint("twin", j), From: 0, To: 1, Undirected: j%3 == 0, Capacity: d.capacity()})
		}
		prices, named := make([][]float64, len(in.Scenarios)), map[string]map[string]float64{}
		level := d.number() / 10
		for k, s := range in.Scenarios {
			named[s.ID] = map[string]float64{}
			for _, v := range in.Nodes {
				price := level * float64(d.IntN(3))
				if d.IntN(8) == 0 {
					price = d.scale()
				}
				prices[k], named[s.ID][v.ID] = append(prices[k], price), price
			}
		}
		m, o := newModel(in), newOracle(in)
		plan := make([]float64, len(m.links))
		for j := range plan {
			plan[j] = []float64{1e60, d.number()}[d.IntN(1+int(seed%2))]
		}
		got, err := m.lowerBound(t.Context(), named, plan, 0)
		f, _ := m.lagrangianAt(t.Context(), named, plan)
		bound := func(scale float64) *big.Rat {
			return minus(o.bound(prices, scale), product(rat(scale), o.shortfall(prices, plan)))
		}
		want := larger(rat(0), larger(bound(1), bound(f.safeScale(m))))
		if err != nil || rat(got).Cmp(want) > 0 {
			t.Fatalf("seed %d: the bound is %g, but the prices prove %s (%v)", seed, got, want.FloatString(30), err)
		}
		if exact, _ := want.Float64(); exact > 0 && got >= exact*(1-1e-9) {
			positive++
		}
	}
	if positive < 500 {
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
		if (accepted && !o.short(0, set, m.limits(), leastShortage)) || (!accepted && o.short(0, set, m.limits(), 1.1*leastShortage)) {
			t.Fatalf("seed %d: accepted = %v", seed, accepted)
		}
	}
	if min(verdicts[true], verdicts[false]) < 300 {
		t.Errorf("too one-sided: %v", verdicts)
	}
}

func TestAmountsAreExact(t *testing.T) {
	value := func(a amount) *big.Int {
		v := big.NewInt(a.high)
		return v.Add(v.Lsh(v, 64), new(big.Int).SetUint64(a.low))
	}
	random := rand.New(rand.NewPCG(1, 3))
	for range 2000 {
		x, y := math.Floor(math.Exp2(124*random.Float64())), math.Floor(math.Exp2(124*random.Float64()))
		a, b := whole(x), whole(y)
		difference := minus(rat(x), rat(y)).Num()
		if value(a.minus(b)).Cmp(difference) != 0 || value(a.plus(b.negated())).Cmp(difference) != 0 || a.above(b) != (x > y) ||
			value(a.over(10)).Cmp(rat(math.Floor(x/1024)).Num()) != 0 {
			t.Fatalf("wrong for %g and %g", x, y)
		}
	}
}
