package repair

import "netsynth/solvers/maxflow"

// A search is the tree of a graph search. Searches are numbered, so none has to clear the last one's
// marks, and each costs only the region that it reaches.
type search struct {
	g       *maxflow.Graph
	visits  []visit // by node
	number  int
	reached []int32 // in order
	path    []int32
}

type visit struct {
	search int   // the last that reached the node; its user may give the sign a meaning
	way    int32 // the edge by which it did
}

const noEdge = -1

// start begins a search from some nodes.
func (s *search) start(from ...int32) {
	if s.visits == nil { // many flows never need one
		s.visits = make([]visit, s.g.Nodes())
	}
	s.number++
	s.reached = append(s.reached[:0], from...)
	for _, v := range from {
		s.visits[v].search = s.number
	}
}

func (s *search) has(v int32) bool { return s.visits[v].search == s.number }

// pathTo lists the edges by which the search reached a node, last first. The slice holds until the next call.
func (s *search) pathTo(start, end int32) []int32 {
	s.path = s.path[:0]
	for v := end; v != start; v = s.g.Tail(s.visits[v].way) {
		s.path = append(s.path, s.visits[v].way)
	}
	return s.path
}

// closure returns some nodes with all that they reach along passable edges. It holds until the next search.
func (s *search) closure(from []int32, passable func(e int32) bool) []int32 {
	s.start(from...)
	for next := 0; next < len(s.reached); next++ {
		u := s.reached[next]
		for e := s.g.First[u]; e < s.g.First[u+1]; e++ {
			if v := s.g.Edges[e].To; !s.has(v) && passable(e) {
				s.visits[v].search = s.number
				s.reached = append(s.reached, v)
			}
		}
	}
	return s.reached
}
