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
type pseudoflow struct {
	label   []int32
	nodes   []forestNode
	levels  []strongRoots
	queue   []int32
	highest int32 // no strong root that is not cut off has a higher label
	effort  int   // edges scanned since the labels were last exact
}

// passesPerPlanting is how many passes over the graph are spent on relabelling before the labels are made
// exact again, which costs one pass and the trees. Never doing so is 5 times slower on level graphs.
const passesPerPlanting = 3

type forestNode struct {
	parent, edge   int32 // the edge leads to the parent
	child          int32 // the first
	next, previous int32 // among its siblings, or for a strong root next in its level
	unvisited      int32 // the next child that the search of the tree goes down to
	current        int32 // no earlier edge leads a label down
}

// strongRoots is a level's queue, and the count of all nodes at that level.
type strongRoots struct{ first, last, count int32 }

func (p *pseudoflow) Route(g *Graph) {
	n := g.Nodes()
	p.label, p.nodes = sized(p.label, n), sized(p.nodes, n)
	p.levels, p.queue = sized(p.levels, n+1), sized(p.queue, n)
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
		if p.effort > passesPerPlanting*(len(g.Edges)+n) {
			p.plant(g)
		}
	}
}

// plant makes every node a tree of its own, labelled with its true distance.
func (p *pseudoflow) plant(g *Graph) {
	n, queue := int32(g.Nodes()), p.queue[:0]
	for v, excess := range g.Excess {
		p.nodes[v] = forestNode{parent: none, child: none, current: g.First[v]}
		p.label[v], p.levels[v] = n, strongRoots{first: none}
		if excess < -g.Dust {
			p.label[v] = 0
			queue = append(queue, int32(v))
		}
	}
	p.highest, p.effort = none, 0
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		p.levels[p.label[v]].count++
		if g.Excess[v] > g.Dust {
			p.addStrong(v)
		}
		out := g.Out(v)
		g.Work.Scans += int64(len(out))
		for i := range out {
			if u := out[i].To; p.label[u] == n && g.Edges[out[i].Back].Residual > g.Dust {
				p.label[u] = p.label[v] + 1
				queue = append(queue, u)
			}
		}
	}
	g.Work.Searches++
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
			if e := p.edgeDown(g, v, label-1); e != none {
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
		p.label[v], node.current = label+1, g.First[v]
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

func (p *pseudoflow) edgeDown(g *Graph, v, wanted int32) int32 {
	start, label, zero := p.nodes[v].current, p.label, g.Dust
	edges := g.Edges[start:g.First[v+1]]
	for i := range edges {
		if label[edges[i].To] == wanted && edges[i].Residual > zero {
			g.Work.Scans += int64(i + 1)
			p.nodes[v].current = start + int32(i)
			return start + int32(i)
		}
	}
	g.Work.Scans += int64(len(edges))
	p.effort += len(edges) + 1
	p.nodes[v].current = g.First[v+1]
	return none
}

// merge hangs v's tree from an edge, reversing the path from v to its root.
func (p *pseudoflow) merge(g *Graph, v, e int32) {
	for parent := g.Edges[e].To; ; {
		oldParent, oldEdge := p.nodes[v].parent, p.nodes[v].edge
		if oldParent != none {
			p.detach(v)
		}
		p.attach(v, parent, e)
		if oldParent == none {
			return
		}
		v, parent, e = oldParent, v, g.Edges[oldEdge].Back
	}
}

func (p *pseudoflow) attach(v, parent, e int32) {
	node, first := &p.nodes[v], p.nodes[parent].child
	node.parent, node.edge = parent, e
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
	excess, zero, wasStrong := g.Excess, g.Dust, false
	for excess[v] > zero {
		parent := p.nodes[v].parent
		if parent == none {
			if !wasStrong {
				p.addStrong(v)
			}
			return
		}
		edge := &g.Edges[p.nodes[v].edge]
		amount := smaller(excess[v], edge.Residual)
		edge.Residual -= amount
		g.Edges[edge.Back].Residual += amount
		wasStrong = excess[parent] > zero
		excess[v] -= amount
		excess[parent] += amount
		g.Work.Pushes++
		if excess[v] > zero {
			p.detach(v)
			p.addStrong(v)
		}
		v = parent
	}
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
