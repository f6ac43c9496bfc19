package trusted

import "slices"

// A Flow is counted exactly. Its methods keep it within the capacities, and keep each node's surplus equal to its net inflow and
// what it sheds, less its demand. So whatever a Finder does with one, the case is served if no surplus is negative.
type Flow struct {
	*Model
	// cells holds all that an event can change, in four parts.
	cells   []Amount
	room    []Amount // by side: how much more its node can draw through it
	surplus []Amount // by node
	shed    []Amount // by node
	against []Amount // by link: its capacity from head to tail

	asked, mayShed  []Amount // by node
	needy, shedding watchList

	marks   int // that are open; with none, nothing is noted
	journal []entry
}

// An entry is an amount at a place in the cells.
type entry struct {
	place  int32
	amount Amount
}

// A watchList holds every node of which something is true, and perhaps others.
type watchList struct {
	nodes  []int32
	listed []bool
}

func (w *watchList) add(v int32, holds bool) {
	if holds && !w.listed[v] {
		w.listed[v], w.nodes = true, append(w.nodes, v)
	}
}

func (w *watchList) those(holds func(v int32) bool) []int32 {
	w.nodes = slices.DeleteFunc(w.nodes, func(v int32) bool {
		w.listed[v] = holds(v)
		return !w.listed[v]
	})
	return w.nodes
}

func newFlow(m *Model) *Flow {
	sides, nodes := len(m.Sides), int(m.Source)+1
	f := &Flow{Model: m, cells: make([]Amount, sides+2*nodes+len(m.Links)), asked: make([]Amount, nodes), mayShed: make([]Amount, nodes)}
	f.room, f.surplus, f.shed, f.against = f.cells[:sides], f.cells[sides:][:nodes], f.cells[sides+nodes:][:nodes], f.cells[sides+2*nodes:]
	f.needy.listed, f.shedding.listed = make([]bool, nodes), make([]bool, nodes)
	f.surplus[m.Source] = Amount{high: 1 << 62} // more than all links can take from it
	return f
}

// Room is how much more a side's node can draw through it.
func (f *Flow) Room(side int32) Amount { return f.room[side] }

// Surplus is negative at a node that is in need.
func (f *Flow) Surplus(v int32) Amount { return f.surplus[v] }

// ShedAt is the demand that a node goes without.
func (f *Flow) ShedAt(v int32) Amount { return f.shed[v] }

// Carried is the flow from a link's tail to its head.
func (f *Flow) Carried(j int) Amount {
	return f.room[f.Sides[f.HeadSide[j]].Opposite].Minus(f.against[j])
}

// Needy returns the nodes that are in need. The slice is the flow's own.
func (f *Flow) Needy() []int32 {
	return f.needy.those(func(v int32) bool { return f.surplus[v].Negative() })
}

// Shedding returns the nodes that shed some demand, likewise.
func (f *Flow) Shedding() []int32 {
	return f.shedding.those(func(v int32) bool { return f.shed[v].Positive() })
}

// Draw moves a positive amount, or as much of it as fits, to a side's node from the other end.
func (f *Flow) Draw(side int32, wanted Amount) {
	moved, s := Lesser(wanted, f.room[side]), f.Sides[side]
	if !moved.Positive() {
		return
	}
	f.write(int(side), f.room[side].Minus(moved))
	f.write(int(s.Opposite), f.room[s.Opposite].Plus(moved))
	f.addSurplus(f.Sides[s.Opposite].Other, moved)
	f.addSurplus(s.Other, moved.Negated())
}

// Shed lets a node go without an amount in all, or as much of it as it may.
func (f *Flow) Shed(v int32, wanted Amount) {
	if shed := Lesser(wanted, f.mayShed[v]); !shed.Negative() && shed != f.shed[v] {
		f.addSurplus(v, shed.Minus(f.shed[v]))
		f.write(len(f.room)+len(f.surplus)+int(v), shed)
		f.shedding.add(v, true)
	}
}

func (f *Flow) write(place int, value Amount) {
	if f.marks > 0 {
		f.journal = append(f.journal, entry{int32(place), f.cells[place]})
	}
	f.cells[place] = value
}

func (f *Flow) addSurplus(v int32, more Amount) {
	f.write(len(f.room)+int(v), f.surplus[v].Plus(more))
	f.needy.add(v, f.surplus[v].Negative())
}

// setDemand may not come while a mark is open.
func (f *Flow) setDemand(v int32, demand, mayShed Amount) {
	f.addSurplus(v, f.asked[v].Minus(demand))
	f.asked[v], f.mayShed[v] = demand, mayShed
	f.Shed(v, f.shed[v])
}

// setCapacity takes off whatever flow no longer fits.
func (f *Flow) setCapacity(j int, capacity Amount) {
	head, before := f.HeadSide[j], f.Carried(j)
	if f.Links[j].Undirected {
		f.write(len(f.cells)-len(f.against)+j, capacity)
	}
	flow := Lesser(before, capacity)
	if least := f.against[j].Negated(); least.Above(flow) {
		flow = least
	}
	f.write(int(head), capacity.Minus(flow))
	f.write(int(f.Sides[head].Opposite), f.against[j].Plus(flow))
	if flow != before {
		f.addSurplus(f.Links[j].To, flow.Minus(before))
		f.addSurplus(f.Links[j].From, before.Minus(flow))
	}
}

// mark returns a point to which undo goes back exactly.
func (f *Flow) mark() int {
	f.marks++
	return len(f.journal)
}

func (f *Flow) undo(mark int) {
	for _, e := range slices.Backward(f.journal[mark:]) {
		f.cells[e.place] = e.amount
		switch v, nodes := e.place-int32(len(f.room)), f.Source+1; {
		case 0 <= v && v < nodes:
			f.needy.add(v, e.amount.Negative())
		case nodes <= v && v < 2*nodes:
			f.shedding.add(v-nodes, true)
		}
	}
	f.journal = f.journal[:mark]
	f.marks--
}

// keep ends the only open mark, and lets the changes stand.
func (f *Flow) keep() { f.marks, f.journal = 0, f.journal[:0] }
