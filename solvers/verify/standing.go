package verify

import "slices"

// A detour is the change in flow that served one link's outage. Any multiple of it keeps the nodes in balance. So in another scenario,
// the multiple that empties the link serves the outage if the other links, and the surpluses that it draws on, have room for it.
type detour struct {
	lost  amount // the size of the flow that it took off the link
	takes []take
}

// A take is of a side's room, or of a node's surplus.
type take struct {
	place   *amount
	amount  amount
	surplus bool
}

// detours holds up to two for each arc, one for each way of its flow.
type detours struct {
	*ledger
	byArc [][2]detour
	free  int // takes that may still be kept
	seen  map[*amount]bool

	settled                               []bool              // by arc
	users                                 map[*amount][]int32 // the arcs that were settled by taking from there
	listed                                int                 // in users
	roomBefore, needBefore, carriedBefore []amount
}

const mostTakes = 2 << 20

func newDetours(l *ledger) *detours {
	arcs := len(l.in.Arcs)
	return &detours{
		ledger: l, byArc: make([][2]detour, arcs), free: mostTakes, seen: map[*amount]bool{},
		settled: make([]bool, arcs), users: map[*amount][]int32{},
		roomBefore: make([]amount, len(l.room)), needBefore: make([]amount, len(l.need)), carriedBefore: make([]amount, arcs),
	}
}

func (d *detours) of(j int, carried amount) (*detour, amount) {
	if carried.negative() {
		return &d.byArc[j][1], carried.negated()
	}
	return &d.byArc[j][0], carried
}

// serve is for a flow that meets every need.
func (d *detours) serve(j int) bool {
	known, lost := d.of(j, d.carried(j))
	if !known.lost.positive() {
		return false
	}
	const rounding = 1e-14 // far above that of the three conversions and two operations
	atMostOnce, multiple := !lost.above(known.lost), lost.rounded()/known.lost.rounded()*(1+rounding)
	for i := range known.takes {
		t := &known.takes[i]
		room := *t.place
		if t.surplus {
			room = room.negated()
		}
		if (!atMostOnce || t.amount.above(room)) && room.rounded() < multiple*t.amount.rounded() {
			return false
		}
	}
	d.settle(j)
	return true
}

// note keeps what has changed since a mark, at which the arc carried some flow and every need was met, as they are again.
func (d *detours) note(j int, carried amount, mark int) {
	known, lost := d.of(j, carried)
	d.free += cap(known.takes)
	known.lost, known.takes = lost, known.takes[:0]
	head := d.headSide[j]
	clear(d.seen)
	d.seen[&d.room[head]], d.seen[&d.room[d.sides[head].opposite]], d.seen[&d.against[j]] = true, true, true
	for _, e := range d.journal[mark:] {
		taken := e.old.minus(*e.place)
		if e.node >= 0 {
			taken = taken.negated()
		}
		if !d.seen[e.place] && taken.positive() { // only a place's first entry has its value at the mark
			known.takes = append(known.takes, take{e.place, taken, e.node >= 0})
		}
		d.seen[e.place] = true
	}
	if cap(known.takes) > d.free {
		*known = detour{}
	}
	d.free -= cap(known.takes)
}

// settle is for an arc whose detour has just been seen to fit. It will for as long as the arc's flow is the same and no room that it takes shrinks.
func (d *detours) settle(j int) {
	known, _ := d.of(j, d.carried(j))
	d.settled[j] = known.lost.positive()
	for _, t := range known.takes {
		d.users[t.place] = append(d.users[t.place], int32(j))
	}
	d.listed += len(known.takes)
}

// follow comes after each change of scenario, once the flow is a maximum one again.
func (d *detours) follow() {
	if d.listed > 2*mostTakes {
		clear(d.users)
		clear(d.settled)
		d.listed = 0
	}
	for e, room := range d.room {
		if d.roomBefore[e].above(room) {
			d.unsettle(&d.room[e])
		}
	}
	for v, need := range d.need {
		if need.above(d.needBefore[v]) {
			d.unsettle(&d.need[v])
		}
	}
	for j, before := range d.carriedBefore {
		d.carriedBefore[j] = d.carried(j)
		d.settled[j] = d.settled[j] && d.carriedBefore[j] == before
	}
	copy(d.roomBefore, d.room)
	copy(d.needBefore, d.need)
}

func (d *detours) unsettle(place *amount) {
	for _, j := range d.users[place] {
		d.settled[j] = false
	}
	d.listed -= len(d.users[place])
	d.users[place] = d.users[place][:0]
}

// areLocal reports whether there are several scenarios, each of which changes few things. Otherwise too few detours stand.
func (m *model) areLocal() bool {
	const several, nodesPerChange = 8, 10
	changes := 0
	for _, s := range m.scenarios {
		changes += len(s.changes) + len(s.demands)
	}
	return len(m.scenarios) >= several && nodesPerChange*changes <= len(m.in.Nodes)*len(m.scenarios)
}

// byPlace orders the scenarios by where their first change of demand, or else of a link, lies in a depth-first search. Where each is
// local, the flow then moves little from one to the next.
func (m *model) byPlace() []int {
	reached, count := make([]int, m.source+1), 0
	reached[m.source] = -1
	var stack []int32
	for v := range m.source {
		stack = append(stack, v)
	}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if reached[v] != 0 {
			continue
		}
		count++
		reached[v] = count
		for _, s := range m.sides[m.first[v]:m.first[v+1]] {
			stack = append(stack, s.other)
		}
	}
	place := func(k int) int {
		if s := &m.scenarios[k]; len(s.demands) > 0 {
			return reached[s.demands[0].Node]
		} else if len(s.changes) > 0 {
			return reached[m.links[s.changes[0].Index].to]
		}
		return 0
	}
	order := make([]int, len(m.scenarios))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(j, k int) int { return place(j) - place(k) })
	return order
}
