package format

import (
	"math"
	"slices"

	"netsynth/network"
)

// reducedCost is zero where it would be only rounding. Whole numbers have none.
func reducedCost(a *network.Arc, potential []float64) float64 {
	from, to := potential[a.From], potential[a.To]
	reduced := a.Cost + (from - to)
	if reduced != math.Trunc(reduced) && math.Abs(reduced) <= sumRounding*max(-from, -to) {
		return 0
	}
	return reduced
}

// widestPotentials returns node potentials under which only narrow arcs have a negative reduced
// cost, or nil if some without a limit must. Filling an arc whose capacity of 2e9 just means "plenty"
// would drown the real flows; but where wide arcs form a negative cycle, the real flows are as large.
func widestPotentials(nodes int, arcs []network.Arc) []float64 {
	const widening = 16 // keeps the number of tries small
	wide := slices.DeleteFunc(slices.Clone(arcs), func(a network.Arc) bool { return a.Limit == 0 })
	slices.SortStableFunc(wide, func(a, b network.Arc) int { return a.From - b.From })
	for {
		if potential := shortestDistances(nodes, wide); potential != nil {
			return potential
		}
		narrowest := math.Inf(1)
		for _, a := range wide {
			narrowest = min(narrowest, a.Limit)
		}
		if math.IsInf(narrowest, 1) {
			return nil
		}
		wide = slices.DeleteFunc(wide, func(a network.Arc) bool { return a.Limit < widening*narrowest })
	}
}

// shortestDistances is the Bellman–Ford method from every node at once, over arcs sorted by their
// tails. It returns nil if there is a negative cycle.
func shortestDistances(nodes int, arcs []network.Arc) []float64 {
	first := make([]int, nodes+1)
	for _, a := range arcs {
		first[a.From+1]++
	}
	queue := make([]int, nodes)
	for v := range nodes {
		first[v+1] += first[v]
		queue[v] = v
	}
	distance, parent := make([]float64, nodes), slices.Repeat([]int{-1}, nodes)
	queued := slices.Repeat([]bool{true}, nodes)
	for scans := 1; len(queue) > 0; scans++ {
		u := queue[0]
		queue, queued[u] = queue[1:], false
		for j := first[u]; j < first[u+1]; j++ {
			v := arcs[j].To
			if reducedCost(&arcs[j], distance) >= 0 {
				continue
			}
			distance[v], parent[v] = distance[u]+arcs[j].Cost, u
			if !queued[v] {
				queue, queued[v] = append(queue, v), true
			}
		}
		if scans%nodes == 0 && hasCycle(parent) {
			return nil
		}
	}
	return distance
}

func hasCycle(parent []int) bool {
	walk := make([]int, len(parent)) // by node: the first walk that passed it, from 1
	for start := range parent {
		v := start
		for v >= 0 && walk[v] == 0 {
			walk[v] = start + 1
			v = parent[v]
		}
		if v >= 0 && walk[v] == start+1 {
			return true
		}
	}
	return false
}
