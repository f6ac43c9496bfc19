package generators

import (
	"strconv"

	"netsynth/network"
)

// A draft is an instance in the making.
type draft struct {
	network.Instance
	random
	meta                 Meta
	producers, consumers []int // if a topology leaves them nil, equip chooses
	fixedSupplies        bool
	incident             [][]int
}

func (d *draft) addNodes(count int) {
	for i := range count {
		d.Nodes = append(d.Nodes, network.Node{ID: "n" + strconv.Itoa(i)})
	}
}

func (d *draft) place(v, x, y int) { d.Nodes[v].X, d.Nodes[v].Y = new(float64(x)), new(float64(y)) }

func (d *draft) addArc(from, to int, undirected bool) {
	d.Arcs = append(d.Arcs, network.Arc{ID: "e" + strconv.Itoa(len(d.Arcs)), From: from, To: to, Undirected: undirected})
}

func (d *draft) adopt(graph *network.Instance) {
	for _, v := range graph.Nodes {
		d.Nodes = append(d.Nodes, network.Node{ID: v.ID, Label: v.Label, X: v.X, Y: v.Y})
	}
	d.Arcs = append(d.Arcs, graph.Arcs...)
}

// equip gives out capacities, supplies and demands. Nothing has a limit, so the instance is
// feasible as long as every consumer can be reached from a producer.
func (d *draft) equip() {
	nodes := len(d.Nodes)
	d.incident = make([][]int, nodes)
	for j := range d.Arcs {
		a := &d.Arcs[j]
		a.Capacity = d.capacity(4)
		d.incident[a.From], d.incident[a.To] = append(d.incident[a.From], j), append(d.incident[a.To], j)
	}
	if d.producers == nil {
		order, producers := d.permutation(nodes), max(1, nodes/20)
		d.producers, d.consumers = order[:producers:producers], order[producers:producers+max(1, nodes*3/10)]
	}
	// In a graph of several components, a consumer that nothing reaches produces as well.
	via := d.reach(d.producers, -1, nil)
	for _, v := range d.consumers {
		d.Nodes[v].Demand = d.between(5, 15)
		if via[v] == unreached {
			d.producers = append(d.producers, v)
			d.reach([]int{v}, -1, via)
		}
	}
	for _, v := range d.producers {
		d.Nodes[v].Supply = new(d.capacity(20))
	}
}

func (d *draft) capacity(mostBase float64) network.Capacity {
	c := network.DefaultCapacity()
	c.Base, c.Gain = d.between(0, mostBase), d.between(0.5, 2)
	return c
}

const (
	unreached = -2
	root      = -1
)

// reach searches from the starts without the lost arc, extending via if that is not nil. It
// returns the arc by which each node was first reached, or root, or unreached.
func (d *draft) reach(starts []int, lost int, via []int) []int {
	if via == nil {
		via = make([]int, len(d.Nodes))
		for v := range via {
			via[v] = unreached
		}
	}
	queue := append([]int(nil), starts...)
	for _, v := range starts {
		via[v] = root
	}
	for head := 0; head < len(queue); head++ {
		u := queue[head]
		for _, j := range d.incident[u] {
			if a, v := &d.Arcs[j], d.otherEnd(j, u); via[v] == unreached && j != lost && (a.From == u || a.Undirected) {
				via[v], queue = j, append(queue, v)
			}
		}
	}
	return via
}

func (d *draft) otherEnd(arc, v int) int { return d.Arcs[arc].From + d.Arcs[arc].To - v }
