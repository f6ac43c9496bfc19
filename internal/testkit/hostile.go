package testkit

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"netsynth/network"
)

// Numbers says what kind a Hostile instance has.
type Numbers int

// The kinds of numbers. All are decimals of a few digits, as people write them.
const (
	Tenths   Numbers = iota // which tie but for rounding, as 0.1 + 0.2 does with 0.3
	NearTies                // whole numbers, some of them off by a share from 1e-12 to 1e-5
	Ordinary                // from 1 to 100, with a few of 1000 and 0.01
	OddOnes                 // ordinary, but for one in six from 1e-9 to 1e9
	Wide                    // all from 1e-9 to 1e9
	KindsOfNumbers
)

type hostile struct {
	*rand.Rand
	Numbers
	decades int
}

func (h hostile) oneIn(count int) bool { return h.IntN(count) == 0 }

func written(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return x
}

func (h hostile) number() float64 {
	switch {
	case h.Numbers == Tenths:
		return float64(1+h.IntN(6)) / 10
	case h.Numbers == NearTies && h.oneIn(4):
		return written(float64(1+h.IntN(4))*(1+float64(2*h.IntN(2)-1)*math.Pow10(-5-h.IntN(8))), 14)
	case h.Numbers == NearTies:
		return float64(1 + h.IntN(4))
	case h.Numbers == Wide || (h.Numbers == OddOnes && h.oneIn(6)):
		if h.oneIn(2) {
			return math.Pow10(h.IntN(2*h.decades+1) - h.decades)
		}
		return written(math.Pow(10, float64(h.decades)*(2*h.Float64()-1)), 1+h.IntN(4))
	case h.oneIn(10):
		return []float64{1000, 0.01}[h.IntN(2)]
	}
	return written(math.Pow(10, 2*h.Float64()), 1+h.IntN(3))
}

// sometimes gives a number one time in some, and otherwise a default.
func (h hostile) sometimes(count int, otherwise float64) float64 {
	if h.oneIn(count) {
		return h.number()
	}
	return otherwise
}

func (h hostile) capacity(whole int) network.Capacity {
	c := network.Capacity{Base: h.sometimes(3, 0), Gain: h.sometimes(2, 1), Cost: h.sometimes(1, 1), Limit: h.sometimes(6, math.Inf(1))}
	if h.IntN(3) < whole {
		c.Module = h.sometimes(2, 1)
	}
	switch h.IntN(30) {
	case 0:
		c.Base = -h.number()
	case 1:
		c.Cost = 0
	case 2, 3, 4:
		c.Base, c.Gain = h.number(), 0
	case 5, 6:
		c.Limit = written(max(c.Module, 1)*float64(1+h.IntN(3)), 15)
	}
	return c
}

// Hostile returns a small instance on which rounding has the best chance to matter. The seed picks its kind of numbers, and whether it
// has modules, running costs, scenarios, contingencies and outages. Many have dead ends, and some are infeasible.
func Hostile(seed uint64) *network.Instance {
	return HostileWith(seed, Numbers(seed%uint64(KindsOfNumbers)), 9)
}

// HostileWith is Hostile with given numbers, of which the wide ones reach some decades either side of 1.
func HostileWith(seed uint64, numbers Numbers, decades int) *network.Instance {
	h := hostile{rand.New(rand.NewPCG(seed, 29)), numbers, decades}
	whole, core := []int{0, 2, 3, 3}[h.IntN(4)], 2+h.IntN(3)
	in := &network.Instance{Outages: h.IntN(4) / 3, LeaveOut: h.oneIn(2)}
	for v := range core + h.IntN(3) {
		node := network.Node{ID: "v" + strconv.Itoa(v), Demand: h.sometimes(3, 0)}
		if v > 0 && v < core {
			node.Demand = h.number()
		}
		if v == 0 || h.oneIn(5) {
			node.Supply = new(h.capacity(whole))
		}
		in.Nodes = append(in.Nodes, node)
	}
	join := func(from, to int) {
		in.Arcs = append(in.Arcs, network.Arc{ID: "a" + strconv.Itoa(len(in.Arcs)), From: from, To: to, Undirected: h.oneIn(2), Capacity: h.capacity(whole)})
	}
	for v := 1; v < len(in.Nodes); v++ {
		if in.Nodes[v].Demand == 0 && h.oneIn(2) {
			join(v, h.IntN(v))
		} else {
			join(h.IntN(v), v)
		}
	}
	for range h.IntN(4) {
		join(h.IntN(core), 1+h.IntN(core-1))
	}
	h.addCases(in)
	if h.oneIn(3) {
		h.addRunningCosts(in)
	}
	return in
}

func (h hostile) addCases(in *network.Instance) {
	in.Scenarios = network.Nominal()
	for k := range h.IntN(5) / 2 {
		s := network.Scenario{ID: "s" + strconv.Itoa(k), Demand: []network.Demand{{Node: h.IntN(len(in.Nodes)), Value: h.number()}}}
		if c := h.capacity(0); h.oneIn(2) {
			s.Arcs = []network.Change{{Index: h.IntN(len(in.Arcs)), Base: c.Base, Gain: c.Gain}}
		}
		in.Scenarios = append(in.Scenarios, s)
	}
	if c := h.capacity(0); h.oneIn(6) {
		in.Contingencies = []network.Contingency{{ID: "c", Arcs: []network.Override{{Index: h.IntN(len(in.Arcs)), Base: &c.Base, Gain: &c.Gain}}}}
	}
}

func (h hostile) addRunningCosts(in *network.Instance) {
	for j := range in.Arcs {
		in.Arcs[j].FlowCost = h.sometimes(3, 0)
	}
	for v := range in.Nodes {
		if h.oneIn(2) {
			in.Nodes[v].UnservedCost = new([]float64{h.number(), h.number(), 1e8}[h.IntN(3)])
		}
	}
	for k := range in.Scenarios {
		in.Scenarios[k].Weight = new(h.sometimes(3, 1))
	}
	for i := range in.Contingencies {
		in.Contingencies[i].Probability = new(0.1)
	}
	in.OutageProbability = new(0.01)
}

// BoundNamedBy returns the bound that a checker says is proved, in rejecting a higher one. It is NaN for any other verdict.
func BoundNamedBy(err error) float64 {
	_, rest, found := strings.Cut(fmt.Sprint(err), " a lower bound of ")
	text, _, _ := strings.Cut(rest, ",")
	bound, err := strconv.ParseFloat(text, 64)
	if !found || err != nil {
		return math.NaN()
	}
	return bound
}
