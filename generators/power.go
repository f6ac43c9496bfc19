package generators

import (
	"math"
	"slices"

	"netsynth/network"
)

const power = "power"

// The shape of a transmission grid, in shares of a hundred.
const (
	meshedShare   = 28 // of the nodes get a second line, which closes a short loop
	doubledShare  = 7  // of the nodes get their first line twice
	producerShare = 12
	consumerShare = 55
	weakShare     = 4 // of the lines are rated below their load
)

// buildPower drops nodes on a square, as buildBackbone does, and joins each to the nearest before it.
// That gives a tree with many leaves, and the few further lines bring the mean degree to 2.7.
func buildPower(d *draft, nodes, _ int) {
	d.scatter(nodes, 4, func(v int, nearest []int) {
		if len(nearest) == 0 {
			return
		}
		d.addArc(nearest[0], v, true)
		if d.below(100) < doubledShare {
			d.addArc(nearest[0], v, true)
		}
		// Early nodes carry the long lines, and those are nearly always meshed.
		if len(nearest) > 1 && (d.below(100) < meshedShare || 20*v < nodes) {
			d.addArc(nearest[1+d.below(len(nearest)-1)], v, true)
		}
	})
	for v := range nodes {
		if v == 0 || d.below(100) < producerShare {
			d.producers = append(d.producers, v)
		}
		if v == nodes-1 || d.below(100) < consumerShare {
			d.consumers = append(d.consumers, v)
		}
	}
}

// equipPower rates each line near the load that it has when every consumer draws on its nearest
// producer. Supplies are fixed, at about twice that load, and a line costs by its length.
func (d *draft) equipPower() {
	d.fixedSupplies = true
	load := make([]float64, len(d.Nodes))
	for _, v := range d.consumers {
		d.Nodes[v].Demand = d.scaled(d.scaled(d.between(2, 40), 0.2, 2), 0.2, 2)
		load[v] = d.Nodes[v].Demand
	}
	via, order := d.reach(d.producers, -1, nil), slices.Clone(d.producers)
	for i := 0; i < len(order); i++ {
		for _, j := range d.incident[order[i]] {
			if child := d.otherEnd(j, order[i]); via[child] == j {
				order = append(order, child)
			}
		}
	}
	carried := make([]float64, len(d.Arcs))
	for _, v := range slices.Backward(order) {
		if via[v] == root {
			d.Nodes[v].Supply = &network.Capacity{Base: d.scaled(2*load[v]+20, 1, 1.6), Cost: 1, Limit: math.Inf(1)}
			continue
		}
		carried[via[v]] = load[v]
		load[d.otherEnd(via[v], v)] += load[v]
	}
	for j := range d.Arcs {
		a := &d.Arcs[j]
		a.Base = d.scaled(carried[j]+25, 1, 3)
		if d.below(100) < weakShare {
			a.Base = d.scaled(carried[j]+5, 0.5, 1)
		}
		a.Gain, a.Cost = 1, max(0.01, d.scaled(d.scaled(d.length(a)/100, 0.1, 3), 0.1, 3))
	}
}

func (d *draft) length(a *network.Arc) float64 {
	from, to := &d.Nodes[a.From], &d.Nodes[a.To]
	return math.Abs(*from.X-*to.X) + math.Abs(*from.Y-*to.Y)
}

// unbuild takes away all that is installed, but for supplies that cannot be bought.
func (d *draft) unbuild() {
	for j := range d.Arcs {
		d.Arcs[j].Base = 0
	}
	for _, v := range d.Nodes {
		if v.Supply != nil && v.Supply.Gain > 0 {
			v.Supply.Base = 0
		}
	}
}
