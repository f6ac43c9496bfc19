package mincost

// A tree is rooted, with its nodes threaded in preorder in a ring. A subtree is then one stretch of
// the thread, from its top to its last node, and moves by changing a few links (see Király and
// Kovács, 2012).
type tree struct {
	nodes         []treeNode
	after, before []int32
}

type treeNode struct {
	parent     int32
	size, last int32 // of its subtree
	arc        int32 // that joins it to its parent
	upward     bool  // the arc points to the parent
}

const (
	root   = 0
	noNode = -1
)

func newStar(count int) tree {
	t := tree{make([]treeNode, count), make([]int32, count), make([]int32, count)}
	for v := range int32(count) {
		t.nodes[v] = treeNode{parent: root, size: 1, last: v}
		t.link(v, (v+1)%int32(count))
	}
	t.nodes[root] = treeNode{parent: noNode, size: int32(count), last: int32(count - 1)}
	return t
}

func (t *tree) link(first, second int32) { t.after[first], t.before[second] = second, first }

// apex is the lowest common ancestor. The node with the smaller subtree cannot be it.
func (t *tree) apex(u, v int32) int32 {
	for u != v {
		if t.nodes[u].size < t.nodes[v].size {
			u = t.nodes[u].parent
		} else {
			v = t.nodes[v].parent
		}
	}
	return u
}

// rehang cuts off the subtree at top, and hangs it from outer by its node inner and the given arc.
func (t *tree) rehang(top, inner, outer, apex, arc int32, upward bool) {
	old := t.nodes[top]
	t.replaceLast(old.parent, old.last, t.before[top])
	t.link(t.before[top], t.after[old.last])
	t.resize(old.parent, apex, -old.size)

	last := t.rethread(inner, top)
	t.reverseStem(inner, top, treeNode{parent: outer, size: old.size, last: last, arc: arc, upward: upward})

	t.link(last, t.after[outer])
	t.link(outer, inner)
	t.replaceLast(outer, outer, last)
	t.resize(outer, apex, old.size)
}

func (t *tree) replaceLast(v, old, last int32) {
	for ; v != noNode && t.nodes[v].last == old; v = t.nodes[v].parent {
		t.nodes[v].last = last
	}
}

func (t *tree) resize(v, apex, change int32) {
	for ; v != apex; v = t.nodes[v].parent {
		t.nodes[v].size += change
	}
}

// rethread orders top's subtree as if inner were its top, and returns the new last node. After
// inner's own subtree comes each ancestor's, less the part already placed.
func (t *tree) rethread(inner, top int32) int32 {
	last := t.nodes[inner].last
	beforeGap, afterGap := t.before[inner], t.after[last]
	for child := inner; child != top; child = t.nodes[child].parent {
		v := t.nodes[child].parent
		beforeNext := t.before[v]
		t.link(last, v)
		last = beforeGap
		if end := t.nodes[v].last; end != t.nodes[child].last {
			t.link(last, afterGap)
			last, afterGap = end, t.after[end]
		}
		beforeGap = beforeNext
	}
	return last
}

// reverseStem gives inner its new place, and makes each node from there to top its former child's child.
func (t *tree) reverseStem(inner, top int32, place treeNode) {
	total := place.size
	for v := inner; ; {
		old := t.nodes[v]
		t.nodes[v] = place
		if v == top {
			return
		}
		place = treeNode{parent: v, size: total - old.size, last: place.last, arc: old.arc, upward: !old.upward}
		v = old.parent
	}
}
