// Package problem is the form in which all built-in solvers see an instance: producers are arcs
// from an added source node, and all numbers are scaled to be near 1.
//
// Scaling is by powers of two, so it loses nothing, and it is the same for every solver.
package problem

import (
	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// Source is the added node. The instance's node i is node i+1.
const Source = 0

// A Problem is a scaled instance. Nothing changes one once it is built, so any number of solvers and
// threads can share it. Only, LeavingOut, SmallConsumers and Zoom return another, which shares the rest.
// A solver keeps its own costs and bounds in Terms, and the case at hand in a View.
type Problem struct {
	nodes int // with the source

	// By arc: the instance's arcs in order, then one for each producer.
	tail, head              []int32
	undirected              []bool
	base, gain, cost, limit []float64
	floor                   []float64 // the investment that negative bases force
	enough                  []float64 // the investment beyond which more never helps

	firstIncident, incident []int32

	demand      []float64
	scenarios   []Scenario
	maxDemand   float64
	leastDemand float64 // of all that are positive; +Inf if none is

	contingencies [][]network.Override // Index is into the Problem's arcs
	outages       int
	leftOut       LeftOut
	stuck         *Bottleneck
	stuckCases    []Bottleneck

	running *running  // nil without running costs
	module  []float64 // by arc; nil without modules

	instance *network.Instance
	origin   []int   // by scenario: the instance's; nil if they are the same
	constant float64 // the instance's, in its own units

	// One scaled unit of flow, of cost, and of each arc's investment, in the instance's units.
	flowUnit, costUnit float64
	investUnit         []float64
}

// A Scenario lists what differs from the nominal values. Its slices belong to the problem.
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
func (p *Problem) Arcs() int { return len(p.tail) }

// Nodes returns the number of nodes, the source included.
func (p *Problem) Nodes() int { return p.nodes }

// Tail returns the node that an arc leaves.
func (p *Problem) Tail(j int) int32 { return p.tail[j] }

// Head returns the node that an arc enters.
func (p *Problem) Head(j int) int32 { return p.head[j] }

// Undirected reports whether an arc's capacity serves either way.
func (p *Problem) Undirected(j int) bool { return p.undirected[j] }

// Demand returns a node's nominal demand.
func (p *Problem) Demand(v int) float64 { return p.demand[v] }

// Scenarios returns the number of scenarios.
func (p *Problem) Scenarios() int { return len(p.scenarios) }

// Scenario returns scenario k.
func (p *Problem) Scenario(k int) Scenario { return p.scenarios[k] }

// MaxDemand returns the largest Total of any scenario.
func (p *Problem) MaxDemand() float64 { return p.maxDemand }

// Stuck returns an arc whose capacity cannot reach zero, which alone makes the problem infeasible, or nil.
func (p *Problem) Stuck() *Bottleneck {
	if p.stuck == nil {
		return nil
	}
	return new(*p.stuck)
}

// Incident returns the arcs that start or end at a node. The slice belongs to the problem.
func (p *Problem) Incident(v int32) []int32 {
	return p.incident[p.firstIncident[v]:p.firstIncident[v+1]]
}

// Other returns the other end of an arc at v.
func (p *Problem) Other(j, v int32) int32 { return p.tail[j] + p.head[j] - v }

// Feeds reports whether an arc at v may carry flow to it.
func (p *Problem) Feeds(j, v int32) bool { return p.head[j] == v || p.undirected[j] }

// Workers is how many of the given threads can have a part of the cases.
func (p *Problem) Workers(threads int) int {
	if p.HasEvents() {
		return threads
	}
	return min(threads, len(p.scenarios))
}

// PlanCost returns the scaled cost of a plan.
func (p *Problem) PlanCost(plan []float64) (cost float64) {
	for j, x := range plan {
		cost += p.cost[j] * x
	}
	return cost
}

// CostUnit is one scaled unit of cost in the instance's units.
func (p *Problem) CostUnit() float64 { return p.costUnit }

// RealCost converts a plan's scaled cost to the instance's units, and adds its constant.
func (p *Problem) RealCost(cost float64) float64 { return cost*p.costUnit + p.constant }

// FlowUnit is one scaled unit of flow in the instance's units.
func (p *Problem) FlowUnit() float64 { return p.flowUnit }

// InvestUnit is one scaled unit of an arc's investment in the instance's units.
func (p *Problem) InvestUnit(j int) float64 { return p.investUnit[j] }

// FlowTolerance is the amount of flow that solvers treat as zero in scenario k. It is far below the
// shortfall that a proof allows the least consumer, unless that would be below the rounding of the
// largest flows. SmallConsumers makes up for that case.
func (p *Problem) FlowTolerance(k int) float64 {
	total := p.scenarios[k].Total
	return max(tolerance.FlowRounding*total, min(tolerance.FlowOfTotal*total, tolerance.FlowOfLeast*p.leastDemand))
}

// CutTolerance is the violation that a master allows a cut of scenario k. It goes with the scenario's own
// demand, but is no less than the rounding that the largest scenario leaves in a plan.
func (p *Problem) CutTolerance(k int) float64 {
	return max(tolerance.CutViolation*p.scenarios[k].Total, tolerance.PlanRounding*p.maxDemand)
}
