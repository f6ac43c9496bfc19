package problem

import (
	"math"
	"slices"
)

// A Merged is a problem in which arcs in series or in parallel are one, wherever that is exact. As in a Core, nodes
// and arcs keep their numbers, and an arc that has been merged into another is a dead loop.
type Merged struct {
	*Problem

	joints    []joint    // in the order of their removal
	followers []follower // likewise
	jointsAt  [][]int32  // by node: those whose end it is
	isJoint   []bool
}

// A joint is a node without demand or supply that lay between two others.
type joint struct {
	node int32
	ends [2]int32
	ways [2]way // from each end to the other
}

// A way is two arcs in series, of which one is kept.
type way struct {
	kept      int32   // or none, if flow cannot go this way
	keptFirst bool    // it is the one that flow meets first
	first     float64 // that one's share of their cost, and so of a rise in price
}

// A follower gets as much new capacity as the arc that it was merged into.
type follower struct {
	arc, leader int32
	ratio       float64
}

// A merger does the merging.
type merger struct {
	*Merged
	varied []uint8
	fixed  []bool    // by node: it is an end of flow or a hub, and so no joint
	arcsAt [][]int32 // by node; may still hold arcs that have died
	queue  []int32
}

// hubArcs keeps the merging linear in time.
const hubArcs = 64

// Merge returns nil if there is nothing to merge.
func (p *Problem) Merge() *Merged {
	if p.stuck != nil {
		return nil
	}
	q := *p
	m := &merger{Merged: &Merged{Problem: &q}, varied: p.variedArcs(), fixed: p.endsOfFlow(), arcsAt: make([][]int32, p.nodes)}
	q.tail, q.head, q.base, q.gain = slices.Clone(q.tail), slices.Clone(q.head), slices.Clone(q.base), slices.Clone(q.gain)
	q.cost, q.limit, q.enough = slices.Clone(q.cost), slices.Clone(q.limit), slices.Clone(q.enough)
	incident := slices.Clone(p.incident)
	for v := range int32(p.nodes) {
		m.arcsAt[v] = incident[p.firstIncident[v]:p.firstIncident[v+1]]
		m.fixed[v] = m.fixed[v] || len(m.arcsAt[v]) > hubArcs
		m.queue = append(m.queue, v)
	}
	bundles := m.newBundles()
	for ; len(m.queue) > 0; m.queue = m.queue[1:] {
		if v := m.queue[0]; !m.fixed[v] {
			m.bypass(v, bundles)
		}
	}
	if slices.Equal(q.head, p.head) && slices.Equal(q.tail, p.tail) {
		return nil
	}
	q.indexArcs()
	m.jointsAt, m.isJoint = make([][]int32, p.nodes), make([]bool, p.nodes)
	for i, at := range m.joints {
		m.isJoint[at.node] = true
		for _, end := range at.ends {
			m.jointsAt[end] = append(m.jointsAt[end], int32(i))
		}
	}
	return m.Merged
}

func (p *Problem) endsOfFlow() []bool {
	ends := make([]bool, p.nodes)
	for v, demand := range p.demand {
		ends[v] = demand > 0 || v == Source
	}
	for _, s := range p.scenarios {
		for _, d := range s.Demands {
			ends[d.Node] = true
		}
	}
	for _, j := range p.Incident(Source) {
		ends[p.head[j]] = true
	}
	return ends
}

// isPlain reports whether an arc is alive, and has one capacity in every case that does not lose it.
func (m *merger) isPlain(j int32) bool {
	return m.tail[j] != m.head[j] && m.varied[j] == constantArc && m.base[j] >= 0
}

func (m *merger) isFixed(j int32) bool     { return m.gain[j] == 0 || m.limit[j] == 0 }
func (m *merger) isUnlimited(j int32) bool { return m.gain[j] > 0 && math.IsInf(m.limit[j], 1) }

// rate is the cost of a unit of capacity.
func (m *merger) rate(j int32) float64 { return m.cost[j] / m.gain[j] }

