package verify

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

func (l *ledger) addNeed(v int32, more amount) {
	l.need[v] = l.need[v].plus(more)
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
	before := l.room[tail].minus(l.against[j])
	if l.links[j].undirected {
		l.against[j] = capacity
	}
	flow := lesser(before, capacity)
	if least := l.against[j].negated(); least.above(flow) {
		flow = least
	}
	l.room[head] = capacity.minus(flow)
	l.room[tail] = l.against[j].plus(flow)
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
	l.room[side] = l.room[side].minus(moved)
	l.room[s.opposite] = l.room[s.opposite].plus(moved)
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
