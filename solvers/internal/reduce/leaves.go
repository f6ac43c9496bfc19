package reduce

import (
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/problem"
)

// A core is what is left of a problem without its leaves.
type core struct {
	p       *problem.Problem
	whole   problem.Data
	left    problem.Data
	reduced *problem.Problem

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
	problem.Case
	leaf   int32
	weight float64
}

const none = -1

// Leaves takes off one leaf after another, or returns nil if there is none. A leaf is a node that produces nothing and is
// fed by one neighbour, so the flow to it is forced, and so is the investment. That becomes a floor, and the
// leaf's demand goes to the neighbour. Nodes and arcs keep their numbers: a leaf's arcs become dead loops.
func Leaves(p *problem.Problem) *Reduction {
	// Demands are added and subtracted with twice a float's digits. This keeps the least far above their rounding.
	const widestRange = 1e12
	nominal := 0.0
	for _, demand := range p.Data().Demand {
		nominal += demand
	}
	if p.Stuck() != nil || max(nominal, p.MaxDemand()) > widestRange*p.LeastDemand() {
		return nil
	}
	c := &core{p: p, whole: p.Data(), left: p.Data(), leafAt: slices.Repeat([]int32{none}, p.Nodes())}
	c.findLeaves()
	if len(c.leaves) == 0 {
		return nil
	}
	c.arrange()
	if b := c.forceInvestments(c.moveDemands()); b != nil {
		return &Reduction{Bottleneck: b}
	}
	c.cutOffArcs()
	c.reduced = p.With(c.left)
	return &Reduction{Problem: c.reduced, Postsolve: c.postsolve}
}

func (c *core) findLeaves() {
	p := c.p
	// By node: its neighbours that are not yet taken off, and their sum, which is the last one's number.
	neighbours, sum, seenBy := make([]int32, p.Nodes()), make([]int32, p.Nodes()), slices.Repeat([]int32{none}, p.Nodes())
	var queue []int32
	for v := int32(problem.Source + 1); int(v) < p.Nodes(); v++ {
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
	varied := variedArcs(p)
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if neighbours[v] != 1 || sum[v] == problem.Source {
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

func variedArcs(p *problem.Problem) []uint8 {
	varied := make([]uint8, p.Arcs())
	for _, s := range p.Data().Scenarios {
		for _, change := range s.Changes {
			varied[change.Index] = byScenario
		}
	}
	for _, overrides := range p.Data().Contingencies {
		for _, o := range overrides {
			varied[o.Index] = byContingency
		}
	}
	return varied
}

// findFeeders reports whether the investment that a node's arcs need can be told from them alone.
func (c *core) findFeeders(l *leaf, varied []uint8) bool {
	p, most := c.p, uint8(constantArc)
	for _, j := range p.Incident(l.node) {
		if p.Other(j, l.node) == l.parent && p.Feeds(j, l.node) {
			l.feeders = append(l.feeders, j)
			most = max(most, varied[j])
		}
	}
	if len(l.feeders) == 1 {
		return most < byContingency
	}
	return most == constantArc && solvesAlone(p, l.feeders)
}

// arrange numbers the leaves in preorder.
func (c *core) arrange() {
	size := make([]int32, c.p.Nodes()) // of what hangs from a node
	for _, l := range c.leaves {
		size[l.parent] += 1 + size[l.node]
	}
	c.order, c.hanging = make([]int32, len(c.leaves)), make([][2]int32, c.p.Nodes())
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

func (c *core) subtree(l *leaf) []int32 { return c.order[l.place:c.hanging[l.node][1]] }

// cutOffArcs makes a dead loop of each arc at a leaf, with its investment fixed.
func (c *core) cutOffArcs() {
	q := &c.left
	cloneEach(&q.Tail, &q.Head)
	cloneEach(&q.Base, &q.Gain, &q.Limit, &q.Enough)
	dead := make([]bool, c.p.Arcs())
	for _, l := range c.leaves {
		for _, j := range c.p.Incident(l.node) {
			dead[j] = true
			q.Tail[j], q.Head[j] = l.node, l.node
			q.Base[j], q.Gain[j] = 0, 0
			q.Limit[j], q.Enough[j] = q.Floor[j], q.Floor[j]
		}
	}
	isDead := func(change network.Change) bool { return dead[change.Index] }
	for k, s := range q.Scenarios {
		if slices.ContainsFunc(s.Changes, isDead) {
			q.Scenarios[k].Changes = slices.DeleteFunc(slices.Clone(s.Changes), isDead)
		}
	}
	q.Contingencies = slices.Clone(q.Contingencies)
	for i, overrides := range q.Contingencies {
		q.Contingencies[i] = slices.DeleteFunc(slices.Clone(overrides), func(o network.Override) bool { return dead[o.Index] })
	}
}
