package maxflow

import "slices"

// boykovKolmogorov is the algorithm of Boykov and Kolmogorov (2004). It has no polynomial bound, but
// is fast where paths are short and many, as on grids.
//
// One forest grows from the nodes with excess and one from those that lack flow. Where they touch there
// is a path. Filling it orphans the nodes behind each full edge, and these look for new parents, so
// neither forest is ever built afresh.
//
// Invariants: a node's edge to its parent has room in the direction of flow; and a node in a forest
// with room to or from a node outside that forest is active.
type boykovKolmogorov struct {
	nodes       []bkNode
	first, last int32 // the queue of active nodes
	orphans     []int32
	path        []int32
	time        int // counts the augmentations
}

type bkNode struct {
	side    int32 // fromExcess, toLack or unclaimed
	edge    int32 // to its parent, or isRoot or orphaned
	depth   int32 // as it was when last checked
	next    int32 // in the queue: none at its end, and idle if it is not in it
	current int32 // the edge at which growing from it goes on
	checked int   // the time at which it was last known to reach a root
}

const (
	unclaimed, fromExcess, toLack = 0, 1, -1
	isRoot, orphaned              = -1, -2
	idle                          = -2
)

func (b *boykovKolmogorov) Route(g *Graph) {
	b.nodes, b.first, b.time = sized(b.nodes, g.Nodes()), none, 0
	for v, excess := range g.Excess {
		b.nodes[v] = bkNode{edge: isRoot, next: idle}
		switch {
		case excess > g.Dust:
			b.nodes[v].side = fromExcess
		case excess < -g.Dust:
			b.nodes[v].side = toLack
		default:
			continue
		}
		b.activate(g, int32(v))
	}
	g.Work.Searches++
	for b.first != none {
		v := b.first
		if bridge := b.grow(g, v); bridge != none {
			b.augment(g, bridge)
			b.adoptOrphans(g)
			continue
		}
		b.first = b.nodes[v].next
		b.nodes[v].next = idle
	}
}

func (b *boykovKolmogorov) activate(g *Graph, v int32) {
	b.nodes[v].current = g.First[v]
	if b.nodes[v].next != idle {
		return
	}
	if b.first == none {
		b.first = v
	} else {
		b.nodes[b.last].next = v
	}
	b.last, b.nodes[v].next = v, none
}

// outwards is the one of an edge and its reverse along which a forest on the given side would grow.
func outwards(g *Graph, e, side int32) int32 {
	if side == fromExcess {
		return e
	}
	return g.Edges[e].Back
}

// grow claims a node's neighbours, until it finds an edge from the one forest to the other.
func (b *boykovKolmogorov) grow(g *Graph, v int32) (bridge int32) {
	node := &b.nodes[v]
	for end := g.First[v+1]; node.side != unclaimed && node.current < end; node.current++ {
		g.Work.Scans++
		edge, along := &g.Edges[node.current], outwards(g, node.current, node.side)
		switch other := &b.nodes[edge.To]; {
		case g.Edges[along].Residual <= g.Dust:
		case other.side == -node.side:
			return along
		case other.side == unclaimed:
			other.side = node.side
			other.hang(edge.Back, node)
			b.activate(g, edge.To)
		case other.checked <= node.checked && other.depth > node.depth+1: // a shorter way
			other.hang(edge.Back, node)
		}
	}
	return none
}

func (n *bkNode) hang(edge int32, parent *bkNode) {
	n.edge, n.depth, n.checked = edge, parent.depth+1, parent.checked
}

func (b *boykovKolmogorov) augment(g *Graph, bridge int32) {
	b.time++
	b.path = b.path[:0]
	start, end := g.Tail(bridge), g.Edges[bridge].To
	for ; b.nodes[start].edge != isRoot; start = g.Edges[b.nodes[start].edge].To {
		b.path = append(b.path, g.Edges[b.nodes[start].edge].Back)
	}
	slices.Reverse(b.path)
	across := len(b.path)
	b.path = append(b.path, bridge)
	for ; b.nodes[end].edge != isRoot; end = g.Edges[b.nodes[end].edge].To {
		b.path = append(b.path, b.nodes[end].edge)
	}
	g.Augment(b.path)

	// Orphans near a root go first, so that those behind them find their way mended.
	if g.Excess[start] <= g.Dust {
		b.orphan(start)
	}
	if g.Excess[end] >= -g.Dust {
		b.orphan(end)
	}
	for _, e := range b.path[:across] {
		if g.Edges[e].Residual <= g.Dust {
			b.orphan(g.Edges[e].To)
		}
	}
	for _, e := range slices.Backward(b.path[across+1:]) {
		if g.Edges[e].Residual <= g.Dust {
			b.orphan(g.Tail(e))
		}
	}
}

func (b *boykovKolmogorov) orphan(v int32) {
	b.nodes[v].edge = orphaned
	b.orphans = append(b.orphans, v)
}

func (b *boykovKolmogorov) adoptOrphans(g *Graph) {
	for i := 0; i < len(b.orphans); i++ {
		if v := b.orphans[i]; !b.adopt(g, v) {
			b.release(g, v)
		}
	}
	b.orphans = b.orphans[:0]
}

// adopt gives an orphan the parent that is nearest to a root, if any still reaches one.
func (b *boykovKolmogorov) adopt(g *Graph, v int32) bool {
	node, best := &b.nodes[v], int32(none)
	g.Work.Scans += int64(g.First[v+1] - g.First[v])
	g.Work.Relabels++
	for e := g.First[v]; e < g.First[v+1]; e++ {
		u := g.Edges[e].To
		if b.nodes[u].side != node.side || g.Edges[outwards(g, e, -node.side)].Residual <= g.Dust || !b.reachesRoot(g, u) {
			continue
		}
		if best == none || b.nodes[u].depth < b.nodes[g.Edges[best].To].depth {
			best = e
		}
	}
	if best != none {
		node.hang(best, &b.nodes[g.Edges[best].To])
	}
	return best != none
}

// reachesRoot also brings the depths on the way up to date, so that no node is walked past twice.
func (b *boykovKolmogorov) reachesRoot(g *Graph, v int32) bool {
	top, steps := v, int32(0)
	for ; b.nodes[top].edge >= 0 && b.nodes[top].checked != b.time; steps++ {
		top = g.Edges[b.nodes[top].edge].To
	}
	g.Work.Scans += int64(steps)
	if b.nodes[top].edge == orphaned {
		return false
	}
	b.nodes[top].checked = b.time
	for ; v != top; v = g.Edges[b.nodes[v].edge].To {
		b.nodes[v].depth, b.nodes[v].checked = b.nodes[top].depth+steps, b.time
		steps--
	}
	return true
}

// release takes a node out of its forest. Its children are orphans, and its neighbours may claim it again.
func (b *boykovKolmogorov) release(g *Graph, v int32) {
	side := b.nodes[v].side
	b.nodes[v].side = unclaimed
	g.Work.Scans += int64(g.First[v+1] - g.First[v])
	for e := g.First[v]; e < g.First[v+1]; e++ {
		edge := &g.Edges[e]
		other := &b.nodes[edge.To]
		if other.side == unclaimed {
			continue
		}
		if g.Edges[outwards(g, edge.Back, other.side)].Residual > g.Dust {
			current, waiting := other.current, other.next != idle
			b.activate(g, edge.To)
			other.current = edge.Back // no other edge of it has changed, which matters at a hub
			if waiting {
				other.current = min(current, edge.Back)
			}
		}
		if other.side == side && other.edge == edge.Back {
			b.orphan(edge.To)
		}
	}
}
