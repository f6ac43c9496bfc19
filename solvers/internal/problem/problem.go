// Package problem is the form in which all built-in solvers see an instance: producers are arcs
// from an added source node, and all numbers are scaled to be near 1.
//
// Scaling is by powers of two, so it loses nothing, and it is the same for every solver.
package problem

import (
	"math"
	"slices"

	"netsynth/network"
)

// Source is the added node. The instance's node i is node i+1.
const Source = 0

// A Problem is a scaled instance. It is shared between goroutines, and changed only by a survey.
type Problem struct {
	Nodes int // with the source

	// By arc: the instance's arcs in order, then one for each producer.
	Tail, Head              []int32
	Undirected              []bool
	Base, Gain, Cost, Limit []float64
	Floor                   []float64 // the investment that negative bases force

	Demand    []float64
	Scenarios []Scenario
	MaxDemand float64 // the largest Total

	Contingencies [][]network.Override // Index is into the Problem's arcs
	Outages       int                  // at most the number of arcs that can be lost
	LeftOut       LeftOut
	Surveyed      bool // LeftOut has been filled

	// Stuck is set if some arc's capacity cannot reach zero, which alone makes the problem infeasible.
	Stuck *Bottleneck

	instance    *network.Instance
	origin      []int   // by scenario: the instance's; nil if they are the same
	constant    float64 // the instance's, in its own units
	leastDemand float64 // of all that are positive; +Inf if none is

	firstIncident, incident []int32

	// One scaled unit of flow, of cost, and of each arc's investment, in the instance's units.
	flowUnit, costUnit float64
	investUnit         []float64

	enough []float64 // by arc: the investment beyond which more never helps
}

// A Scenario lists what differs from the nominal values.
type Scenario struct {
	Changes []network.Change // Index is into the Problem's arcs
	Demands []network.Demand
	Total   float64 // of all nodes' demand
}

// A Bottleneck proves infeasibility: a node set if Nodes is not empty, and otherwise an arc.
type Bottleneck struct {
	Case
	Nodes []int32
	Arc   int
}

// Arcs returns the number of arcs, producers included.
func (p *Problem) Arcs() int { return len(p.Tail) }

// New scales a valid instance.
func New(in *network.Instance) *Problem {
	p := Unscaled(in)
	p.scale()
	p.findEnough()
	return p
}

// Unscaled keeps the instance's own units, for output that people read.
func Unscaled(in *network.Instance) *Problem {
	p := &Problem{Nodes: len(in.Nodes) + 1, Demand: make([]float64, len(in.Nodes)+1), instance: in, constant: in.Constant, flowUnit: 1, costUnit: 1}
	p.reserveArcs(in)
	for _, a := range in.Arcs {
		p.addArc(a.From+1, a.To+1, a.Undirected, a.Capacity)
	}
	supplyArc := make([]int, len(in.Nodes))
	for i, v := range in.Nodes {
		p.Demand[i+1] = v.Demand
		if v.Supply != nil {
			supplyArc[i] = p.Arcs()
			p.addArc(Source, i+1, false, *v.Supply)
		}
	}
	p.Scenarios = make([]Scenario, len(in.Scenarios))
	for k, s := range in.Scenarios {
		changes := append(make([]network.Change, 0, len(s.Arcs)+len(s.Supply)), s.Arcs...)
		for _, c := range s.Supply {
			c.Index = supplyArc[c.Index]
			changes = append(changes, c)
		}
		demands := make([]network.Demand, len(s.Demand))
		for i, d := range s.Demand {
			demands[i] = network.Demand{Node: d.Node + 1, Value: d.Value}
		}
		p.Scenarios[k] = Scenario{Changes: changes, Demands: demands}
	}
	for _, c := range in.Contingencies {
		overrides := slices.Clone(c.Arcs)
		for _, o := range c.Supply {
			o.Index = supplyArc[o.Index]
			overrides = append(overrides, o)
		}
		p.Contingencies = append(p.Contingencies, overrides)
	}
	p.Outages = min(in.Outages, len(in.Arcs))
	p.indexArcs()
	p.sumDemands()
	p.findFloors()
	return p
}

