package generators

import (
	"cmp"
	"slices"
)

// buildBackbone drops nodes on a square one by one, and links each to the nearest few before it.
// Early links are long and late ones short, as in a network that grew.
func buildBackbone(d *draft, nodes, degree int) {
	d.scatter(nodes, degree, func(v int, nearest []int) {
		for _, u := range nearest {
			d.addArc(u, v, true)
		}
	})
}

// scatter places each node at random, and calls join with the nearest few before it.
func (d *draft) scatter(nodes, few int, join func(v int, nearest []int)) {
	const cellSize = 1000
	d.addNodes(nodes)
	width := side(nodes)
	cells := make([][]int, width*width)
	xs, ys := make([]int, nodes), make([]int, nodes)
	for v := range nodes {
		xs[v], ys[v] = d.below(width*cellSize), d.below(width*cellSize)
		d.place(v, xs[v], ys[v])
		squared := func(u int) int64 {
			dx, dy := int64(xs[u]-xs[v]), int64(ys[u]-ys[v])
			return dx*dx + dy*dy
		}
		column, row, wanted := xs[v]/cellSize, ys[v]/cellSize, min(few, v)
		var near []int
		// The block of cells holds every node within reach cells, so those found so near are the nearest.
		for reach := 1; len(near) < wanted; reach *= 2 {
			near = near[:0]
			for y := max(0, row-reach); y <= min(width-1, row+reach); y++ {
				for _, cell := range cells[y*width+max(0, column-reach) : y*width+min(width, column+reach+1)] {
					near = append(near, cell...)
				}
			}
			radius := int64(reach * cellSize)
			near = slices.DeleteFunc(near, func(u int) bool { return squared(u) > radius*radius })
		}
		slices.SortFunc(near, func(a, b int) int { return cmp.Or(cmp.Compare(squared(a), squared(b)), a-b) })
		join(v, near[:wanted])
		cells[row*width+column] = append(cells[row*width+column], v)
	}
}
