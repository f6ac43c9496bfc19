package solvers_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/testkit"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// tiny has tenths, which tie but for rounding.
func tiny(random *rand.Rand) *network.Instance {
	tenths := func(most int) float64 { return float64(1+random.IntN(most)) / 10 }
	capacity := func() network.Capacity {
		c := network.Capacity{Base: tenths(4) * float64(random.IntN(2)), Gain: tenths(20), Cost: tenths(30), Limit: math.Inf(1)}
		switch random.IntN(8) {
		case 0:
			c.Limit = tenths(5)
		case 1:
			c.Base, c.Gain = tenths(6), 0
		case 2:
			c.Base = -tenths(2)
		}
		return c
	}
	in := &network.Instance{Outages: random.IntN(3), LeaveOut: random.IntN(2) == 0, Constant: float64(random.IntN(3)) * (tenths(20) - 1)}
	nodes := 2 + random.IntN(3)
	for v := range nodes {
		in.Nodes = append(in.Nodes, network.Node{ID: fmt.Sprint("v", v), Demand: tenths(3) * float64(min(1, v))})
		if v == 0 || random.IntN(5) == 0 {
			in.Nodes[v].Supply = new(capacity())
		}
	}
	for j := range nodes - 1 + random.IntN(3) {
		to := 1 + j%(nodes-1)
		in.Arcs = append(in.Arcs, network.Arc{ID: fmt.Sprint("a", j), From: random.IntN(to), To: to, Undirected: random.IntN(2) == 0, Capacity: capacity()})
	}
	in.Scenarios = []network.Scenario{{ID: "s0"}, {ID: "s1", Demand: []network.Demand{{Node: random.IntN(nodes), Value: tenths(5)}}}}[:1+random.IntN(2)]
	for i := range random.IntN(3) {
		c, o := network.Contingency{ID: fmt.Sprint("c", i)}, network.Override{Base: new(tenths(3) - 0.2), Gain: new(float64(random.IntN(2)))}
		if random.IntN(3) == 0 {
			c.Supply = []network.Override{o}
		} else {
			o.Index = random.IntN(len(in.Arcs))
			c.Arcs = []network.Override{o}
		}
		in.Contingencies = append(in.Contingencies, c)
	}
	return in
}

// A vandal changes one field of a solution.
type vandal struct {
	*rand.Rand
	*exactModel
	s *network.Solution
}

func pick[T any](v vandal, items []T) T { return items[v.IntN(len(items))] }

func (v vandal) number(old float64) float64 {
	return pick(v, []float64{old * (1 + math.Pow(10, -8*v.Float64())), old * v.Float64(), old + 1, 0, -1, 1e30, math.NaN(), math.Inf(1)})
}

func (v vandal) anyCase() string {
	return pick(v, slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(v.cuts)), slices.Collect(maps.Keys(v.omitted)), []string{"s0", "bogus"}))))
}

func (v vandal) anySet() (nodes []string) {
	for _, node := range v.in.Nodes {
		if v.IntN(3) > 0 {
			nodes = append(nodes, node.ID)
		}
	}
	return nodes
}

func (v vandal) leftOut() *network.LeftOut {
	if v.s.LeftOut == nil {
		v.s.LeftOut = &network.LeftOut{}
	}
	return v.s.LeftOut
}

func (v vandal) setPrice(id string, nodes []string, price float64) {
	v.s.Prices[id] = map[string]float64{}
	for _, node := range nodes {
		v.s.Prices[id][node] = price
	}
}

// overspend makes the plan dearer, states that cost, and claims it as the bound.
func (v vandal) overspend() {
	l := pick(v, v.links[:len(v.in.Arcs)])
	v.s.Invest.Arcs[l.ID]++
	v.s.Cost += l.Cost
	v.s.LowerBound = v.s.Cost
}

