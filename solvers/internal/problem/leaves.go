package problem

import (
	"slices"

	"netsynth/network"
)

// A Core is a problem with its leaves taken off, one after another. A leaf is a node that produces nothing and is
// fed by one neighbour, so the flow to it is forced, and so is the investment. That becomes a floor, and the
// leaf's demand goes to the neighbour. Nodes and arcs keep their numbers: a leaf's arcs become dead loops.
type Core struct {
	*Problem
	// Bottleneck is set if some leaf cannot be fed, in which case there is no Problem.
	Bottleneck *Bottleneck

	whole   *Problem
	leaves  []leaf     // each after those that hang from it
	leafAt  []int32    // by node, or none
	order   []int32    // the leaves' nodes, with each subtree as one range
	hanging [][2]int32 // by node: the range of all that hangs from it
	cuts    []leafCut
	bundled bool    // some leaf has parallel arcs
	slack   float64 // by how much their prices prove less than their cost
}

type leaf struct {
	node, parent int32
	feeders      []int32 // arcs
	place        int32   // in order
}

// A leafCut is the set of a leaf and all that hangs from it, with its weight.
type leafCut struct {
	Case
	leaf   int32
	weight float64
}

const none = -1

// Core returns nil if there is no leaf to take off.
func (p *Problem) Core() *Core {
	// Demands are added and subtracted with twice a float's digits. This keeps the least far above their rounding.
	const widestRange = 1e12
	nominal := 0.0
	for _, demand := range p.demand {
		nominal += demand
	}
	if p.stuck != nil || max(nominal, p.maxDemand) > widestRange*p.leastDemand {
		return nil
	}
	c := &Core{whole: p, leafAt: slices.Repeat([]int32{none}, p.nodes)}
	c.findLeaves()
	if len(c.leaves) == 0 {
		return nil
	}
	c.arrange()
	q := *p
	c.Problem = &q
	c.forceInvestments(c.moveDemands())
	if c.Bottleneck != nil {
		c.Problem = nil
		return c
	}
	c.cutOffArcs()
	return c
}

func (c *Core) findLeaves() {
	p := c.whole
	// By node: its neighbours that are not yet taken off, and their sum, which is the last one's number.
	neighbours, sum, seenBy := make([]int32, p.nodes), make([]int32, p.nodes), slices.Repeat([]int32{none}, p.nodes)
	var queue []int32
	for v := int32(Source + 1); int(v) < p.nodes; v++ {
		for _, j := range p.Incident(v) {
			if u := p.Other(j, v); u != v && seenBy[u] != v {
				seenBy[u] = v
				neighbours[v]++
				sum[v] += u
			}
		}
		if neighbours[v] == 1 {
			queue = append(queue, v)
		}
	}
	if len(queue) == 0 {
		return
	}
	varied := p.variedArcs()
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if neighbours[v] != 1 || sum[v] == Source {
			continue
		}
		l := leaf{node: v, parent: sum[v]}
		if !c.findFeeders(&l, varied) {
			continue
		}
		c.leafAt[v] = int32(len(c.leaves))
		c.leaves = append(c.leaves, l)
		neighbours[l.parent]--
		sum[l.parent] -= v
		if neighbours[l.parent] == 1 {
			queue = append(queue, l.parent)
		}
	}
}

// How an arc's base and gain vary.
const (
	constantArc = iota
	byScenario
	byContingency
)

func (p *Problem) variedArcs() []uint8 {
	varied := make([]uint8, p.Arcs())
	for _, s := range p.scenarios {
		for _, change := range s.Changes {
			varied[change.Index] = byScenario
		}
	}
	for _, overrides := range p.contingencies {
		for _, o := range overrides {
			varied[o.Index] = byContingency
		}
	}
	return varied
}

// findFeeders reports whether the investment that a node's arcs need can be told from them alone.
func (c *Core) findFeeders(l *leaf, varied []uint8) bool {
	p, most := c.whole, uint8(constantArc)
	for _, j := range p.Incident(l.node) {
		if p.Other(j, l.node) == l.parent && p.Feeds(j, l.node) {
			l.feeders = append(l.feeders, j)
			most = max(most, varied[j])
		}
	}
	if len(l.feeders) == 1 {
		return most < byContingency
	}
	return most == constantArc && p.solvesAlone(l.feeders)
}

// arrange numbers the leaves in preorder.
func (c *Core) arrange() {
	size := make([]int32, c.whole.nodes) // of what hangs from a node
	for _, l := range c.leaves {
		size[l.parent] += 1 + size[l.node]
	}
	c.order, c.hanging = make([]int32, len(c.leaves)), make([][2]int32, c.whole.nodes)
	next := int32(0)
	for v, at := range c.leafAt {
		if at == none {
			c.hanging[v] = [2]int32{next, next}
			next += size[v]
		}
	}
	for i := len(c.leaves) - 1; i >= 0; i-- {
		l := &c.leaves[i]
		l.place = c.hanging[l.parent][1]
		c.order[l.place] = l.node
		c.hanging[l.parent][1] += 1 + size[l.node]
		c.hanging[l.node] = [2]int32{l.place + 1, l.place + 1}
	}
}

func (c *Core) subtree(l *leaf) []int32 { return c.order[l.place:c.hanging[l.node][1]] }

// cutOffArcs makes a dead loop of each arc at a leaf, with its investment fixed.
func (c *Core) cutOffArcs() {
	q := c.Problem
	q.tail, q.head = slices.Clone(q.tail), slices.Clone(q.head)
	q.base, q.gain, q.limit, q.enough = slices.Clone(q.base), slices.Clone(q.gain), slices.Clone(q.limit), slices.Clone(q.enough)
	dead := make([]bool, q.Arcs())
	for _, l := range c.leaves {
		for _, j := range c.whole.Incident(l.node) {
			dead[j] = true
			q.tail[j], q.head[j] = l.node, l.node
			q.base[j], q.gain[j] = 0, 0
			q.limit[j], q.enough[j] = q.floor[j], q.floor[j]
		}
	}
	isDead := func(change network.Change) bool { return dead[change.Index] }
	for k, s := range q.scenarios {
		if slices.ContainsFunc(s.Changes, isDead) {
			q.scenarios[k].Changes = slices.DeleteFunc(slices.Clone(s.Changes), isDead)
		}
	}
	q.contingencies = slices.Clone(q.contingencies)
	for i, overrides := range q.contingencies {
		q.contingencies[i] = slices.DeleteFunc(slices.Clone(overrides), func(o network.Override) bool { return dead[o.Index] })
	}
	q.indexArcs()
}
