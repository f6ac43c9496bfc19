package plots

import (
	"math"
	"math/rand/v2"
	"slices"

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
	neighbours := neighboursOf(in)
	if 2*len(queue) < len(in.Nodes) {
		return stressLayout(neighbours)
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

func neighboursOf(in *network.Instance) [][]int {
	neighbours := make([][]int, len(in.Nodes))
	for _, a := range in.Arcs {
		neighbours[a.From], neighbours[a.To] = append(neighbours[a.From], a.To), append(neighbours[a.To], a.From)
	}
	return neighbours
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

// pivots is how many nodes the stress layout measures distances from.
const pivots = 60

// stressLayout places nodes so that distances on the page match hops, by stochastic gradient descent
// (Zheng, Pawar and Goodman, 2019). gonum's spring layout flies apart on graphs with hubs.
func stressLayout(neighbours [][]int) plotter.XYs {
	type spring struct {
		u, v   int
		length float64
	}
	random, nodes := rand.New(rand.NewPCG(1, 1)), len(neighbours)
	at, longest := make(plotter.XYs, nodes), 1.0
	var springs []spring
	for u := range at {
		at[u] = plotter.XY{X: random.Float64(), Y: random.Float64()}
		for _, v := range neighbours[u] {
			springs = append(springs, spring{u, v, 1})
		}
	}
	for _, pivot := range random.Perm(nodes)[:min(nodes, pivots)] {
		for v, length := range hops(neighbours, pivot) {
			springs, longest = append(springs, spring{pivot, v, length}), max(longest, length)
		}
	}
	const epochs = 30
	for epoch := range epochs {
		rate := longest * longest * math.Pow(0.05/(longest*longest), float64(epoch)/(epochs-1))
		random.Shuffle(len(springs), func(a, b int) { springs[a], springs[b] = springs[b], springs[a] })
		for _, s := range springs {
			dx, dy := at[s.u].X-at[s.v].X, at[s.u].Y-at[s.v].Y
			if distance := math.Hypot(dx, dy); distance > 0 {
				pull := min(1, rate/(s.length*s.length)) * (distance - s.length) / (2 * distance)
				at[s.u].X, at[s.u].Y = at[s.u].X-pull*dx, at[s.u].Y-pull*dy
				at[s.v].X, at[s.v].Y = at[s.v].X+pull*dx, at[s.v].Y+pull*dy
			}
		}
	}
	return at
}

// hops puts the nodes of other components just beyond the farthest of this one.
func hops(neighbours [][]int, start int) []float64 {
	distance, queue := slices.Repeat([]float64{math.Inf(1)}, len(neighbours)), []int{start}
	distance[start] = 0
	for head := 0; head < len(queue); head++ {
		for _, v := range neighbours[queue[head]] {
			if math.IsInf(distance[v], 1) {
				distance[v], queue = distance[queue[head]]+1, append(queue, v)
			}
		}
	}
	beyond := distance[queue[len(queue)-1]] + 2
	for v := range distance {
		distance[v] = min(distance[v], beyond)
	}
	return distance
}
