package repair

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// ByPlace returns the scenarios in an order in which each is near the one before, or nil unless each changes just one small region and
// has outages. The flow then moves little from one to the next, and most detours stand.
func (s *Parameters) ByPlace(p *problem.Problem) (scenarios []int) {
	if !s.areLocal(p) {
		return nil
	}
	places, anchors := depthFirstPlaces(p), make([]int, p.Scenarios())
	for k := range anchors {
		scenario, most := p.Scenario(k), 0.0
		for _, c := range scenario.Changes {
			anchors[k] = places[p.Head(c.Index)]
		}
		for _, d := range scenario.Demands {
			if change := math.Abs(d.Value - p.Demand(d.Node)); change > most {
				anchors[k], most = places[d.Node], change
			}
		}
		scenarios = append(scenarios, k)
	}
	slices.SortStableFunc(scenarios, func(j, k int) int { return cmp.Compare(anchors[j], anchors[k]) })
	return scenarios
}

func (s *Parameters) areLocal(p *problem.Problem) bool {
	changes := 0
	for k := range p.Scenarios() {
		changes += len(p.Scenario(k).Changes) + len(p.Scenario(k).Demands)
	}
	return p.Outages() == 1 && p.Scenarios() >= s.LeastLocal && s.LocalShare*float64(p.Nodes()*p.Scenarios()) >= float64(changes)
}

func depthFirstPlaces(p *problem.Problem) []int {
	places, count := make([]int, p.Nodes()), 0
	for root := int32(problem.Source + 1); int(root) < p.Nodes(); root++ {
		for stack := []int32{root}; len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if places[v] > 0 || v == problem.Source {
				continue
			}
			count++
			places[v] = count
			for _, j := range p.Incident(v) {
				stack = append(stack, p.Other(j, v))
			}
		}
	}
	return places
}

// Districts gives each arc the number of the producer that is nearest to it, from 1, or 0 if none reaches it. Where
// producers are hemmed in, the first outage in a district brings spare supply from afar, and that serves the next.
func Districts(p *problem.Problem) (byArc []int32, count int) {
	byNode, byArc := make([]int32, p.Nodes()), make([]int32, p.Arcs())
	var queue []int32
	for i, j := range p.Incident(problem.Source) {
		byNode[p.Head(int(j))] = int32(i + 1)
		queue = append(queue, p.Head(int(j)))
	}
	count = len(queue) + 1
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, j := range p.Incident(v) {
			byArc[j] = cmp.Or(byArc[j], byNode[v])
			if u := p.Other(j, v); u != problem.Source && byNode[u] == 0 {
				byNode[u] = byNode[v]
				queue = append(queue, u)
			}
		}
	}
	return byArc, count
}