func (m *merger) kill(j int32) {
	m.tail[j] = m.head[j]
	m.base[j], m.gain[j], m.limit[j], m.enough[j] = 0, 0, 0, 0
}

// bypass takes a node out if it only passes flow on: along two arcs, or along two each way.
func (m *merger) bypass(v int32, parallel bundles) {
	m.arcsAt[v] = slices.DeleteFunc(m.arcsAt[v], func(j int32) bool { return m.tail[j] == m.head[j] })
	at, pairs := m.pairsAt(v)
	if len(pairs) == 0 || slices.ContainsFunc(pairs, func(arcs [2]int32) bool { return m.wayOf(arcs).kept == none }) {
		return
	}
	for i, arcs := range pairs {
		w := m.wayOf(arcs)
		at.ways[i] = w
		if m.undirected[w.kept] {
			at.ways[1] = way{w.kept, !w.keptFirst, 1 - w.first}
		}
		m.join(v, w.kept, arcs[0]+arcs[1]-w.kept)
		parallel.add(w.kept)
	}
	m.joints = append(m.joints, at)
}

// pairsAt returns the arcs in and out for each way through a node, or none if it is no joint.
func (m *merger) pairsAt(v int32) (at joint, pairs [][2]int32) {
	arcs := m.arcsAt[v]
	if (len(arcs) != 2 && len(arcs) != 4) || slices.ContainsFunc(arcs, func(j int32) bool { return !m.isPlain(j) }) {
		return at, nil
	}
	for i, in := range arcs {
		for k, out := range arcs {
			directed := !m.undirected[in] && !m.undirected[out] && m.head[in] == v && m.tail[out] == v
			if m.Other(in, v) != m.Other(out, v) && (directed || (m.undirected[in] && m.undirected[out] && i < k)) {
				pairs = append(pairs, [2]int32{in, out})
			}
		}
	}
	if 2*len(pairs) != len(arcs) {
		return at, nil
	}
	at = joint{node: v, ends: [2]int32{m.Other(pairs[0][0], v), m.Other(pairs[0][1], v)}, ways: [2]way{{kept: none}, {kept: none}}}
	if len(pairs) == 2 && (m.undirected[pairs[0][0]] || m.undirected[pairs[1][0]] || at.ends != [2]int32{m.tail[pairs[0][0]], m.tail[pairs[1][0]]} || m.head[pairs[1][1]] != at.ends[0]) {
		return at, nil
	}
	return at, pairs
}

// wayOf keeps none if the two arcs' cost of capacity is not linear. It is if they are full at once, or one never is.
func (m *merger) wayOf(arcs [2]int32) way {
	a, b := arcs[0], arcs[1]
	switch {
	case m.neverBinds(b, a):
		return way{a, true, 1}
	case m.neverBinds(a, b):
		return way{b, false, 0}
	case m.base[a] != m.base[b] || !m.isUnlimited(a) || !m.isUnlimited(b):
		return way{kept: none}
	case m.cost[a] == 0:
		return way{a, true, 0}
	}
	return way{a, true, m.rate(a) / (m.rate(a) + m.rate(b))}
}

func (m *merger) neverBinds(j, other int32) bool {
	return m.base[j] >= 2*m.maxDemand || (m.isFixed(other) && m.base[j] >= m.base[other])
}

// join has the kept arc reach across the joint.
func (m *merger) join(v, kept, dropped int32) {
	if !m.neverBinds(dropped, kept) {
		ratio := m.gain[kept] / m.gain[dropped]
		m.cost[kept] += m.cost[dropped] * ratio
		m.followers = append(m.followers, follower{dropped, kept, ratio})
	}
	end := m.Other(dropped, v)
	if m.head[kept] == v {
		m.head[kept] = end
	} else {
		m.tail[kept] = end
	}
	if !m.fixed[end] {
		m.arcsAt[end][slices.Index(m.arcsAt[end], dropped)] = kept
	}
	m.kill(dropped)
}
