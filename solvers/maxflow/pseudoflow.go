package maxflow

// pseudoflow is the algorithm of Hochbaum (2008), always taking a strong root of highest label
// (Chandran and Hochbaum, 2009).
//
// Nodes form a forest in which only roots have excess or lack flow. A root with excess is strong. It
// looks through its tree for an edge down to a lower label, hangs the tree from there, and pushes its
// excess to the other tree's root, splitting off a new tree at each edge that it fills.
//
// Labels are as in push-relabel: none exceeds the distance to a node that lacks flow. Also, a node's
// label is at least its parent's, so the nodes at the root's label are the top of the tree.
//
// The time goes into waiting for memory. So each node lists the edges that a search of it must look at, with their heads
// side by side, and holds its own excess and the residuals of the edge to its parent until that leaves the tree.
type pseudoflow struct {
	label   []int32
	nodes   []forestNode
	levels  []strongRoots
	queue   []int32
	highest int32 // no strong root that is not cut off has a higher label
	effort  int   // edges scanned since the labels were last exact

	// From a node's first edge on, these list all its edges that have room and are outside the tree, and perhaps others.
	heads, edges []int32
	listed       []bool // by edge
}

// passesPerPlanting is how many passes over the graph are spent on relabelling before the labels are made
// exact again, which costs one pass and the trees. Never doing so is 4 times slower on level graphs.
const passesPerPlanting = 1.5

// A forestNode fills one cache line.
type forestNode struct {
	excess float64
	link
	parent, child  int32 // the first
	next, previous int32 // among its siblings, or for a strong root next in its level
	unvisited      int32 // the next child that the search of the tree goes down to

	first, current, end int32 // of its list; no edge before the current one leads a label down
}

// A link is the edge from a node to its parent, and its reverse.
type link struct {
	room, backRoom float64
	edge, back     int32
}

// strongRoots is a level's queue, and the count of all nodes at that level.
type strongRoots struct{ first, last, count int32 }

func (p *pseudoflow) Route(g *Graph) {
	n, m := g.Nodes(), len(g.Edges)
	p.label, p.nodes = sized(p.label, n), sized(p.nodes, n)
	p.levels, p.queue = sized(p.levels, n+1), sized(p.queue, n)
	p.heads, p.edges, p.listed = sized(p.heads, m), sized(p.edges, m), sized(p.listed, m)
	p.plant(g)
	for p.highest >= 0 {
		level := &p.levels[p.highest]
		root := level.first
		if root == none {
			p.highest--
			continue
		}
		level.first = p.nodes[root].next
		if p.highest > 0 && p.levels[p.highest-1].count == 0 { // a gap: nothing above it reaches a lack
			p.cutOff(root, int32(n))
		} else {
			p.process(g, root)
		}
		if p.effort > int(passesPerPlanting*float64(m+n)) {
			p.harvest(g)
			p.plant(g)
		}
	}
	p.harvest(g)
}

// harvest gives the graph what the nodes hold.
func (p *pseudoflow) harvest(g *Graph) {
	for v := range p.nodes {
		node := &p.nodes[v]
		g.Excess[v] = node.excess
		if node.parent != none {
			node.store(g)
		}
	}
}

func (l *link) store(g *Graph) {
	g.Edges[l.edge].Residual, g.Edges[l.back].Residual = l.room, l.backRoom
}

// plant makes every node a tree of its own, labelled with its true distance.
func (p *pseudoflow) plant(g *Graph) {
	n, queue := int32(g.Nodes()), p.queue[:0]
	for v, excess := range g.Excess {
		p.nodes[v] = forestNode{excess: excess, parent: none, child: none, first: g.First[v], current: g.First[v], end: p.list(g, v)}
		p.label[v], p.levels[v] = n, strongRoots{first: none}
		if excess < -g.Dust {
			p.label[v] = 0
			queue = append(queue, int32(v))
		}
	}
	p.highest, p.effort = none, 0
	label, listed := p.label, p.listed
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		p.levels[label[v]].count++
		out := g.Out(v)
		g.Work.Scans += int64(len(out))
		for i := range out {
			if u := out[i].To; label[u] == n && listed[out[i].Back] {
				label[u] = label[v] + 1
				queue = append(queue, u)
			}
		}
	}
	g.Work.Searches++
	for v, excess := range g.Excess {
		if excess > g.Dust {
			p.addStrong(int32(v))
		}
	}
}

// list makes a node's list, and returns its end.
func (p *pseudoflow) list(g *Graph, v int) int32 {
	heads, edges, listed, zero, end := p.heads, p.edges, p.listed, g.Dust, g.First[v]
	for e := end; e < g.First[v+1]; e++ {
		heads[end], edges[end], listed[e] = g.Edges[e].To, e, g.Edges[e].Residual > zero
		if listed[e] {
			end++
		}
	}
	return end
}

