package repair

import (
	"math"

	"netsynth/network"
)

// A standing detour is the change in flow that once served an outage. Scaled to the flow that is now lost, it often fits again, in
// another scenario or under another plan. Seeing that takes a look at its arcs, and neither a search nor any change to the flow.
type standing struct {
	lost  float64 // the flow that it took off the arc
	edges []share
	nodes []share // surplus that it uses
}

type share struct {
	place  int32
	amount float64
}

// standings holds up to two for each arc, one for each way of its flow.
//
// Invariant: a settled arc's flow is what it was when its detour last fitted, and no room or surplus that this uses has shrunk since.
type standings struct {
	f       *Flow
	detours [][2]standing
	room    int // for more entries
	seen    []int
	notes   int

	settled []bool    // by arc: its outage needs no look
	carried []float64 // by arc, at the last follow
	spare   []float64 // likewise, by edge and after those by node
	users   [][]int32 // by the same: the arcs that were settled by a detour that uses it
	listed  int       // in users
	changes []network.Change
}

func (s *standings) of(j int32, lost float64) *standing {
	if s.detours == nil {
		s.detours, s.seen = make([][2]standing, s.f.p.Losable()), make([]int, s.f.p.Arcs()+s.f.p.Nodes())
		s.room = s.f.parameters.StandingEntries
	}
	if lost < 0 {
		return &s.detours[j][1]
	}
	return &s.detours[j][0]
}

// serve reports whether an arc's standing detour fits.
func (s *standings) serve(j int32, observe func(arc int, flow float64)) bool {
	const mostScale = 64 // beyond which its rounding errors would show
	g, lost := s.f.g, s.f.On(int(j))
	d := s.of(j, lost)
	scale := lost / d.lost
	if !(math.Abs(scale) <= mostScale) {
		return false
	}
	s.f.Scans += len(d.edges) / 4
	for _, e := range d.edges {
		if g.Edges[e.place].Residual+g.Dust < scale*e.amount {
			return false
		}
	}
	for _, v := range d.nodes {
		if g.Excess[v.place]+scale*v.amount > g.Dust {
			return false
		}
	}
	for i := 0; observe != nil && i < len(d.edges); i++ {
		e, more := d.edges[i].place, scale*d.edges[i].amount
		arc := int(s.f.arcOf[e])
		if e != g.Forward[arc] {
			more = -more
		}
		observe(arc, s.f.On(arc)+more)
	}
	s.settle(j)
	return true
}

// note keeps what has changed since a mark as the detour of arc j, which carried some flow then.
func (s *standings) note(j int32, lost float64, m mark) {
	f, g, d := s.f, s.f.g, s.of(j, lost)
	s.room += cap(d.edges) + cap(d.nodes)
	d.lost, d.edges, d.nodes = lost, d.edges[:0], d.nodes[:0]
	s.notes++
	s.seen[j] = s.notes
	for _, entry := range f.journal.arcs[m.arcs:] {
		if s.seen[entry.arc] == s.notes { // only its first entry has the flow at the mark
			continue
		}
		s.seen[entry.arc] = s.notes
		e := g.Forward[entry.arc]
		if more := f.On(int(entry.arc)) - (entry.back - entry.reverse); more > 0 {
			d.edges = append(d.edges, share{e, more})
		} else if more < 0 {
			d.edges = append(d.edges, share{g.Edges[e].Back, -more})
		}
	}
	for _, entry := range f.journal.excesses[m.excesses:] {
		if place := f.p.Arcs() + int(entry.node); s.seen[place] != s.notes && g.Excess[entry.node] > entry.excess+g.Dust/64 {
			d.nodes = append(d.nodes, share{entry.node, g.Excess[entry.node] - entry.excess})
		}
		s.seen[f.p.Arcs()+int(entry.node)] = s.notes
	}
	if cap(d.edges)+cap(d.nodes) > s.room {
		*d = standing{}
	}
	s.room -= cap(d.edges) + cap(d.nodes)
}

// settle notes that an arc's outage is served by its standing detour, for as long as nothing that this uses changes.
func (s *standings) settle(j int32) {
	d := s.of(j, s.f.On(int(j)))
	s.settled[j] = true
	for _, e := range d.edges {
		s.users[e.place] = append(s.users[e.place], j)
	}
	for _, v := range d.nodes {
		place := len(s.f.g.Edges) + int(v.place)
		s.users[place] = append(s.users[place], j)
	}
	s.listed += len(d.edges) + len(d.nodes)
}

// follow comes after each change of scenario or plan. The outages that stay settled are all those far from what has changed.
func (s *standings) follow() {
	f, g := s.f, s.f.g
	if s.users == nil || s.listed > 2*f.parameters.StandingEntries {
		s.users, s.spare = make([][]int32, len(g.Edges)+g.Nodes()), make([]float64, len(g.Edges)+g.Nodes())
		s.settled, s.carried, s.listed = make([]bool, f.p.Arcs()), make([]float64, f.p.Arcs()), 0
	}
	for e := range g.Edges {
		s.compare(e, g.Edges[e].Residual)
	}
	for v, excess := range g.Excess {
		s.compare(len(g.Edges)+v, -excess)
	}
	for j, before := range s.carried {
		s.carried[j] = f.On(j)
		s.settled[j] = s.settled[j] && s.carried[j] == before
	}
	for _, changes := range [2][]network.Change{s.changes, f.view.Scenario().Changes} { // which Observe must hear of
		for _, c := range changes {
			s.unsettle(int(g.Forward[c.Index]))
			s.unsettle(int(g.Edges[g.Forward[c.Index]].Back))
		}
	}
	s.changes = f.view.Scenario().Changes
}

func (s *standings) compare(place int, spare float64) {
	if spare < s.spare[place] {
		s.unsettle(place)
	}
	s.spare[place] = spare
}

func (s *standings) unsettle(place int) {
	for _, j := range s.users[place] {
		s.settled[j] = false
	}
	s.listed -= len(s.users[place])
	s.users[place] = s.users[place][:0]
}
