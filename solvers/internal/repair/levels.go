package repair

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// levels grows the sets {v : price ≥ t} as t falls, keeping their components by union–find. Each
// component carries its cut's totals, and a node that joins changes them only by its own arcs. So
// all cuts of a case are weighed in time and space linear in the arcs at its priced nodes.
type levels struct {
	components []component // by node
	nextNode   []int32     // links each component's nodes
	position   []int32     // by node: its place among the priced ones, and later in the family
	firstSet   []int32     // by node: the smallest set that holds it
	sets       []levelSet
	absorbed   []int32 // the sets whose components have grown at this level
	against    []float64
	family     []Cut // the sets that are kept
}

// A component's fields, but for parent, hold only at the root.
type component struct {
	parent              int32 // outside until the node joins
	firstNode, lastNode int32
	size                int32
	set                 int32 // that it is, or outside if it has grown since
	totals
}

// totals are those of the cut around a node set. The sums take large terms in and out again.
type totals struct {
	need                 problem.Sum // the demand, less the entering arcs' bases
	bought, boughtByThat problem.Sum // the capacity that Plan adds, and that Cuts.Against does
	length               int32
	key                  uint64
}

type levelSet struct {
	Cut
	level float64
	kept  int32 // the place in the list of this set or the nearest around it that is kept, or outside
}

const outside = -1

func (r *Router) prepareLevels(cuts *Cuts) {
	if r.components == nil { // many routers never report a cut
		nodes := r.p.Nodes
		r.components = slices.Repeat([]component{{parent: outside}}, nodes)
		r.nextNode, r.position, r.firstSet = make([]int32, nodes), make([]int32, nodes), make([]int32, nodes)
	}
	r.sets, r.against = r.sets[:0], cuts.Against
}

// LevelCuts reports, between Buy and Commit, the components of the prices' level sets, and whether
// any was short. Every arc into one is full and every arc out of it empty, so it was short by exactly
// what was bought on its border.
func (r *Router) LevelCuts(cuts *Cuts) (short bool) {
	if cuts.Full() {
		return true
	}
	r.findSets(cuts)
	for i := range r.sets {
		s := &r.sets[i]
		short = short || s.shortage > r.g.Dust
		s.Chosen = s.shortage > r.g.Dust && s.Violation > 0 && s.Length > 0
	}
	r.record(cuts)
	return short
}

// MinimumCuts reports, after Route, the components of what the unserved consumers can reach.
func (r *Router) MinimumCuts(cuts *Cuts) (short bool) {
	r.priced = append(r.priced, r.reach(r.short, 0)...)
	for _, v := range r.priced {
		r.nodes[v].potential = 1
	}
	short = r.LevelCuts(cuts)
	r.Commit()
	return short
}

// CutsOf reports the components of the level sets of any prices, violated or not, with the weights
// that add up to those prices.
func (r *Router) CutsOf(k int, prices []float64, cuts *Cuts) {
	r.enter(k)
	r.ample = 0
	for v, price := range prices {
		if price > 0 {
			r.nodes[v].potential = price
			r.priced = append(r.priced, int32(v))
		}
	}
	r.findSets(cuts)
	for i := range r.sets {
		s := &r.sets[i]
		s.Weight, s.Chosen = s.level, s.Need > 0 && s.Length > 0
		if s.parent != outside {
			s.Weight -= r.sets[s.parent].level
		}
	}
	r.record(cuts)
	r.Commit()
}

// levelWidth is the share by which the prices of one level may differ after many updates.
const levelWidth = 100 * sameLevel

func (r *Router) findSets(cuts *Cuts) {
	r.prepareLevels(cuts)
	slices.SortFunc(r.priced, func(u, v int32) int { return cmp.Compare(r.nodes[v].potential, r.nodes[u].potential) })
	for start, end := 0, 0; start < len(r.priced); start = end {
		level := r.nodes[r.priced[start]].potential
		for ; end < len(r.priced) && r.nodes[r.priced[end]].potential >= level*(1-levelWidth); end++ {
			r.position[r.priced[end]] = int32(end)
			r.join(r.priced[end])
		}
		for _, v := range r.priced[start:end] {
			r.firstSet[v] = r.setOf(r.root(v), level, end)
		}
		for _, set := range r.absorbed {
			r.sets[set].parent = r.components[r.root(r.sets[set].start)].set
		}
		r.absorbed = r.absorbed[:0]
	}
}

func (r *Router) setOf(root int32, level float64, joined int) int32 {
	c := &r.components[root]
	if c.set == outside {
		c.set = int32(len(r.sets))
		need := c.need.Value()
		r.sets = append(r.sets, levelSet{level: level, Cut: Cut{
			Need: need, Violation: need - c.boughtByThat.Value(), Length: int(c.length), Key: c.key,
			shortage: need - c.bought.Value(), parent: outside, joined: int32(joined),
			start: c.firstNode, size: c.size, // record turns the node into its place
		}})
	}
	return c.set
}

func (r *Router) join(v int32) {
	c := &r.components[v]
	*c = component{parent: v, firstNode: v, lastNode: v, size: 1, set: outside}
	c.need.Add(r.view.Demand[v])
	root := v
	for e := r.g.First[v]; e < r.g.First[v+1]; e++ {
		edge := r.g.Edges[e]
		switch {
		case edge.To == v:
		case r.components[edge.To].parent != outside:
			root = r.unite(root, r.root(edge.To))
			if r.enters[edge.Back] {
				r.count(&r.components[root].totals, r.arcOf[e], -1)
			}
		case r.enters[e]:
			r.count(&r.components[root].totals, r.arcOf[e], 1)
		}
	}
}

// count takes an arc into a cut, or for the sign −1 out of it.
func (r *Router) count(t *totals, j, sign int32) {
	t.need.Add(-float64(sign) * min(r.view.Base[j], r.view.Ample()))
	gain := r.view.Gain[j]
	if gain == 0 {
		return
	}
	t.bought.Add(float64(sign) * gain * r.Plan[j])
	t.boughtByThat.Add(float64(sign) * gain * r.against[j])
	t.length += sign
	t.key += uint64(int64(sign)) * scramble(scramble(uint64(j)+1)^math.Float64bits(gain))
}

// scramble is the last step of SplitMix64: sums of its values collide no more than random ones.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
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
	for _, c := range [2]*component{big, small} {
		if c.set != outside {
			l.absorbed = append(l.absorbed, c.set)
			c.set = outside
		}
	}
	small.parent = u
	l.nextNode[big.lastNode], big.lastNode = small.firstNode, small.lastNode
	big.size += small.size
	big.need.AddSum(small.need)
	big.bought.AddSum(small.bought)
	big.boughtByThat.AddSum(small.boughtByThat)
	big.length += small.length
	big.key += small.key
	return u
}
