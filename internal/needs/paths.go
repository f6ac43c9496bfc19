package needs

import "slices"

// paths are what a flow searches with. The producers draw on one more node, after the instance's.
type paths struct {
	ends        []linkEnds
	inlets      [][]inlet // by node
	via         []inlet   // by node: the link by which the last search reached it, and from which node
	seen, stuck []int     // by node: the last round that reached it, and the last that found it cut off from any surplus
	round       int
	queue       []int
}

type linkEnds struct{ from, to int }

// An inlet is a link as a way into a node.
type inlet struct {
	link, other int
	sign        float64 // 1 along the arc, and −1 against it
	open        bool    // false against a directed arc, where flow can only be taken back
}

func newPaths(s *search) paths {
	nodes := len(s.in.Nodes) + 1
	p := paths{inlets: make([][]inlet, nodes), via: make([]inlet, nodes), seen: make([]int, nodes), stuck: make([]int, nodes)}
	for j, l := range s.links {
		if l.Supply {
			l.From = nodes - 1
		}
		p.ends = append(p.ends, linkEnds{l.From, l.To})
		p.inlets[l.To] = append(p.inlets[l.To], inlet{j, l.From, 1, true})
		p.inlets[l.From] = append(p.inlets[l.From], inlet{j, l.To, -1, l.Undirected})
	}
	return p
}

func (f *flow) room(way inlet) float64 {
	l := &f.state[way.link]
	if way.open {
		return l.capacity - way.sign*l.carried
	}
	return l.carried
}

// sweep sends what it can down a tree of shortest paths, in one pass. A search from each consumer would walk a long feeder as many times.
func (f *flow) sweep() {
	f.round++
	source := len(f.in.Nodes)
	f.seen[source] = f.round
	f.queue = append(f.queue[:0], source)
	for head := 0; head < len(f.queue); head++ {
		u := f.queue[head]
		for _, back := range f.inlets[u] {
			way := inlet{back.link, u, -back.sign, back.sign < 0 || f.links[back.link].Undirected}
			if v := back.other; f.seen[v] != f.round && f.room(way) > f.dust {
				f.seen[v], f.via[v] = f.round, way
				f.queue = append(f.queue, v)
			}
		}
	}
	for _, v := range slices.Backward(f.queue[1:]) {
		way := f.via[v]
		f.push(way.link, way.sign*min(-f.surplus[v], f.room(way)))
	}
}

// repair brings flow to each node that wants it, from the nearest that has some over.
func (f *flow) repair() {
	f.round++
	began := f.round
	for _, v := range f.needy {
		for f.surplus[v] < -f.dust && f.stuck[v] != began && f.ctx.Err() == nil {
			f.feed(v, began)
		}
	}
}

// feed searches outwards from a node, and draws on the first surplus that it meets.
// If it meets none, all that it reached is stuck for the rest of the repair.
func (f *flow) feed(needy, began int) {
	f.round++
	f.seen[needy] = f.round
	f.queue = append(f.queue[:0], needy)
	for head := 0; head < len(f.queue); head++ {
		v := f.queue[head]
		for _, way := range f.inlets[v] {
			u := way.other
			if f.seen[u] == f.round || f.stuck[u] == began || f.room(way) <= f.dust {
				continue
			}
			way.other = v
			f.via[u] = way
			if f.surplus[u] > f.dust {
				f.augment(u, needy)
				return
			}
			f.seen[u] = f.round
			f.queue = append(f.queue, u)
		}
	}
	for _, v := range f.queue {
		f.stuck[v] = began
	}
}

func (f *flow) augment(from, to int) {
	amount := min(f.surplus[from], -f.surplus[to])
	for v := from; v != to; v = f.via[v].other {
		amount = min(amount, f.room(f.via[v]))
	}
	for v := from; v != to; v = f.via[v].other {
		f.push(f.via[v].link, f.via[v].sign*amount)
	}
}
