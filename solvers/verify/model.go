package verify

import (
	"fmt"
	"slices"

	"netsynth/network"
)

// A link is an arc, or a producer seen as an arc from an added source node.
type link struct {
	from, to   int
	undirected bool
	network.Capacity
}

func (l *link) capacity(x float64) float64 {
	if l.Gain == 0 { // x may be an infinite limit
		return l.Base
	}
	return l.Base + l.Gain*x
}

type model struct {
	in       *network.Instance
	source   int
	links    []link // the arcs, in order, and then the producers
	supplyAt []int  // each producer's link

	nodeByID, arcByID, supplyByID, scenarioByID map[string]int
}

func newModel(in *network.Instance) *model {
	m := &model{
		in: in, source: len(in.Nodes), supplyAt: make([]int, len(in.Nodes)),
		nodeByID: map[string]int{}, arcByID: map[string]int{}, supplyByID: map[string]int{}, scenarioByID: map[string]int{},
	}
	for j, a := range in.Arcs {
		m.arcByID[a.ID] = j
		m.links = append(m.links, link{a.From, a.To, a.Undirected, a.Capacity})
	}
	for i, v := range in.Nodes {
		m.nodeByID[v.ID] = i
		if v.Supply != nil {
			m.supplyAt[i], m.supplyByID[v.ID] = len(m.links), len(m.links)
			m.links = append(m.links, link{m.source, i, false, *v.Supply})
		}
	}
	for k, s := range in.Scenarios {
		m.scenarioByID[s.ID] = k
	}
	return m
}

func (m *model) name(j int) string {
	if j < len(m.in.Arcs) {
		return fmt.Sprintf("arc %q", m.in.Arcs[j].ID)
	}
	return fmt.Sprintf("supply %q", m.in.Nodes[m.links[j].to].ID)
}

// A state is the network as it stands in one scenario.
type state struct {
	model  *model
	links  []link
	demand []float64
}

func (m *model) newState() *state {
	return &state{m, slices.Clone(m.links), make([]float64, m.source+1)}
}

func (s *state) enter(k int) {
	copy(s.links, s.model.links)
	for i := range s.model.in.Nodes {
		s.demand[i] = s.model.in.Nodes[i].Demand
	}
	scenario := &s.model.in.Scenarios[k]
	for _, c := range scenario.Arcs {
		s.links[c.Index].Base, s.links[c.Index].Gain = c.Base, c.Gain
	}
	for _, c := range scenario.Supply {
		l := &s.links[s.model.supplyAt[c.Index]]
		l.Base, l.Gain = c.Base, c.Gain
	}
	for _, d := range scenario.Demand {
		s.demand[d.Node] = d.Value
	}
}
