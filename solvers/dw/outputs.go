package dw

import (
	"math"
	"slices"

	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
)

// Where producers are hemmed in, the network without a short set has a small component around each. Every choice of components makes
// another long cut, and the master would have to meet them one by one. So it gets an extended formulation, with a variable for the
// producers' output. Each component bounds one output, by its demand and the arcs that leave it, and the region's cut needs only their sum.
type component struct {
	output int32 // the variable
	nodes  []int32
}

// A row is one of the master's, in the making. Outputs are numbered after the arcs.
type row decomposition.Row

func (r *row) add(j int32, gain float64) {
	r.Variables, r.Gains = append(r.Variables, j), append(r.Gains, gain)
	r.Key += repair.KeyOf(j, gain)
	r.Entries++
}

func (r *row) reset(need, allowed float64) {
	*r = row{Row: dual.Row{Variables: r.Variables[:0], Gains: r.Gains[:0], Need: need, Allowed: allowed}}
}

// makeOutputs gives the master variables for outputs, if that may pay, and returns the start plan with them.
func (m *master) makeOutputs(start []float64) []float64 {
	producers := len(m.p.Incident(problem.Source)) * m.p.Scenarios()
	if !m.steps.has(pocketsStep) || producers < 2 || m.nodesPerProducer*producers > m.p.Nodes() {
		return start
	}
	outputs := m.outputsPerProducer * producers
	m.splitter = newSplitter(m.p, outputs)
	zeros, unlimited := make([]float64, outputs), slices.Repeat([]float64{math.Inf(1)}, outputs)
	m.terms = problem.Terms{Cost: slices.Concat(m.terms.Cost, zeros), Floor: slices.Concat(m.terms.Floor, zeros), Limit: slices.Concat(m.terms.Limit, unlimited)}
	return slices.Concat(start, zeros)
}

// A splitter takes the components out of cuts.
type splitter struct {
	p       *problem.Problem
	view    *problem.View
	most    int              // outputs
	outputs map[uint64]int32 // by the key of a scenario and some producers
	known   map[uint64]*component

	mark    []int // by node: the number of the cut that holds it, or of the search that reached it
	number  int
	inside  int // the number of the cut at hand
	reached []int32
	bound   row // of the component at hand
	region  row
	taken   map[int]bool // by search: whether its component has an output
}

func newSplitter(p *problem.Problem, outputs int) *splitter {
	return &splitter{
		p: p, view: p.NewView(), most: outputs, outputs: map[uint64]int32{}, known: map[uint64]*component{},
		mark: make([]int, p.Nodes()), taken: map[int]bool{},
	}
}

// split returns the row of a cut's region and its components, and passes on each component's row. Rows hold until the next is made.
func (s *splitter) split(set dual.Cut, cut *dual.Row, take func(*component, decomposition.Row)) (decomposition.Row, []*component) {
	s.view.EnterCase(set.Case)
	s.number++
	s.inside = s.number
	size := 0
	for v := range set.All() {
		s.mark[v] = s.inside
		size++
	}
	clear(s.taken)
	s.region.reset(cut.Need, cut.Allowed)
	var components []*component
	for i, j := range cut.Variables {
		from := s.p.Tail(int(j))
		if s.mark[from] == s.inside {
			from = s.p.Head(int(j))
		}
		if from != problem.Source && s.mark[from] < s.inside && s.search(from, size) {
			if found := s.componentOf(set.Case); found != nil {
				take(found, decomposition.Row(s.bound))
				components, s.taken[s.number] = append(components, found), true
				s.region.add(found.output, 1)
				s.region.Need -= s.bound.Need
			}
		}
		if !s.taken[s.mark[from]] {
			s.region.add(j, cut.Gains[i])
		}
	}
	return decomposition.Row(s.region), components
}

// search reports whether a node's component outside the cut has at most some number of nodes.
func (s *splitter) search(start int32, most int) bool {
	s.number++
	s.mark[start] = s.number
	s.reached = append(s.reached[:0], start)
	for i := 0; i < len(s.reached); i++ {
		for _, j := range s.p.Incident(s.reached[i]) {
			switch v := s.p.Other(j, s.reached[i]); {
			case v == problem.Source || s.mark[v] == s.inside || s.mark[v] == s.number:
			case s.mark[v] > s.inside || len(s.reached) >= most: // an earlier search gave up here
				return false
			default:
				s.mark[v] = s.number
				s.reached = append(s.reached, v)
			}
		}
	}
	return true
}

// componentOf makes the row of the component just found. It returns nil if that row would not hold in every outage of the scenario.
func (s *splitter) componentOf(c problem.Case) *component {
	var installed problem.Sum
	var producers, nodes uint64
	count := 0
	s.bound.reset(0, s.region.Allowed)
	for _, v := range s.reached {
		installed.Add(s.view.Demand[v])
		nodes += repair.KeyOf(v, 0)
		for _, j := range s.p.Incident(v) {
			switch u := s.p.Other(j, v); {
			case u == problem.Source:
				producers += repair.KeyOf(j, float64(c.Scenario))
				count++
			case s.mark[u] != s.inside || !s.p.Feeds(j, u):
			case c.Loses(j):
				return nil
			default:
				installed.Add(min(s.view.Base[j], s.view.Ample()))
				if s.view.Gain[j] > 0 {
					s.bound.add(j, s.view.Gain[j])
				}
			}
		}
	}
	output, named := s.outputs[producers]
	if !named {
		if count == 0 || len(s.outputs) == s.most {
			return nil
		}
		output = int32(s.p.Arcs() + len(s.outputs))
		s.outputs[producers] = output
	}
	s.bound.add(output, -1)
	s.bound.Need = -installed.Value()
	if s.known[producers+nodes] == nil {
		s.known[producers+nodes] = &component{output, slices.Clone(s.reached)}
	}
	return s.known[producers+nodes]
}
