package repair

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"netsynth/internal/problem"
)

// A Cut says that the arcs entering a node set must carry its demand: Σ Gains·x[Arcs] ≥ Need.
type Cut struct {
	problem.Cut
	Key   uint64 // equal for equal node sets
	Arcs  []int32
	Gains []float64
	Need  float64 // the demand, less the entering arcs' bases
}

// Violation is how far a plan falls short of the cut.
func (c *Cut) Violation(plan []float64) float64 {
	violation := c.Need
	for i, j := range c.Arcs {
		violation -= c.Gains[i] * plan[j]
	}
	return violation
}

// Cuts is a list that owns its cuts' slices, and uses their memory again after Reset.
type Cuts struct {
	List    []Cut
	indices []int32
	gains   []float64
}

// Reset empties the list.
func (c *Cuts) Reset() { c.List, c.indices, c.gains = c.List[:0], c.indices[:0], c.gains[:0] }

// levels grows the sets {v : potential ≥ t} as t falls, keeping their components by union–find.
type levels struct {
	keys       []uint64 // by node, at random; a set's key is their sum
	components []component
	nextNode   []int32 // links each component's nodes
	nextEdge   []int32 // links the edges that may still cross its border
	changed    []int32
}

// A component's fields, but for parent, hold only at the root.
type component struct {
	parent              int32 // outside until the node joins
	firstNode, lastNode int32
	firstEdge, lastEdge int32
	size                int32
	reported            bool
	key                 uint64
	demand              float64
}

const outside = -1

func newLevels(p *problem.Problem) levels {
	l := levels{
		keys: make([]uint64, p.Nodes), components: make([]component, p.Nodes),
		nextNode: make([]int32, p.Nodes), nextEdge: make([]int32, 2*p.Arcs()),
	}
	random := rand.NewPCG(1, 2)
	for v := range l.keys {
		l.keys[v], l.components[v].parent = random.Uint64(), outside
	}
	return l
}

// collectLevels reports the components of the potentials' level sets. Every arc into one is full
// and every arc out of it empty, so it was short by exactly what was bought on its border.
func (r *Router) collectLevels(cuts *Cuts) {
	slices.SortFunc(r.priced, func(u, v int32) int { return cmp.Compare(r.nodes[v].potential, r.nodes[u].potential) })
	for rest := r.priced; len(rest) > 0; {
		size, floor := 0, r.nodes[rest[0]].potential*(1-100*sameLevel)
		for ; size < len(rest) && r.nodes[rest[size]].potential >= floor; size++ {
			r.join(rest[size])
		}
		for _, v := range rest[:size] {
			if root := r.root(v); !r.components[root].reported {
				r.report(root, cuts)
			}
		}
		rest = rest[size:]
	}
	for _, v := range r.priced {
		r.components[v].parent = outside
	}
}

// SingleNodes reports, for the given scenario, the cut around each consumer that the plan violates.
func (r *Router) SingleNodes(k int, cuts *Cuts) {
	r.enter(k)
	r.ample = 0
	for v, demand := range r.view.Demand {
		if demand > 0 {
			r.join(int32(v))
			r.report(int32(v), cuts)
			r.components[v].parent = outside
		}
	}
}

func (r *Router) join(v int32) {
	c := &r.components[v]
	*c = component{parent: v, firstNode: v, lastNode: v, firstEdge: outside, size: 1, key: r.keys[v], demand: r.view.Demand[v]}
	for e := r.g.First[v]; e < r.g.First[v+1]; e++ {
		if r.components[r.g.Edges[e].To].parent == outside && r.enters(e) {
			r.appendEdges(c, e, e)
		}
	}
	root := v
	for _, edge := range r.g.Out(v) {
		if r.components[edge.To].parent != outside {
			root = r.unite(root, r.root(edge.To))
		}
	}
}

func (l *levels) appendEdges(c *component, first, last int32) {
	if c.firstEdge == outside {
		c.firstEdge = first
	} else {
		l.nextEdge[c.lastEdge] = first
	}
	c.lastEdge, l.nextEdge[last] = last, outside
}

func (l *levels) root(v int32) int32 {
	for l.components[v].parent != v {
		v = l.components[v].parent
	}
	return v
}

func (l *levels) unite(u, v int32) int32 {
	if u == v {
		return u
	}
	if l.components[u].size < l.components[v].size {
		u, v = v, u
	}
	big, small := &l.components[u], &l.components[v]
	small.parent, big.reported = u, false
	l.nextNode[big.lastNode], big.lastNode = small.firstNode, small.lastNode
	if small.firstEdge != outside {
		l.appendEdges(big, small.firstEdge, small.lastEdge)
	}
	big.size, big.key, big.demand = big.size+small.size, big.key+small.key, big.demand+small.demand
	return u
}

// report adds a component's cut if the plan violates it, and forgets edges that are now inside.
func (r *Router) report(root int32, cuts *Cuts) {
	c := &r.components[root]
	cut := Cut{Key: c.key, Need: c.demand}
	indices, gains := len(cuts.indices), len(cuts.gains)
	e := c.firstEdge
	c.firstEdge, c.reported = outside, true
	for next := e; e != outside; e = next {
		if next = r.nextEdge[e]; r.components[r.g.Edges[e].To].parent != outside {
			continue
		}
		r.appendEdges(c, e, e)
		j := r.arcOf[e]
		cut.Need -= r.view.Base[j]
		if gain := r.view.Gain[j]; gain > 0 {
			cuts.indices, cuts.gains = append(cuts.indices, j), append(cuts.gains, gain)
		}
	}
	cut.Arcs, cut.Gains = cuts.indices[indices:], cuts.gains[gains:]
	if cut.Violation(r.Plan) <= r.g.Dust {
		cuts.indices, cuts.gains = cuts.indices[:indices], cuts.gains[:gains]
		return
	}
	indices = len(cuts.indices)
	for v, i := c.firstNode, c.size; i > 0; v, i = r.nextNode[v], i-1 {
		cuts.indices = append(cuts.indices, v)
	}
	cut.Cut = problem.Cut{Scenario: r.scenario, Nodes: cuts.indices[indices:]}
	cuts.List = append(cuts.List, cut)
}
