package repair

import "slices"

// A journal lets an event be tried on a scenario's flow and then be taken back, so that the next
// event starts from the same flow. Investments stay.
type journal struct {
	open     int // events under way; with none, nothing is noted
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

// A mark is the length of each list when an event began.
type mark struct{ arcs, excesses, invested, replaced int }

func (r *Router) begin() mark {
	r.open++
	return mark{len(r.arcs), len(r.excesses), len(r.invested), len(r.view.Replaced)}
}

func (r *Router) noteArc(j int32) {
	if r.open > 0 {
		forward := r.g.Edges[r.g.Forward[j]]
		r.arcs = append(r.arcs, arcEntry{j, forward.Residual, r.g.Edges[forward.Back].Residual, r.reverse[j]})
	}
}

func (r *Router) noteNode(v int32) {
	if r.open > 0 {
		r.excesses = append(r.excesses, nodeEntry{v, r.g.Excess[v]})
	}
}

// noteAll comes before a method that may change anything.
func (r *Router) noteAll() {
	if r.open == 0 {
		return
	}
	for j := range int32(r.p.Arcs()) {
		r.noteArc(j)
	}
	for v := range int32(r.p.Nodes) {
		r.noteNode(v)
	}
}

// undo returns to a mark, at which all demand was served. Nothing may be left uncommitted.
func (r *Router) undo(m mark) {
	r.view.Rewind(m.replaced)
	for _, entry := range slices.Backward(r.arcs[m.arcs:]) {
		forward := &r.g.Edges[r.g.Forward[entry.arc]]
		forward.Residual, r.g.Edges[forward.Back].Residual = entry.forward, entry.back
		r.reverse[entry.arc] = entry.reverse
	}
	for _, entry := range slices.Backward(r.excesses[m.excesses:]) {
		r.g.Excess[entry.node] = entry.excess
	}
	r.arcs, r.excesses = r.arcs[:m.arcs], r.excesses[:m.excesses]
	r.open--
	for _, j := range r.invested[m.invested:] {
		r.refit(int(j))
	}
	if r.open == 0 {
		r.invested = r.invested[:0]
	}
}

// keep ends the only open event, and lets its changes stand.
func (r *Router) keep() {
	r.journal = journal{arcs: r.arcs[:0], excesses: r.excesses[:0], invested: r.invested[:0]}
}
