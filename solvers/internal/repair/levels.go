package repair

import (
	"cmp"
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// LevelSets finds cuts. It grows the sets {v : price ≥ t} as t falls, keeping their components by
// union–find. Each component carries its cut's totals, and a node that joins changes them only by its own
// arcs. So all cuts of a case are weighed in time and space linear in the arcs at its priced nodes.
//
// Invariants: each cut is what its node set gives when written out afresh, and between calls no node is
// in a component.
type LevelSets struct {
	// Negligible is a shortage that does not count, besides the flow's own dust.
	Negligible float64

	f      *Flow
	priced []int32 // by falling price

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
	bought, boughtByThat problem.Sum // the capacity that the flow's plan adds, and that Cuts.Against does
	length               int32
	key                  uint64
}

type levelSet struct {
	Cut
	level float64
	kept  int32 // the place in the list of this set or the nearest around it that is kept, or outside
}

const outside = -1

// NewLevelSets returns a finder of cuts in whatever case the flow is in.
func NewLevelSets(f *Flow) *LevelSets { return &LevelSets{f: f} }

func (l *LevelSets) prepare(cuts *Cuts) {
	if l.components == nil { // many flows never give a cut
		nodes := l.f.p.Nodes()
		l.components = slices.Repeat([]component{{parent: outside}}, nodes)
		l.nextNode, l.position, l.firstSet = make([]int32, nodes), make([]int32, nodes), make([]int32, nodes)
	}
	l.sets, l.against = l.sets[:0], cuts.Against
}

// Violated adds the components of the prices' level sets that the flow's plan leaves short, and reports whether
// there were any. With a Buyer's prices, before its Commit, every arc into one is full and every arc out of it
// empty, so it was short by exactly what was bought on its border.
func (l *LevelSets) Violated(prices *Prices, cuts *Cuts) (short bool) {
	if cuts.Full() {
		return true
	}
	l.findSets(prices, cuts)
	for i := range l.sets {
		s := &l.sets[i]
		counts := s.shortage > max(l.f.g.Dust, l.Negligible)
		short = short || counts
		s.Chosen = counts && s.Violation > 0 && s.Length > 0
	}
	l.record(cuts)
	return short
}

// MarkBorders sets the arcs whose ends have different prices.
func (l *LevelSets) MarkBorders(prices *Prices, borders []bool) {
	g := l.f.g
	for _, v := range prices.priced {
		for e := g.First[v]; e < g.First[v+1]; e++ {
			if prices.value[g.Edges[e].To] < prices.value[v]*(1-tolerance.SameLevel) {
				borders[l.f.arcOf[e]] = true
			}
		}
	}
}

// Decompose adds the components of the level sets of any prices in scenario k, violated or not, with the
// weights that add up to those prices. The flow must be given a case again afterwards.
func (l *LevelSets) Decompose(k int, prices *Prices, cuts *Cuts) {
	l.f.enter(k)
	l.f.ample = 0
	l.findSets(prices, cuts)
	for i := range l.sets {
		s := &l.sets[i]
		s.Weight, s.Chosen = s.level, s.Need > 0 && s.Length > 0
		if s.parent != outside {
			s.Weight -= l.sets[s.parent].level
		}
	}
	l.record(cuts)
}

func (l *LevelSets) findSets(prices *Prices, cuts *Cuts) {
	l.prepare(cuts)
	l.priced = prices.priced
	slices.SortFunc(l.priced, func(u, v int32) int { return cmp.Compare(prices.value[v], prices.value[u]) })
	for start, end := 0, 0; start < len(l.priced); start = end {
		level := prices.value[l.priced[start]]
		for ; end < len(l.priced) && prices.value[l.priced[end]] >= level*(1-tolerance.SameLevel); end++ {
			l.position[l.priced[end]] = int32(end)
			l.join(l.priced[end])
		}
		for _, v := range l.priced[start:end] {
			l.firstSet[v] = l.setOf(l.root(v), level, end)
		}
		for _, set := range l.absorbed {
			l.sets[set].parent = l.components[l.root(l.sets[set].start)].set
		}
		l.absorbed = l.absorbed[:0]
	}
}

func (l *LevelSets) setOf(root int32, level float64, joined int) int32 {
	c := &l.components[root]
	if c.set == outside {
		c.set = int32(len(l.sets))
		need := c.need.Value()
		l.sets = append(l.sets, levelSet{level: level, Cut: Cut{
			Need: need, Violation: need - c.boughtByThat.Value(), Length: int(c.length), Key: c.key,
			shortage: need - c.bought.Value(), parent: outside, joined: int32(joined),
			start: c.firstNode, size: c.size, // record turns the node into its place
		}})
	}
	return c.set
}

func (l *LevelSets) join(v int32) {
	c := &l.components[v]
	*c = component{parent: v, firstNode: v, lastNode: v, size: 1, set: outside}
	c.need.Add(l.f.view.Demand[v])
	root := v
	for e := l.f.g.First[v]; e < l.f.g.First[v+1]; e++ {
		edge := l.f.g.Edges[e]
		switch {
		case edge.To == v:
		case l.components[edge.To].parent != outside:
			root = l.unite(root, l.root(edge.To))
			if l.f.enters[edge.Back] {
				l.count(&l.components[root].totals, l.f.arcOf[e], -1)
			}
		case l.f.enters[e]:
			l.count(&l.components[root].totals, l.f.arcOf[e], 1)
		}
	}
}

// count takes an arc into a cut, or for the sign −1 out of it.
func (l *LevelSets) count(t *totals, j, sign int32) {
	t.need.Add(-float64(sign) * min(l.f.view.Base[j], l.f.view.Ample()))
	gain := l.f.view.Gain[j]
	if gain == 0 {
		return
	}
	t.bought.Add(float64(sign) * gain * l.f.Plan[j])
	t.boughtByThat.Add(float64(sign) * gain * l.against[j])
	t.length += sign
	t.key += uint64(int64(sign)) * KeyOf(j, gain)
}

// KeyOf is one arc's part of a cut's Key.
func KeyOf(j int32, gain float64) uint64 {
	return scramble(scramble(uint64(j)+1) ^ math.Float64bits(gain))
}

// scramble is the last step of SplitMix64: sums of its values collide no more than random ones.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (l *LevelSets) root(v int32) int32 {
	for l.components[v].parent != v {
		v = l.components[v].parent
	}
	return v
}

func (l *LevelSets) unite(u, v int32) int32 {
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
