package plots

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/graph/layout"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/plot/plotter"

	"netsynth/network"
)

// positions uses the instance's coordinates where most nodes have them, and otherwise invents some.
func positions(in *network.Instance) plotter.XYs {
	at, placed := make(plotter.XYs, len(in.Nodes)), make([]bool, len(in.Nodes))
	var queue []int
	for i, v := range in.Nodes {
		if v.X != nil && v.Y != nil {
			at[i], placed[i], queue = plotter.XY{X: *v.X, Y: *v.Y}, true, append(queue, i)
		}
	}
	if 2*len(queue) < len(in.Nodes) {
		return springLayout(in)
	}
	neighbours := make([][]int, len(in.Nodes))
	for _, a := range in.Arcs {
		neighbours[a.From], neighbours[a.To] = append(neighbours[a.From], a.To), append(neighbours[a.To], a.From)
	}
	var known plotter.XYs
	for _, v := range queue {
		known = append(known, at[v])
	}
	left, right, bottom, _ := plotter.XYRange(known)
	nudge := (right - left) / 60
	for head := 0; head < len(queue); head++ {
		for _, v := range neighbours[queue[head]] {
			if !placed[v] {
				at[v] = beside(at, placed, neighbours[v], nudge, float64(v))
				placed[v], queue = true, append(queue, v)
			}
		}
	}
	for v := range at { // components with no coordinates at all go in a row below
		if !placed[v] {
			at[v] = plotter.XY{X: left + (right-left)*float64(v)/float64(len(at)), Y: bottom - 3*nudge}
		}
	}
	return at
}

// beside is the middle of the placed neighbours, moved a little so that two leaves do not coincide.
func beside(at plotter.XYs, placed []bool, neighbours []int, nudge, angle float64) plotter.XY {
	var x, y, count float64
	for _, u := range neighbours {
		if placed[u] {
			x, y, count = x+at[u].X, y+at[u].Y, count+1
		}
	}
	return plotter.XY{X: x/count + nudge*math.Cos(angle), Y: y/count + nudge*math.Sin(angle)}
}

func springLayout(in *network.Instance) plotter.XYs {
	g := simple.NewUndirectedGraph()
	for i := range in.Nodes {
		g.AddNode(simple.Node(i))
	}
	for _, a := range in.Arcs {
		if a.From != a.To {
			g.SetEdge(g.NewEdge(simple.Node(a.From), simple.Node(a.To)))
		}
	}
	springs := layout.EadesR2{Repulsion: 1, Rate: 0.05, Updates: max(20, min(300, 500_000/len(in.Nodes))), Theta: 0.7, Src: rand.NewPCG(1, 1)}
	optimiser := layout.NewOptimizerR2(g, springs.Update)
	for optimiser.Update() {
	}
	at := make(plotter.XYs, len(in.Nodes))
	for i := range at {
		point := optimiser.Coord2(int64(i))
		at[i] = plotter.XY{X: finite(point.X), Y: finite(point.Y)}
	}
	return at
}
