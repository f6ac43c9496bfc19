package verify

import "slices"

// A ledger is a flow, counted exactly. Its methods keep the flow within the capacities and each
// node's need equal to its demand less its net inflow. Searches change it only through draw, so a
// mistake in one can reject a good plan, but never pass a bad one.
type ledger struct {
	*model
	room    []amount // by side: how much more its node can draw through it
	against []amount // by link: its capacity from head to tail
	asked   []amount // by node: its demand
	need    []amount // by node; negative where there is a surplus

	needy  []int32 // holds every node with a positive need, and perhaps others
	listed []bool

	marks   int // that are open; with none, nothing is noted
	journal []entry
}

// An entry is a value that was overwritten. Node is the one whose need it was, or −1.
type entry struct {
	place *amount
	old   amount
	node  int32
}

func newLedger(m *model) *ledger {
	nodes := m.source + 1
	l := &ledger{
		model: m, room: make([]amount, len(m.sides)), against: make([]amount, len(m.links)),
		asked: make([]amount, nodes), need: make([]amount, nodes), listed: make([]bool, nodes),
	}
	l.need[m.source] = amount{high: -1 << 62} // more than all links can take from it
	return l
}

func (l *ledger) write(place *amount, value amount, node int32) {
	if l.marks > 0 {
		l.journal = append(l.journal, entry{place, *place, node})
	}
	*place = value
}

// mark returns a point to which undo goes back exactly. No demand may be set in between.
func (l *ledger) mark() int {
	l.marks++
	return len(l.journal)
}

func (l *ledger) undo(mark int) {
	for _, e := range slices.Backward(l.journal[mark:]) {
		*e.place = e.old
		if e.node >= 0 {
			l.list(e.node)
		}
	}
	l.journal = l.journal[:mark]
	l.marks--
}

// keep ends the only open mark, and lets the changes stand.
func (l *ledger) keep() { l.marks, l.journal = 0, l.journal[:0] }

// carried is the flow from a link's tail to its head.
func (l *ledger) carried(j int) amount {
	return l.room[l.sides[l.headSide[j]].opposite].minus(l.against[j])
}

func (l *ledger) addNeed(v int32, more amount) {
	l.write(&l.need[v], l.need[v].plus(more), v)
	l.list(v)
}

func (l *ledger) list(v int32) {
	if !l.listed[v] && l.need[v].positive() {
		l.listed[v] = true
		l.needy = append(l.needy, v)
	}
}

func (l *ledger) setDemand(v int32, demand amount) {
	l.addNeed(v, demand.minus(l.asked[v]))
	l.asked[v] = demand
}

// setCapacity takes off whatever flow no longer fits.
func (l *ledger) setCapacity(j int, capacity amount) {
	head := l.headSide[j]
	tail := l.sides[head].opposite
	before := l.carried(j)
	if l.links[j].undirected {
		l.write(&l.against[j], capacity, -1)
	}
	flow := lesser(before, capacity)
	if least := l.against[j].negated(); least.above(flow) {
		flow = least
	}
	l.write(&l.room[head], capacity.minus(flow), -1)
	l.write(&l.room[tail], l.against[j].plus(flow), -1)
	if flow != before {
		l.addNeed(l.links[j].to, before.minus(flow))
		l.addNeed(l.links[j].from, flow.minus(before))
	}
}

// draw moves a positive amount, or as much of it as fits, to a side's node from the other end.
func (l *ledger) draw(side int32, wanted amount) {
	moved, s := lesser(wanted, l.room[side]), l.sides[side]
	if !moved.positive() {
		return
	}
	l.write(&l.room[side], l.room[side].minus(moved), -1)
	l.write(&l.room[s.opposite], l.room[s.opposite].plus(moved), -1)
	l.addNeed(l.sides[s.opposite].other, moved.negated())
	l.addNeed(s.other, moved)
}

// served reports whether no node has a need, and leaves in needy just those that have.
func (l *ledger) served() bool {
	kept := l.needy[:0]
	for _, v := range l.needy {
		l.listed[v] = l.need[v].positive()
		if l.listed[v] {
			kept = append(kept, v)
		}
	}
	l.needy = kept
	return len(kept) == 0
}
