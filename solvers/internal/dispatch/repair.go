package dispatch

import (
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// A journal lets an event be taken back. During one, the source gives and takes any amount, and a node
// whose price is 0 may keep an excess.
type journal struct {
	entries  []entry
	repriced []int32 // nodes, perhaps twice
	uneven   []int32 // nodes that may have an excess or a lack
	spent    float64 // the flow's cost
}

type entry struct {
	place *float64
	old   float64
}

type mark struct{ entries, repriced, replaced int }

func (f *flow) mark() mark { return mark{len(f.entries), len(f.repriced), len(f.view.Replaced)} }

func (f *flow) undo(m mark) {
	for _, e := range slices.Backward(f.entries[m.entries:]) {
		*e.place = e.old
	}
	f.entries, f.repriced = f.entries[:m.entries], f.repriced[:m.repriced]
	f.view.Rewind(m.replaced)
}

func (j *journal) write(place *float64, value float64) {
	j.entries = append(j.entries, entry{place, *place})
	*place = value
}

// refit gives one of the problem's arcs the capacity that the view now has for it.
func (f *flow) refit(j int) {
	f.refitArc(j, f.capacity(j))
	if f.wayBack[j] > 0 {
		f.refitArc(int(f.wayBack[j]), f.capacity(j))
	}
}

func (f *flow) refitArc(arc int, capacity float64) {
	g, before := f.graph, f.carried(arc)
	e := g.Forward[arc]
	carried, least := f.fitted(arc, capacity, before)
	f.write(&f.room[e], capacity-carried)
	f.write(&f.room[g.Edges[e].Back], carried-least)
	if carried != before {
		head, tail := g.Edges[e].To, g.Tail(e)
		f.write(&g.Excess[head], g.Excess[head]+(carried-before))
		f.write(&g.Excess[tail], g.Excess[tail]-(carried-before))
		f.uneven = append(f.uneven, head, tail)
	}
}

// repair is the method of successive shortest paths, from just the nodes that an event has upset.
func (f *flow) repair() { f.repairWithin(math.MaxInt) }

// repairWithin gives up once its searches have settled a number of nodes, and reports whether it ended before.
func (f *flow) repairWithin(budget int) bool {
	excess := f.graph.Excess
	for _, v := range f.uneven {
		for v != problem.Source && excess[v] < -f.zero && budget > 0 {
			f.settle(v, false)
			budget -= len(f.settled)
		}
	}
	for _, v := range f.uneven {
		for excess[v] > f.zero && f.price[v] > 0 && budget > 0 {
			f.settle(v, true)
			budget -= len(f.settled)
		}
	}
	f.uneven = f.uneven[:0]
	return budget > 0
}

// settle sends a node's excess, or fetches what it lacks, along one cheapest path.
func (f *flow) settle(start int32, sending bool) {
	excess, sign := f.graph.Excess, -1.0
	if sending {
		sign = 1
	}
	f.begin()
	f.reach(start, -1, 0, 0)
	end, distance := int32(-1), anywhere
	for i := 0; f.has(i, distance); i++ {
		u := f.settled[i]
		if u == problem.Source || sign*excess[u] < -f.zero {
			end, distance = u, f.nodes[u].distance
			break
		}
		if waste := f.nodes[u].distance + f.price[u]; sending && waste < distance {
			end, distance = u, waste
		}
		f.spread(u, sending)
	}
	if end < 0 { // the plan serves what it must, so this is rounding
		f.write(&excess[start], 0)
		return
	}
	wasted := end != problem.Source && sign*excess[end] >= -f.zero
	for _, v := range f.settled {
		if gap := distance - f.nodes[v].distance; gap > 0 {
			f.write(&f.price[v], max(0, f.price[v]-sign*gap))
			f.repriced = append(f.repriced, v)
		}
	}
	amount := math.Abs(excess[start])
	if wasted {
		f.write(&f.price[end], 0)
	} else if end != problem.Source {
		amount = min(amount, math.Abs(excess[end]))
	}
	f.augment(start, end, amount, sending)
}

func (f *flow) augment(start, end int32, amount float64, sending bool) {
	g := f.graph
	way := func(v int32) int32 {
		if sending {
			return f.nodes[v].via
		}
		return g.Edges[f.nodes[v].via].Back
	}
	for v := end; v != start; v = g.Tail(f.nodes[v].via) {
		amount = min(amount, f.room[way(v)])
	}
	for v := end; v != start; v = g.Tail(f.nodes[v].via) {
		e := way(v)
		f.write(&f.room[e], f.room[e]-amount)
		f.write(&f.room[g.Edges[e].Back], f.room[g.Edges[e].Back]+amount)
		if f.cost[e] != 0 {
			f.write(&f.spent, f.spent+amount*f.cost[e])
		}
	}
	if !sending {
		amount = -amount
	}
	f.write(&g.Excess[start], g.Excess[start]-amount)
	f.write(&g.Excess[end], g.Excess[end]+amount)
}
