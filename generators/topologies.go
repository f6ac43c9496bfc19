package generators

import (
	"math"
	"slices"
)

// buildRandom joins the nodes in a ring of random order, so that all reach each other, and adds
// distinct arcs at random.
func buildRandom(d *draft, nodes, degree int) {
	d.addNodes(nodes)
	taken := map[[2]int]bool{}
	add := func(from, to int) {
		if pair := [2]int{from, to}; from != to && !taken[pair] {
			taken[pair] = true
			d.addArc(from, to, false)
		}
	}
	ring := d.permutation(nodes)
	for i, v := range ring {
		add(v, ring[(i+1)%nodes])
	}
	for len(d.Arcs) < nodes*min(degree, nodes-1) {
		add(d.below(nodes), d.below(nodes))
	}
}

func side(nodes int) int { return int(math.Ceil(math.Sqrt(float64(nodes)))) }

// buildGrid has an arc each way between neighbours. The last row may be short.
func buildGrid(d *draft, nodes, _ int) {
	d.addNodes(nodes)
	width := side(nodes)
	for v := range nodes {
		d.place(v, v%width, v/width)
		if v%width > 0 {
			d.addArc(v-1, v, false)
			d.addArc(v, v-1, false)
		}
		if v >= width {
			d.addArc(v-width, v, false)
			d.addArc(v, v-width, false)
		}
	}
}

// buildScaleFree is preferential attachment (Barabási and Albert, 1999), with undirected links.
func buildScaleFree(d *draft, nodes, degree int) {
	d.addNodes(nodes)
	ends := []int{0} // each node about as often as it has links
	for v := 1; v < nodes; v++ {
		for _, u := range distinct(min(degree, v), func() int { return ends[d.below(len(ends))] }) {
			d.addArc(u, v, true)
			ends = append(ends, u, v)
		}
	}
}

// buildLayered has about √n layers. The first produces, the last three tenths of the nodes consume,
// and each node draws on a few of the layer before.
func buildLayered(d *draft, nodes, degree int) {
	d.addNodes(nodes)
	width := min(side(nodes), nodes-1)
	for v := range nodes {
		d.place(v, v/width, v%width)
		if v < width {
			d.producers = append(d.producers, v)
			continue
		}
		if v >= nodes*7/10 {
			d.consumers = append(d.consumers, v)
		}
		d.feed(v, (v/width-1)*width, width, degree)
	}
}

// buildBipartite is a transport problem: a fifth of the nodes produce, and each other draws on a few.
func buildBipartite(d *draft, nodes, degree int) {
	d.addNodes(nodes)
	producers := max(1, nodes/5)
	for v := range nodes {
		if v < producers {
			d.place(v, 0, 4*v)
			d.producers = append(d.producers, v)
			continue
		}
		d.place(v, nodes, v-producers)
		d.consumers = append(d.consumers, v)
		d.feed(v, 0, producers, degree)
	}
}

// feed gives v arcs from some of the nodes first, …, first+count−1.
func (d *draft) feed(v, first, count, degree int) {
	for _, u := range distinct(min(degree, count), func() int { return first + d.below(count) }) {
		d.addArc(u, v, false)
	}
}

func distinct(count int, draw func() int) []int {
	var drawn []int
	for len(drawn) < count {
		if v := draw(); !slices.Contains(drawn, v) {
			drawn = append(drawn, v)
		}
	}
	return drawn
}
