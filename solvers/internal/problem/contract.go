package problem

import (
	"slices"

	"netsynth/network"
)

// Classes are the nodes of a problem for each node of its contraction.
type Classes [][]int32

// Contract makes one node of all that arcs not to be kept connect, as if those had no limit. So each of its cuts is one of
// the problem's, of the classes' nodes. Arcs keep their numbers, and those within a class become dead loops at a last, empty class.
// It returns nil if more than a share of the arcs would be left.
func (p *Problem) Contract(keep []bool, most float64) (*Problem, Classes) {
	classOf, classes := p.components(keep)
	q, nowhere := *p, int32(len(classes))
	q.nodes = len(classes) + 1
	q.tail, q.head = make([]int32, p.Arcs()), make([]int32, p.Arcs())
	for j := range q.tail {
		q.tail[j], q.head[j] = classOf[p.tail[j]], classOf[p.head[j]]
		if q.tail[j] == q.head[j] {
			q.tail[j], q.head[j] = nowhere, nowhere
		}
	}
	if float64(len(q.LiveArcs())) > most*float64(len(p.LiveArcs())) {
		return nil, nil
	}
	q.indexArcs()
	q.gatherDemands(p, classOf)
	return &q, append(classes, nil)
}

// components leaves the source alone in the first.
func (p *Problem) components(keep []bool) (classOf []int32, classes Classes) {
	classOf, classes = slices.Repeat([]int32{none}, p.nodes), Classes{{Source}}
	classOf[Source] = Source
	order := make([]int32, 0, p.nodes)
	for root := range int32(p.nodes) {
		if classOf[root] != none || p.isCutOff(root) {
			continue
		}
		start := len(order)
		order = append(order, root)
		classOf[root] = int32(len(classes))
		for i := start; i < len(order); i++ {
			for _, j := range p.Incident(order[i]) {
				if v := p.Other(j, order[i]); !keep[j] && classOf[v] == none {
					classOf[v] = classOf[root]
					order = append(order, v)
				}
			}
		}
		classes = append(classes, order[start:])
	}
	for v := range classOf {
		if classOf[v] == none {
			classOf[v] = int32(len(classes))
		}
	}
	return classOf, classes
}

// isCutOff reports whether a node has only loops. In a feasible problem it has no demand.
func (p *Problem) isCutOff(v int32) bool {
	return !slices.ContainsFunc(p.Incident(v), func(j int32) bool { return p.tail[j] != p.head[j] })
}

// gatherDemands gives each class those of its nodes in the whole problem.
func (p *Problem) gatherDemands(whole *Problem, classOf []int32) {
	nominal := make([]Sum, p.nodes)
	for v, demand := range whole.demand {
		nominal[classOf[v]].Add(demand)
	}
	p.demand = make([]float64, p.nodes)
	for class := range nominal {
		p.demand[class] = nominal[class].Value()
	}
	p.scenarios = slices.Clone(whole.scenarios)
	sums, stamp := make([]Sum, p.nodes), make([]int, p.nodes)
	for k, s := range whole.scenarios {
		var demands []network.Demand
		for _, d := range s.Demands {
			class := classOf[d.Node]
			if stamp[class] != k+1 {
				stamp[class], sums[class] = k+1, nominal[class]
				demands = append(demands, network.Demand{Node: int(class)})
			}
			sums[class].Add(d.Value)
			sums[class].Add(-whole.demand[d.Node])
		}
		for i, d := range demands {
			demands[i].Value = max(0, sums[d.Node].Value())
		}
		p.scenarios[k].Demands = demands
	}
}

// LiveArcs lists those that are not loops.
func (p *Problem) LiveArcs() []int32 {
	live := make([]int32, 0, p.Arcs())
	for j := range int32(p.Arcs()) {
		if p.tail[j] != p.head[j] {
			live = append(live, j)
		}
	}
	return live
}
