package branchcut

import (
	"maps"
	"slices"
)

// A partition puts variables into parts, and only grows coarser. A row with variables in two parts is left out of both, which is a
// relaxation, until their points violate it. Most such rows are never needed, and the time of a search is exponential in its part's size.
type partition struct {
	leader []int32 // by variable; −1 if it is in no part
	parts  map[int32]*part
	joined map[*row]bool
	across []*row
	seen   int // of the pool's rows
}

func newPartition() *partition { return &partition{parts: map[int32]*part{}, joined: map[*row]bool{}} }

func (d *partition) find(v int32) int32 {
	for int(v) >= len(d.leader) {
		d.leader = append(d.leader, -1)
	}
	for d.leader[v] != v && d.leader[v] >= 0 {
		d.leader[v], v = d.leader[d.leader[v]], d.leader[v]
	}
	return d.leader[v]
}

// join makes one part of a row's variables, and of all the parts that have any. Their searches are lost, if they were several.
func (d *partition) join(r *row) {
	if len(r.Variables) == 0 || d.joined[r] {
		return
	}
	first, _ := d.touched(r)
	if first < 0 {
		first = r.Variables[0]
		d.leader[first], d.parts[first] = first, &part{}
	}
	for _, v := range r.Variables {
		switch other := d.find(v); {
		case other < 0:
			d.leader[v] = first
		case other != first:
			p, q := d.parts[first], d.parts[other]
			d.leader[other], d.parts[first] = first, &part{held: append(p.held, slices.Concat(q.held, p.ownCuts(), q.ownCuts())...)}
			delete(d.parts, other)
		}
	}
	d.parts[first].held, d.joined[r] = append(d.parts[first].held, r), true
}

// touched returns the leader of a part that has one of a row's variables, or −1, and whether another has one too.
func (d *partition) touched(r *row) (first int32, several bool) {
	first = -1
	for _, v := range r.Variables {
		if leader := d.find(v); first < 0 {
			first = leader
		} else if leader >= 0 && leader != first {
			return first, true
		}
	}
	return first, false
}

// update joins the shortest of the rows that the parts' points violate, if there are points, and then takes each of the pool's that
// joins nothing. It returns the parts, the largest first.
func (d *partition) update(pool []*row, x []float64) []*part {
	waiting := append(d.across, pool[d.seen:]...)
	slices.SortStableFunc(waiting, func(r, s *row) int { return len(r.Variables) - len(s.Variables) })
	d.across, d.seen = nil, len(pool)
	changed := map[*part]bool{} // their points will be others
	unsettled := func(v int32) bool {
		p := d.parts[d.find(v)]
		return p != nil && (changed[p] || (p.tree != nil && !p.tree.done() && p.tree.nodes < p.firstNodes))
	}
	for _, r := range waiting {
		if x != nil && len(r.Variables) > 0 && int(slices.Max(r.Variables)) < len(x) && r.violatedBy(x) && !slices.ContainsFunc(r.Variables, unsettled) {
			d.join(r)
			changed[d.parts[d.find(r.Variables[0])]] = true
		}
	}
	for _, r := range waiting {
		if _, several := d.touched(r); several {
			d.across = append(d.across, r)
		} else {
			d.join(r)
		}
	}
	var parts []*part
	for _, leader := range slices.Sorted(maps.Keys(d.parts)) {
		parts = append(parts, d.parts[leader])
	}
	slices.SortStableFunc(parts, func(p, q *part) int { return len(q.held) - len(p.held) })
	return parts
}