// Each damage comes with words of a rejection that it must cause at least once.
var damages = []struct {
	rejection string
	do        func(v vandal)
}{
	{"", func(v vandal) {
		v.s.Status = pick(v, []network.Status{network.Optimal, network.Feasible, network.Infeasible})
	}},
	{"the plan costs", func(v vandal) { v.s.Cost = v.number(v.s.Cost) }},
	{"prove a lower bound", func(v vandal) { v.s.LowerBound = v.number(v.s.LowerBound) }},
	{"constant", func(v vandal) { v.s.Constant = v.number(v.s.Constant) }},
	{"rounded_off", func(v vandal) { v.s.RoundedOff = v.number(1e-3) }},
	{"unserved", func(v vandal) {
		l := pick(v, v.links[:len(v.in.Arcs)])
		x := v.number(v.s.Invest.Arcs[l.ID])
		v.s.Cost += l.Cost * (x - v.s.Invest.Arcs[l.ID])
		v.s.Invest.Arcs[l.ID] = x
	}},
	{"unknown supply", func(v vandal) { v.s.Invest.Supply[pick(v, v.in.Nodes).ID] = 0 }},
	{"prove only", func(v vandal) {
		v.overspend()
		v.s.LowerBound = v.in.Constant
	}},
	{"prove a lower bound", func(v vandal) { // a dear plan hides no claim that is small beside it
		l := pick(v, v.links[:len(v.in.Arcs)])
		v.s.Invest.Arcs[l.ID] += 1e9
		v.s.Status, v.s.Cost, v.s.LowerBound = network.Feasible, v.s.Cost+1e9*l.Cost, v.s.LowerBound+1
	}},
	{"prove a lower bound", func(v vandal) {
		v.overspend()
		v.setPrice(v.anyCase(), v.anySet(), pick(v, []float64{1e3, 1e20, 1e30}))
	}},
	{"negative", func(v vandal) { v.setPrice(v.anyCase(), v.anySet(), v.number(1)) }},
	{"both a plan and a bottleneck", func(v vandal) { v.s.Bottleneck = &network.Bottleneck{Scenario: v.anyCase(), Nodes: v.anySet()} }},
	{"bottleneck is none", func(v vandal) {
		v.s.Status, v.s.Bottleneck = network.Infeasible, &network.Bottleneck{Scenario: v.anyCase(), Arc: pick(v, v.in.Arcs).ID}
	}},
	{"cases are left out", func(v vandal) { v.leftOut().Count += pick(v, []int{-1, 1, 77}) }},
	{"unserved", func(v vandal) { v.s.LeftOut = nil }},
	{"is left out, but", func(v vandal) {
		l := v.leftOut()
		l.Cases = append(l.Cases, network.Bottleneck{Scenario: v.anyCase(), Nodes: v.anySet()})
		l.Count += v.IntN(2)
	}},
	{"is left out, but", func(v vandal) {
		l, nodes := v.leftOut(), len(v.in.Nodes)
		reason := network.Reason{Lost: []string{pick(v, v.in.Arcs).ID}, Scenarios: network.Ranges{{0, 1}}, Nodes: network.Ranges{{v.IntN(nodes), v.IntN(nodes + 1)}}}
		l.Compact = &network.Reasons{Nodes: v.anySet(), Scenarios: []string{"s0"}, List: []network.Reason{reason}}
		l.Count += v.IntN(2)
	}},
}

