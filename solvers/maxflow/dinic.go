package maxflow

// dinic is the algorithm of Dinic (1970), O(n²m). Each phase labels the nodes with their distance to
// the nearest sink, and sends a blocking flow down the edges that shorten that distance.
//
// Labelling from the sinks rather than the sources lets every source use its own shortest paths in
// the same phase. A source that a phase leaves with excess is strictly farther in the next.
type dinic struct {
	distance []int32
	current  []int32 // each node's first edge not yet known to be blocked
	queue    []int32
	sources  []int32
	path     []int32
}

const unlabelled = -1

func (d *dinic) Route(g *Graph) {
	d.distance, d.current = sized(d.distance, g.Nodes()), sized(d.current, g.Nodes())
	d.queue = sized(d.queue, g.Nodes())
	d.sources = d.sources[:0]
	for v, excess := range g.Excess {
		if excess > g.Dust {
			d.sources = append(d.sources, int32(v))
		}
	}
	for len(d.sources) > 0 {
		d.label(g)
		// A source that no sink can be reached from stays so, and is dropped for good.
		live := d.sources[:0]
		for _, s := range d.sources {
			if d.distance[s] != unlabelled {
				live = append(live, s)
			}
		}
		d.sources = d.sources[:0]
		for _, s := range live {
			d.drain(g, s)
			if g.Excess[s] > g.Dust {
				d.sources = append(d.sources, s)
			}
		}
	}
}

// label searches backwards from the sinks, and stops once it has met every source.
func (d *dinic) label(g *Graph) {
	distance, queue, edges, zero := d.distance, d.queue[:0], g.Edges, g.Dust
	for v, excess := range g.Excess {
		distance[v] = unlabelled
		if excess < -zero {
			distance[v] = 0
			queue = append(queue, int32(v))
		}
	}
	copy(d.current, g.First)
	scans := 0
	for head, waiting := 0, d.sources; head < len(queue); head++ {
		for len(waiting) > 0 && distance[waiting[0]] != unlabelled {
			waiting = waiting[1:]
		}
		if len(waiting) == 0 {
			break
		}
		v := queue[head]
		out, next := g.Out(v), distance[v]+1
		scans += len(out)
		for i := range out {
			if u := out[i].To; distance[u] == unlabelled && edges[out[i].Back].Residual > zero {
				distance[u] = next
				queue = append(queue, u)
			}
		}
	}
	g.Work.Scans += int64(scans)
	g.Work.Searches++
}

// drain sends the excess of s downhill until it is gone or s is blocked. The search keeps its own
// stack, since a path may have a million nodes.
func (d *dinic) drain(g *Graph, s int32) {
	distance, edges, zero := d.distance, g.Edges, g.Dust
	path, v, scans := d.path[:0], s, 0
	for g.Excess[s] > zero && distance[s] != unlabelled {
		if g.Excess[v] < -zero {
			g.Augment(path)
			for i, e := range path {
				if edges[e].Residual <= zero {
					path, v = path[:i], g.Tail(e)
					break
				}
			}
			continue
		}
		e, end, lower := d.current[v], g.First[v+1], distance[v]-1
		if lower < 0 { // a sink that is full
			e = end
		}
		start := e
		for e < end && (distance[edges[e].To] != lower || edges[e].Residual <= zero) {
			e++
		}
		scans += int(e-start) + 1
		d.current[v] = e
		if e < end {
			path, v = append(path, e), edges[e].To
			continue
		}
		distance[v] = unlabelled
		if last := len(path) - 1; last >= 0 {
			path, v = path[:last], g.Tail(path[last])
		}
	}
	d.path = path
	g.Work.Scans += int64(scans)
}
