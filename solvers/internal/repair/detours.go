package repair

import "slices"

// detours let a walk skip most cases of several outages. They note what each single outage's detour uses.
// If that is nothing that the other outages or their detours touch, the two changes to the flow can be made
// together, and the case is served.
//
// Invariant: dependents returns every later outage whose detour shares an arc or a surplus with the present one's.
type detours struct {
	f         *Flow
	survivors []int32   // the arcs whose single outage is served
	users     [][]int32 // by arc, and after those by node: the places in survivors of the detours that use it
	wide      []int32   // the places of detours too long to list

	picked     []int // by place: the last call of dependents that picked it
	picks      int
	candidates []int32
}

func (d *detours) reset(f *Flow) {
	if d.f == nil {
		d.f, d.users, d.picked = f, make([][]int32, f.p.Arcs()+f.p.Nodes()), make([]int, f.p.Losable())
	}
	for i := range d.users {
		d.users[i] = d.users[i][:0]
	}
	d.wide, d.survivors = d.wide[:0], d.survivors[:0]
}

func (d *detours) eachUsed(m mark, visit func(resource int)) {
	for _, j := range d.f.lost {
		visit(int(j))
	}
	d.f.journal.eachUsed(m, visit)
}

// note records the detour of arc j, which is what has changed since the mark.
func (d *detours) note(j int32, m mark) {
	place, size := int32(len(d.survivors)), 0
	d.survivors = append(d.survivors, j)
	d.eachUsed(m, func(int) { size++ })
	if size > d.f.parameters.WidestDetour {
		d.wide = append(d.wide, place)
		return
	}
	d.eachUsed(m, func(resource int) {
		if users := d.users[resource]; len(users) == 0 || users[len(users)-1] != place {
			d.users[resource] = append(users, place)
		}
	})
}

// dependents returns the places after the last whose detours meet what has changed since the mark.
// The slice holds until the next call.
func (d *detours) dependents(last int, m mark) []int32 {
	d.picks++
	d.candidates = d.candidates[:0]
	pick := func(places []int32) {
		for _, place := range slices.Backward(places) {
			if int(place) <= last {
				return
			}
			if d.picked[place] != d.picks {
				d.picked[place] = d.picks
				d.candidates = append(d.candidates, place)
			}
		}
	}
	pick(d.wide)
	d.eachUsed(m, func(resource int) { pick(d.users[resource]) })
	return d.candidates
}
