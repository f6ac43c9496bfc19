package claims

import (
	"slices"

	"netsynth/generators"
	"netsynth/network"
)

// A growth is a series of networks along which one size grows.
type growth struct {
	family, purpose string
	varied          string // "n" with m fixed, "m" with n fixed, or "both"
	points          []growthPoint
}

// Copies repeats every arc, which is how a family of one parameter gets a second.
type growthPoint struct{ nodes, degree, copies int }

func (l *Lab) growths() []growth {
	n, z := l.flowNodes, 48
	series := func(point func(i int) growthPoint) (points []growthPoint) {
		for i := range 4 {
			points = append(points, point(i))
		}
		return points
	}
	doubling := func(first int) []growthPoint {
		return series(func(i int) growthPoint { return growthPoint{first << i, 0, 1} })
	}
	copied := func(nodes int) []growthPoint {
		return series(func(i int) growthPoint { return growthPoint{nodes, 0, 1 << i} })
	}
	return []growth{
		{"random", "typical", "n", series(func(i int) growthPoint { return growthPoint{n / 4 << i, 32 >> i, 1} })},
		{"random", "typical", "m", series(func(i int) growthPoint { return growthPoint{n / 2, 4 << i, 1} })},
		{"grid", "typical", "both", doubling(n / 2)},
		{"rmf", "typical", "both", doubling(n / 4)},
		{"ak", "hard for push-relabel and Dinic", "n", series(func(i int) growthPoint { return growthPoint{n / 4 << i, 0, 8 >> i} })},
		{"ak", "hard for push-relabel and Dinic", "m", copied(n / 4)},
		{"ak", "hard for push-relabel and Dinic", "both", doubling(n / 2)},
		{"comb", "a phase for each node", "both", doubling(n / 8)},
		{"zadeh", "hard for Edmonds–Karp and Dinic", "n", []growthPoint{{z, 0, 16}, {z * 3 / 2, 0, 7}, {z * 2, 0, 4}, {z * 4, 0, 1}}},
		{"zadeh", "hard for Edmonds–Karp and Dinic", "m", copied(z * 3 / 2)},
		{"zadeh", "hard for Edmonds–Karp and Dinic", "both", series(func(i int) growthPoint { return growthPoint{z * (i + 1), 0, 1} })},
	}
}

func (g growth) networks() ([]*network.FlowProblem, error) {
	seeds := 3
	if g.purpose != "typical" { // these have no randomness
		seeds = 1
	}
	var all []*network.FlowProblem
	for _, point := range g.points {
		for seed := range seeds {
			p, err := g.network(point, seed)
			if err != nil {
				return nil, err
			}
			for j, a := range p.Arcs {
				if g.family == "ak" { // the same arc, written so that ties are broken the unlucky way
					p.Arcs[j] = network.FlowArc{From: a.To, To: a.From, Reverse: a.Capacity}
				}
			}
			p.Arcs = slices.Repeat(p.Arcs, point.copies)
			all = append(all, p)
		}
	}
	return all, nil
}

func (g growth) network(point growthPoint, seed int) (*network.FlowProblem, error) {
	if g.family == "comb" {
		return comb(point.nodes), nil
	}
	return generators.GenerateFlow(generators.FlowSpec{Family: g.family, Nodes: point.nodes, Degree: point.degree, Seed: uint64(seed)})
}

// comb is a path from the source, with a narrow arc from each of its nodes to the sink. No two of its
// augmenting paths are equally long, so it meets the limit on Dinic's phases.
func comb(nodes int) *network.FlowProblem {
	p := &network.FlowProblem{Nodes: nodes, Sink: nodes - 1}
	for v := range nodes - 1 {
		p.Arcs = append(p.Arcs, network.FlowArc{From: v, To: p.Sink, Capacity: 1})
		if v > 0 {
			p.Arcs = append(p.Arcs, network.FlowArc{From: v - 1, To: v, Capacity: float64(nodes)})
		}
	}
	return p
}