func (p *pseudoflow) addStrong(root int32) {
	label := p.label[root]
	if int(label) == len(p.label) {
		return
	}
	level := &p.levels[label]
	if level.first == none {
		level.first = root
	} else {
		p.nodes[level.last].next = root
	}
	level.last, p.nodes[root].next = root, none
	p.highest = max(p.highest, label)
}

// process searches the top of a strong tree depth first. A node is relabelled once neither it nor
// any child at its label has an edge down.
func (p *pseudoflow) process(g *Graph, root int32) {
	label := p.label[root]
	for v, arrived := root, true; ; {
		node := &p.nodes[v]
		if arrived {
			if e := p.edgeDown(g, node, label-1); e != none {
				p.merge(g, v, e)
				p.push(g, root)
				return
			}
			node.unvisited = node.child
		}
		for node.unvisited != none && p.label[node.unvisited] != label {
			node.unvisited = p.nodes[node.unvisited].next
		}
		arrived = node.unvisited != none
		if arrived {
			v, node.unvisited = node.unvisited, p.nodes[node.unvisited].next
			continue
		}
		p.label[v], node.current = label+1, node.first
		p.levels[label].count--
		p.levels[label+1].count++
		g.Work.Relabels++
		if v == root {
			p.addStrong(root)
			return
		}
		v = node.parent
	}
}

// edgeDown takes an edge to the wanted label off a node's list. No edge of its tree leads there.
func (p *pseudoflow) edgeDown(g *Graph, node *forestNode, wanted int32) int32 {
	start, label, heads := node.current, p.label, p.heads
	for i := start; i < node.end; {
		if label[heads[i]] != wanted {
			i++
			continue
		}
		e := p.edges[i]
		node.end--
		heads[i], p.edges[i], p.listed[e] = heads[node.end], p.edges[node.end], false
		if g.Edges[e].Residual > g.Dust {
			g.Work.Scans += int64(i - start + 1)
			node.current = i
			return e
		}
	}
	g.Work.Scans += int64(node.end - start)
	p.effort += int(node.end-start) + 1
	node.current = node.end
	return none
}

// merge hangs v's tree from an edge, reversing the path from v to its root.
func (p *pseudoflow) merge(g *Graph, v, e int32) {
	edge := g.Edges[e]
	up := link{edge.Residual, g.Edges[edge.Back].Residual, e, edge.Back}
	for parent := edge.To; ; {
		oldParent, old := p.nodes[v].parent, p.nodes[v].link
		if oldParent != none {
			p.detach(v)
		}
		p.attach(v, parent, up)
		if oldParent == none {
			return
		}
		v, parent, up = oldParent, v, link{old.backRoom, old.room, old.back, old.edge}
	}
}

func (p *pseudoflow) attach(v, parent int32, up link) {
	node, first := &p.nodes[v], p.nodes[parent].child
	node.parent, node.link = parent, up
	node.next, node.previous = first, none
	if first != none {
		p.nodes[first].previous = v
	}
	p.nodes[parent].child = v
}

func (p *pseudoflow) detach(v int32) {
	node := &p.nodes[v]
	if node.previous == none {
		p.nodes[node.parent].child = node.next
	} else {
		p.nodes[node.previous].next = node.next
	}
	if node.next != none {
		p.nodes[node.next].previous = node.previous
	}
	node.parent = none
}

// push carries a former root's excess up its new tree.
func (p *pseudoflow) push(g *Graph, v int32) {
	zero, wasStrong := g.Dust, false
	for node := &p.nodes[v]; node.excess > zero; {
		above := node.parent
		if above == none {
			if !wasStrong {
				p.addStrong(v)
			}
			return
		}
		parent, amount := &p.nodes[above], smaller(node.excess, node.room)
		node.room -= amount
		node.backRoom += amount
		wasStrong = parent.excess > zero
		node.excess -= amount
		parent.excess += amount
		g.Work.Pushes++
		if node.excess > zero {
			p.split(g, v)
		}
		v, node = above, parent
	}
}

// split makes a strong root of a node whose edge to its parent is full.
func (p *pseudoflow) split(g *Graph, v int32) {
	node := &p.nodes[v]
	node.store(g)
	if !p.listed[node.back] {
		parent := &p.nodes[node.parent]
		p.heads[parent.end], p.edges[parent.end], p.listed[node.back] = v, node.back, true
		parent.end++
	}
	p.detach(v)
	p.addStrong(v)
}

// cutOff gives a whole tree the label n.
func (p *pseudoflow) cutOff(root, n int32) {
	for queue := append(p.queue[:0], root); len(queue) > 0; {
		v := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		p.levels[p.label[v]].count--
		p.label[v] = n
		for child := p.nodes[v].child; child != none; child = p.nodes[child].next {
			queue = append(queue, child)
		}
	}
}
