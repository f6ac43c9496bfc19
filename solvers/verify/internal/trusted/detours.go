package trusted

// A detour is the change in flow that served one link's outage. Any multiple of it keeps the nodes in balance. So in another
// scenario, the multiple that empties the link serves the outage if there is room and surplus for all that it takes.
type detour struct {
	lost  Amount // the size of the flow that it took off the link
	takes []entry
}

// detours holds up to two for each arc, one for each way of its flow. Nil holds none.
type detours struct {
	*Flow
	byArc [][2]detour
	free  int // takes that may still be kept
	seen  map[int32]bool

	// A detour that fits goes on doing so while its arc's flow is the same, and nothing that it takes from shrinks.
	standing        []bool    // by arc
	users           [][]int32 // by cell: the arcs that stand on it
	listed          int       // in users
	before, carried []Amount  // by cell, and by arc, in the last scenario
}

const mostTakes = 2 << 20

func newDetours(f *Flow) *detours {
	arcs, cells := len(f.In.Arcs), len(f.room)+len(f.surplus)
	return &detours{
		Flow: f, byArc: make([][2]detour, arcs), free: mostTakes, seen: map[int32]bool{},
		standing: make([]bool, arcs), users: make([][]int32, cells), before: make([]Amount, cells), carried: make([]Amount, arcs),
	}
}

func (d *detours) of(j int, carried Amount) (*detour, Amount) {
	if carried.Negative() {
		return &d.byArc[j][1], carried.Negated()
	}
	return &d.byArc[j][0], carried
}

// note keeps what has changed since a mark, at which the arc carried some flow and every need was met, as they are again.
func (d *detours) note(j int, carried Amount, mark int) {
	known, lost := d.of(j, carried)
	d.free += cap(known.takes)
	known.lost, known.takes = lost, known.takes[:0]
	clear(d.seen)
	d.seen[d.HeadSide[j]], d.seen[d.Sides[d.HeadSide[j]].Opposite] = true, true
	for _, old := range d.journal[mark:] { // only a place's first entry has its value at the mark
		if taken := old.amount.Minus(d.cells[old.place]); int(old.place) < len(d.before) && !d.seen[old.place] && taken.Positive() {
			known.takes = append(known.takes, entry{old.place, taken})
		}
		d.seen[old.place] = true
	}
	if cap(known.takes) > d.free {
		*known = detour{}
	}
	d.free -= cap(known.takes)
}

// serve is for a flow that meets every need.
func (d *detours) serve(j int) bool {
	if d == nil {
		return false
	}
	known, lost := d.of(j, d.Carried(j))
	if !known.lost.Positive() {
		return false
	}
	const rounding = 1e-14 // far above that of the four conversions and three operations
	atMostOnce, multiple := !lost.Above(known.lost), lost.Rounded()/known.lost.Rounded()*(1+rounding)
	for _, take := range known.takes {
		if room := d.cells[take.place]; (!atMostOnce || take.amount.Above(room)) && room.Rounded() < multiple*take.amount.Rounded() {
			return false
		}
	}
	for _, take := range known.takes {
		d.users[take.place] = append(d.users[take.place], int32(j))
	}
	d.standing[j], d.listed = true, d.listed+len(known.takes)
	return true
}

func (d *detours) stands(j int) bool { return d != nil && d.standing[j] }

// follow comes after each change of scenario, once its flow has been found.
func (d *detours) follow() {
	if d == nil {
		return
	}
	forget := d.listed > 2*mostTakes
	for place, before := range d.before {
		if forget || before.Above(d.cells[place]) {
			for _, j := range d.users[place] {
				d.standing[j] = false
			}
			d.listed -= len(d.users[place])
			d.users[place] = nil
		}
	}
	copy(d.before, d.cells)
	for j, before := range d.carried {
		d.carried[j] = d.Carried(j)
		d.standing[j] = d.standing[j] && d.carried[j] == before
	}
}
