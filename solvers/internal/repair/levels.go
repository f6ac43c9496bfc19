package repair

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"netsynth/solvers/internal/problem"
)

// A Cut says that the arcs entering a node set must carry its demand: Σ Gains·x[Arcs] ≥ Need.
type Cut struct {
	problem.Cut
	Key    uint64 // equal for equal node sets
	Arcs   []int32
	Gains  []float64
	Need   float64 // the demand, less the entering arcs' bases
	Weight float64 // set only by CutsOf

	// The sets from one call are nested or disjoint, so each is a range of one list of nodes, and
	// they take linear space together. Nodes starts at Family[Offset].
	Family []int32
	Offset int32
	size   int32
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
	position   []int32 // by node: its place in the family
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
		position: make([]int32, p.Nodes), nextNode: make([]int32, p.Nodes), nextEdge: make([]int32, 2*p.Arcs()),
	}
	random := rand.NewPCG(1, 2)
	for v := range l.keys {
		l.keys[v], l.components[v].parent = random.Uint64(), outside
	}
	return l
}

// LevelCuts reports, between Buy and Commit, the components of the potentials' level sets. Every
// arc into one is full and every arc out of it empty, so it was short by exactly what was bought on
// its border.
func (r *Router) LevelCuts(cuts *Cuts) { r.collect(cuts, r.g.Dust) }

// collect reports the level sets that the plan violates by more than the threshold.
func (r *Router) collect(cuts *Cuts, threshold float64) {
	first := len(cuts.List)
	slices.SortFunc(r.priced, func(u, v int32) int { return cmp.Compare(r.nodes[v].potential, r.nodes[u].potential) })
	for rest := r.priced; len(rest) > 0; {
		size, floor := 0, r.nodes[rest[0]].potential*(1-100*sameLevel)
		for ; size < len(rest) && r.nodes[rest[size]].potential >= floor; size++ {
			r.join(rest[size])
		}
		for _, v := range rest[:size] {
			if root := r.root(v); !r.components[root].reported {
				r.report(root, cuts, threshold)
			}
		}
		rest = rest[size:]
	}
	r.layOut(cuts, cuts.List[first:])
}

// layOut lists the final components' nodes, gives each cut its range, and resets the components.
// Uniting only ever joins lists end to end, so every earlier component is still in one piece.
func (r *Router) layOut(cuts *Cuts, reported []Cut) {
	start := len(cuts.indices)
	for _, root := range r.priced {
		c := &r.components[root]
		for v, left := c.firstNode, c.size; c.parent == root && left > 0; v, left = r.nextNode[v], left-1 {
			r.position[v], cuts.indices = int32(len(cuts.indices)-start), append(cuts.indices, v)
		}
		c.parent = outside
	}
	for i := range reported {
		cut := &reported[i]
		cut.Family, cut.Offset = cuts.indices[start:], r.position[cut.Offset]
		cut.Nodes = cut.Family[cut.Offset:][:cut.size]
	}
}

// MinimumCuts reports, after Route, the components of what the unserved consumers can reach.
func (r *Router) MinimumCuts(cuts *Cuts) {
	for v, excess := range r.g.Excess {
		if excess > r.g.Dust {
			r.priced = append(r.priced, int32(v))
		}
	}
	r.priced = r.reach(r.priced, 0)
	for _, v := range r.priced {
		r.nodes[v].potential = 1
	}
	r.LevelCuts(cuts)
	r.Commit()
}

// CutsOf reports the components of the level sets of any prices, violated or not, with the weights
// that add up to those prices.
func (r *Router) CutsOf(k int, prices []float64, cuts *Cuts) {
	r.enter(k)
	r.ample = 0
	for v, price := range prices {
		r.nodes[v].potential = price
		if price > 0 {
			r.priced = append(r.priced, int32(v))
		}
	}
	first := len(cuts.List)
	r.collect(cuts, math.Inf(-1))
	r.Commit()
	// A cut's weight is its level less that of the next cut around it, which comes later in the list.
	level := make([]float64, len(prices))
	for i := len(cuts.List) - 1; i >= first; i-- {
		cut, lowest := &cuts.List[i], math.Inf(1)
		for _, v := range cut.Nodes {
			lowest = min(lowest, prices[v])
		}
		cut.Weight = lowest - level[cut.Nodes[0]]
		for _, v := range cut.Nodes {
			level[v] = lowest
		}
	}
}

func (r *Router) join(v int32) {
	c := &r.components[v]
	*c = component{parent: v, firstNode: v, lastNode: v, firstEdge: outside, size: 1, key: r.keys[v], demand: r.view.Demand[v]}
	for e := r.g.First[v]; e < r.g.First[v+1]; e++ {
		if r.components[r.g.Edges[e].To].parent == outside && r.enters[e] {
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
func (r *Router) report(root int32, cuts *Cuts, threshold float64) {
	c := &r.components[root]
	cut := Cut{Key: c.key, Need: c.demand}
	indices, gains := len(cuts.indices), len(cuts.gains)
	e := c.firstEdge
	c.firstEdge, c.reported = outside, true
	for next := int32(0); e != outside; e = next {
		next = r.nextEdge[e]
		if r.components[r.g.Edges[e].To].parent != outside {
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
	if cut.Violation(r.Plan) <= threshold {
		cuts.indices, cuts.gains = cuts.indices[:indices], cuts.gains[:gains]
		return
	}
	cut.Scenario, cut.Offset, cut.size = r.scenario, c.firstNode, c.size // layOut turns the node into its place
	cuts.List = append(cuts.List, cut)
}
