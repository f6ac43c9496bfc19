package maxflow

// pushRelabel is the algorithm of Goldberg and Tarjan (1988), always discharging a node of highest
// label, O(n²√m), with the gap and global relabelling of Cherkassky and Goldberg (1997).
//
// A label never exceeds the node's distance to a sink, and sinks have label 0. A node whose label
// reaches n is cut off from every sink and keeps its excess: a cut needs no more than that.
type pushRelabel struct {
	label   []int32
	nodes   []labelledNode
	levels  []level
	queue   []int32
	highest int32 // no active node has a higher label
	top     int32 // no node that is not cut off has a higher label
	effort  int   // spent on relabelling since the last global relabelling
}

// Every node that is not cut off, bar the one being discharged, is in one list of its level.
type labelledNode struct {
	current        int32
	next, previous int32 // previous is kept only in idle lists
}

type level struct{ active, idle int32 }

const none = -1

func (p *pushRelabel) Route(g *Graph) {
	n := g.Nodes()
	p.label, p.nodes = sized(p.label, n), sized(p.nodes, n)
	p.levels, p.queue = sized(p.levels, n+1), sized(p.queue, n)
	p.top = int32(n)
	p.relabelAll(g)
	// A global relabelling costs about one scan of the graph; this keeps it a fraction of the rest.
	patience := 12*n + len(g.Edges)
	for pushed := g.Work.Pushes; p.highest >= 0; {
		v := p.levels[p.highest].active
		if v == none {
			p.highest--
			continue
		}
		p.levels[p.highest].active = p.nodes[v].next
		p.discharge(g, v)
		if p.effort > patience {
			p.relabelAll(g)
		} else if g.Work.Pushes-pushed > int64(len(g.Edges)) {
			p.sweep(g)
			pushed = g.Work.Pushes
		}
	}
}

// sweep goes down the levels once, without turning back for nodes that become active above it.
// Strict highest-label order can send many small excesses down the same long path one by one; a
// sweep lets them merge first. It comes only after a graph's worth of pushes, so it is rare.
func (p *pushRelabel) sweep(g *Graph) {
	for l := p.highest; l >= 0; l = min(l-1, p.top) {
		for l <= p.top && p.levels[l].active != none {
			v := p.levels[l].active
			p.levels[l].active = p.nodes[v].next
			p.discharge(g, v)
		}
	}
}

// relabelAll sets every label to the true distance.
func (p *pushRelabel) relabelAll(g *Graph) {
	label, edges, zero, n := p.label, g.Edges, g.Dust, int32(g.Nodes())
	for l := range p.top + 1 {
		p.levels[l] = level{none, none}
	}
	queue := p.queue[:0]
	for v, excess := range g.Excess {
		label[v] = n
		if excess < -zero {
			label[v] = 0
			queue = append(queue, int32(v))
		}
	}
	p.highest, p.top, p.effort = none, 0, 0
	scans := 0
	for head := 0; head < len(queue); head++ {
		v := queue[head]
		p.top = label[v]
		p.nodes[v].current = g.First[v]
		if g.Excess[v] > zero {
			p.addActive(v, p.top)
		} else {
			p.addIdle(v, p.top)
		}
		out := g.Out(v)
		scans += len(out)
		for i := range out {
			if u := out[i].To; label[u] == n && edges[out[i].Back].Residual > zero {
				label[u] = p.top + 1
				queue = append(queue, u)
			}
		}
	}
	// Levels above top are cleared as relabelling first reaches them.
	g.Work.Scans += int64(scans)
	g.Work.Searches++
}

func (p *pushRelabel) discharge(g *Graph, v int32) {
	label, edges, excesses, zero, n := p.label, g.Edges, g.Excess, g.Dust, int32(g.Nodes())
	excess, height := excesses[v], label[v]
	first, end := g.First[v], g.First[v+1]
	for e := p.nodes[v].current; ; {
		start := e
		for ; e < end; e++ {
			edge := &edges[e]
			if edge.Residual <= zero || label[edge.To] != height-1 {
				continue
			}
			amount := smaller(excess, edge.Residual)
			edge.Residual -= amount
			edges[edge.Back].Residual += amount
			before := excesses[edge.To]
			excesses[edge.To] = before + amount
			if before <= zero && before+amount > zero {
				p.removeIdle(edge.To, height-1)
				p.addActive(edge.To, height-1)
			}
			g.Work.Pushes++
			excess -= amount
			if excess <= zero {
				if edge.Residual > zero {
					g.Work.Partial++
				}
				g.Work.Scans += int64(e - start + 1)
				excesses[v], p.nodes[v].current = excess, e
				p.addIdle(v, height)
				return
			}
		}
		g.Work.Scans += int64(end - start)
		if p.levels[height] == (level{none, none}) {
			p.cutOffAbove(height, n)
			height = n
		} else {
			height, e = p.relabel(g, v, first, end)
		}
		label[v] = height
		if height >= n {
			excesses[v], label[v] = excess, n
			return
		}
		if height > p.top {
			p.top = height
			p.levels[height] = level{none, none}
		}
	}
}

// relabel returns the lowest label that gives v an admissible edge, and that edge.
func (p *pushRelabel) relabel(g *Graph, v, first, end int32) (height, edge int32) {
	lowest := int32(g.Nodes())
	for i, out := range g.Edges[first:end] {
		if out.Residual > g.Dust && p.label[out.To] < lowest && out.To != v {
			lowest, edge = p.label[out.To], first+int32(i)
		}
	}
	p.effort += 12 + int(end-first)
	g.Work.Scans += int64(end - first)
	g.Work.Relabels++
	return lowest + 1, edge
}

// cutOffAbove uses a gap: a path to a sink passes every level, so none starts above an empty one.
func (p *pushRelabel) cutOffAbove(gap, n int32) {
	for l := gap + 1; l <= p.top; l++ {
		for _, first := range [2]int32{p.levels[l].idle, p.levels[l].active} {
			for v := first; v != none; v = p.nodes[v].next {
				p.label[v] = n
			}
		}
	}
	p.top = max(0, gap-1)
	p.highest = min(p.highest, gap-1)
}

func (p *pushRelabel) addActive(v, l int32) {
	p.nodes[v].next, p.levels[l].active = p.levels[l].active, v
	p.highest = max(p.highest, l)
}

func (p *pushRelabel) addIdle(v, l int32) {
	next := p.levels[l].idle
	p.nodes[v].next, p.nodes[v].previous, p.levels[l].idle = next, none, v
	if next != none {
		p.nodes[next].previous = v
	}
}

func (p *pushRelabel) removeIdle(v, l int32) {
	next, previous := p.nodes[v].next, p.nodes[v].previous
	if previous == none {
		p.levels[l].idle = next
	} else {
		p.nodes[previous].next = next
	}
	if next != none {
		p.nodes[next].previous = previous
	}
}
