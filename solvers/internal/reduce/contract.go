package reduce

import (
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

// Contract makes one node of all that arcs not to be kept connect, as if those had no limit. So each of its cuts is one of
// the problem's, of the classes' nodes. Arcs keep their numbers, and those within a class become dead loops at a last, empty class.
// It returns nil if more than a share of the arcs would be left.
func Contract(p *problem.Problem, keep []bool, most float64) (*problem.Problem, dual.Classes) {
	classOf, classes := components(p, keep)
	d, nowhere, live := p.Data(), int32(len(classes)), 0
	cloneEach(&d.Tail, &d.Head)
	for j := range d.Tail {
		d.Tail[j], d.Head[j] = classOf[d.Tail[j]], classOf[d.Head[j]]
		if d.Tail[j] == d.Head[j] {
			d.Tail[j], d.Head[j] = nowhere, nowhere
		} else {
			live++
		}
	}
	if float64(live) > most*float64(len(p.LiveArcs())) {
		return nil, nil
	}
	gatherDemands(&d, classOf, len(classes)+1)
	return p.With(d), append(classes, nil)
}

// components leaves the source alone in the first.
func components(p *problem.Problem, keep []bool) (classOf []int32, classes dual.Classes) {
	classOf, classes = slices.Repeat([]int32{none}, p.Nodes()), dual.Classes{{problem.Source}}
	classOf[problem.Source] = problem.Source
	order := make([]int32, 0, p.Nodes())
	for root := range int32(p.Nodes()) {
		if classOf[root] != none || isCutOff(p, root) {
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
func isCutOff(p *problem.Problem, v int32) bool {
	return !slices.ContainsFunc(p.Incident(v), func(j int32) bool { return p.Other(j, v) != v })
}

// gatherDemands gives each class those of its nodes in the whole problem.
func gatherDemands(d *problem.Data, classOf []int32, classes int) {
	whole := *d
	nominal := make([]problem.Sum, classes)
	for v, demand := range whole.Demand {
		nominal[classOf[v]].Add(demand)
	}
	d.Demand = make([]float64, classes)
	for class := range nominal {
		d.Demand[class] = nominal[class].Value()
	}
	d.Scenarios = slices.Clone(whole.Scenarios)
	sums, stamp := make([]problem.Sum, classes), make([]int, classes)
	for k, s := range whole.Scenarios {
		var demands []network.Demand
		for _, one := range s.Demands {
			class := classOf[one.Node]
			if stamp[class] != k+1 {
				stamp[class], sums[class] = k+1, nominal[class]
				demands = append(demands, network.Demand{Node: int(class)})
			}
			sums[class].Add(one.Value)
			sums[class].Add(-whole.Demand[one.Node])
		}
		for i, one := range demands {
			demands[i].Value = max(0, sums[one.Node].Value())
		}
		d.Scenarios[k].Demands = demands
	}
}
