package repair

import (
	"slices"

	"netsynth/solvers/maxflow"
)

// A journal is the undo log of a residual graph. Whoever changes an arc or a node notes it first.
//
// Invariant: undo leaves every residual and excess, bit for bit, as it was at the mark.
type journal struct {
	g       *maxflow.Graph
	reverse []float64
	live    []int32 // the arcs that are not loops

	open     int // marks; with none, nothing is noted
	arcs     []arcEntry
	excesses []nodeEntry
	invested []int32
}

type arcEntry struct {
	arc                    int32
	forward, back, reverse float64
}

type nodeEntry struct {
	node   int32
	excess float64
}

// A mark is the length of each list at some time.
type mark struct{ arcs, excesses, invested int }

func (l *journal) begin() mark {
	l.open++
	return mark{len(l.arcs), len(l.excesses), len(l.invested)}
}

func (l *journal) noteArc(j int32) {
	if l.open > 0 {
		forward := l.g.Edges[l.g.Forward[j]]
		l.arcs = append(l.arcs, arcEntry{j, forward.Residual, l.g.Edges[forward.Back].Residual, l.reverse[j]})
	}
}

func (l *journal) noteNode(v int32) {
	if l.open > 0 {
		l.excesses = append(l.excesses, nodeEntry{v, l.g.Excess[v]})
	}
}

func (l *journal) noteInvestment(j int32) {
	if l.open > 0 {
		l.invested = append(l.invested, j)
	}
}

// noteAll comes before a method that may change anything.
func (l *journal) noteAll() {
	if l.open == 0 {
		return
	}
	for _, j := range l.live {
		l.noteArc(j)
	}
	for v := range int32(l.g.Nodes()) {
		l.noteNode(v)
	}
}

// undo returns to a mark, and gives the arcs that were invested in since. That slice holds until the next investment.
func (l *journal) undo(m mark) (invested []int32) {
	for _, entry := range slices.Backward(l.arcs[m.arcs:]) {
		forward := &l.g.Edges[l.g.Forward[entry.arc]]
		forward.Residual, l.g.Edges[forward.Back].Residual = entry.forward, entry.back
		l.reverse[entry.arc] = entry.reverse
	}
	for _, entry := range slices.Backward(l.excesses[m.excesses:]) {
		l.g.Excess[entry.node] = entry.excess
	}
	l.arcs, l.excesses = l.arcs[:m.arcs], l.excesses[:m.excesses]
	l.open--
	invested = l.invested[m.invested:]
	if l.open == 0 { // otherwise an outer mark still needs them
		l.invested = l.invested[:0]
	}
	return invested
}

// keep ends the only open mark, and lets its changes stand.
func (l *journal) keep() {
	l.open = 0
	l.arcs, l.excesses, l.invested = l.arcs[:0], l.excesses[:0], l.invested[:0]
}

// eachUsed visits, perhaps several times, the arcs whose residuals have changed since a mark, and,
// numbered after the arcs, the nodes that have given up some surplus.
func (l *journal) eachUsed(m mark, visit func(resource int)) {
	for _, entry := range l.arcs[m.arcs:] {
		if forward := l.g.Edges[l.g.Forward[entry.arc]]; forward.Residual != entry.forward || l.g.Edges[forward.Back].Residual != entry.back {
			visit(int(entry.arc))
		}
	}
	for _, entry := range l.excesses[m.excesses:] {
		if l.g.Excess[entry.node] > entry.excess {
			visit(len(l.reverse) + int(entry.node))
		}
	}
}