// falsehood returns what is untrue of a solution, by the definitions.
func (m *exactModel) falsehood(s *network.Solution, optimum float64) error {
	if l := s.LeftOut.InFull(); l != nil && m.in.HasEvents() {
		for _, b := range l.Cases {
			if !m.omitted[b.Scenario] {
				return fmt.Errorf("%s can be served", b.Scenario)
			}
		}
		if l.Count > len(m.omitted) || (s.HasPlan() && l.Count != len(m.omitted)) {
			return fmt.Errorf("%d cases are left out", len(m.omitted))
		}
	}
	if s.HasPlan() != m.feasible {
		return fmt.Errorf("feasible is %v", m.feasible)
	}
	if !s.HasPlan() {
		return nil
	}
	plan, cost := make([]float64, len(m.links)), m.in.Constant
	for j, l := range m.links {
		plan[j] = l.Invested(s.Invest)
		cost += l.Cost * plan[j]
		if !(plan[j] >= 0 && plan[j] <= l.Limit*(1+1e-9)) { //nolint:staticcheck // so that NaN fails
			return fmt.Errorf("%s is out of bounds", l.ID)
		}
	}
	for id, cuts := range m.cuts {
		if slices.ContainsFunc(cuts, func(cut exactCut) bool { return !cut.holds(plan, 1e-7) }) {
			return fmt.Errorf("%s is short", id)
		}
	}
	allowed := 1e-9 + 2e-6*network.CostScale(optimum-m.in.Constant, m.in.Constant)
	holds := math.Abs(s.Cost-cost) <= 1e-8*(1+math.Abs(cost)) && s.LowerBound <= optimum+allowed && (s.Status != network.Optimal || cost <= optimum+allowed) &&
		(s.Constant == 0 || s.Constant == m.in.Constant) && 0 <= s.RoundedOff && s.RoundedOff < 1e-4 && s.Bottleneck == nil
	if !holds {
		return fmt.Errorf("the plan costs %g, and the optimum is %g", cost, optimum)
	}
	return nil
}

func copyOf(t *testing.T, s *network.Solution) *network.Solution {
	return testkit.Must(format.ReadSolution(textOf(t, s), "the copy"))(t)
}

func TestWhateverVerifyAcceptsOfADamagedSolutionIsTrue(t *testing.T) {
	t.Parallel()
	rejections, accepted := make([]string, len(damages)), 0
	for seed := range max(150, 3**seeds) {
		random := rand.New(rand.NewPCG(seed, 18))
		m, optimum := newExactModel(tiny(random)), 0.0
		if m.feasible {
			optimum = m.optimum()
		}
		s := mustSolve(t, []string{"dw", "highs-simplex", "auto", "highs-lazy"}[seed%4], m.in, solvers.Options{})
		if err := m.falsehood(s, optimum); err != nil || (m.feasible && s.Status != network.Optimal) {
			t.Fatalf("seed %d: the true solution is %s: %v", seed, s.Status, err)
		}
		for trial := range 4 * len(damages) {
			v, i := vandal{random, m, copyOf(t, s)}, trial%len(damages)
			damages[i].do(v)
			if trial >= 2*len(damages) {
				pick(v, damages).do(v)
			}
			if err := verify.Solution(m.in, v.s); err != nil {
				if strings.Contains(err.Error(), damages[i].rejection) && trial < 2*len(damages) {
					rejections[i] = err.Error()
				}
			} else if err := m.falsehood(v.s, optimum); err != nil {
				t.Fatalf("seed %d, damage %d: accepted %+v, but %v", seed, i, v.s, err)
			} else {
				accepted++
			}
		}
	}
	if at := slices.Index(rejections, ""); at >= 0 || accepted < 500 {
		t.Errorf("damage %d never caused its rejection, or only %d damages were harmless", at, accepted)
	}
}

// Such prices could prove nothing false, since the plan's shortfall there does not count. But they speak of a case
// that the solution says it ignores.
func TestACaseThatContainsALeftOutOneHasNoPrices(t *testing.T) {
	in := testkit.Generate(t, "power", 20, "demand", 1, 1)
	in.Outages = 2
	s := mustSolve(t, "dw", in, solvers.Options{})
	smallest, _ := in.CaseFinder()(s.LeftOut.Cases[0].Scenario)
	for _, j := range []int{0, len(in.Arcs) - 1} {
		larger := network.Case{Lost: slices.Compact(slices.Sorted(slices.Values(append(smallest.Lost, j))))}
		damaged := copyOf(t, s)
		damaged.Prices[in.CaseID(larger)] = map[string]float64{in.Nodes[0].ID: 1e-30}
		if err := verify.Solution(in, damaged); err == nil || !strings.Contains(err.Error(), "which is left out") {
			t.Errorf("%s: got %v", in.CaseID(larger), err)
		}
	}
}