func (p *Problem) reserveArcs(in *network.Instance) {
	count := len(in.Arcs)
	for _, v := range in.Nodes {
		if v.Supply != nil {
			count++
		}
	}
	p.Tail, p.Head, p.Undirected = make([]int32, 0, count), make([]int32, 0, count), make([]bool, 0, count)
	for _, column := range []*[]float64{&p.Base, &p.Gain, &p.Cost, &p.Limit, &p.investUnit} {
		*column = make([]float64, 0, count)
	}
}

func (p *Problem) addArc(tail, head int, undirected bool, c network.Capacity) {
	p.Tail, p.Head = append(p.Tail, int32(tail)), append(p.Head, int32(head))
	p.Undirected = append(p.Undirected, undirected)
	p.Base, p.Gain = append(p.Base, c.Base), append(p.Gain, c.Gain)
	p.Cost, p.Limit = append(p.Cost, c.Cost), append(p.Limit, c.Limit)
	p.investUnit = append(p.investUnit, 1)
}

func (p *Problem) indexArcs() {
	p.firstIncident, p.incident = make([]int32, p.Nodes+1), make([]int32, 2*p.Arcs())
	for j, tail := range p.Tail {
		p.firstIncident[tail+1]++
		p.firstIncident[p.Head[j]+1]++
	}
	for v := range p.Nodes {
		p.firstIncident[v+1] += p.firstIncident[v]
	}
	next := slices.Clone(p.firstIncident)
	for j, tail := range p.Tail {
		for _, v := range [2]int32{tail, p.Head[j]} {
			p.incident[next[v]] = int32(j)
			next[v]++
		}
	}
}

// Incident returns the arcs that start or end at a node. The slice belongs to the problem.
func (p *Problem) Incident(v int32) []int32 {
	return p.incident[p.firstIncident[v]:p.firstIncident[v+1]]
}

// Other returns the other end of an arc at v.
func (p *Problem) Other(j, v int32) int32 { return p.Tail[j] + p.Head[j] - v }

// Feeds reports whether an arc at v may carry flow to it.
func (p *Problem) Feeds(j, v int32) bool { return p.Head[j] == v || p.Undirected[j] }

func (p *Problem) sumDemands() {
	p.MaxDemand, p.leastDemand = 0, math.Inf(1)
	sum := func(demands []float64) (total float64) {
		for _, demand := range demands {
			total += demand
			if 0 < demand && demand < p.leastDemand {
				p.leastDemand = demand
			}
		}
		return total
	}
	view, nominal := p.NewView(), sum(p.Demand)
	for k := range p.Scenarios {
		s := &p.Scenarios[k]
		s.Total = nominal
		if len(s.Demands) > 0 {
			view.enterDemands(s) // summed afresh: subtracting a huge nominal demand would leave noise
			s.Total = sum(view.Demand)
			view.leaveDemands(s)
		}
		p.MaxDemand = max(p.MaxDemand, s.Total)
	}
}

// Freebies returns the floors, but with every arc that costs nothing raised as far as can help.
func (p *Problem) Freebies() []float64 {
	plan := slices.Clone(p.Floor)
	for j, cost := range p.Cost {
		if cost == 0 {
			plan[j] = p.Useful(j)
		}
	}
	return plan
}

// Workers is how many of the given threads can have a part of the cases.
func (p *Problem) Workers(threads int) int {
	if p.HasEvents() {
		return threads
	}
	return min(threads, len(p.Scenarios))
}

// PlanCost returns the scaled cost of a plan.
func (p *Problem) PlanCost(plan []float64) (cost float64) {
	for j, x := range plan {
		cost += p.Cost[j] * x
	}
	return cost
}

// CostUnit is one scaled unit of cost in the instance's units.
func (p *Problem) CostUnit() float64 { return p.costUnit }

// RealCost converts a plan's scaled cost to the instance's units, and adds its constant.
func (p *Problem) RealCost(cost float64) float64 { return cost*p.costUnit + p.constant }

// Dust is the amount of flow that solvers treat as zero in scenario k. It is far below the shortfall
// that a proof allows the least consumer, unless that would be below the rounding of the largest
// flows. SmallConsumers makes up for that case.
func (p *Problem) Dust(k int) float64 {
	total := p.Scenarios[k].Total
	return max(1e-15*total, min(1e-13*total, 1e-9*p.leastDemand))
}
