package verify

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"netsynth/network"
)

// A link is an arc, or a producer seen as an arc from an added source node.
type link struct {
	from, to   int32
	undirected bool
	network.Capacity
}

// capacity is rounded once, so it is right to one part in 1e16 even where a negative base cancels.
func capacity(base, gain, x float64) float64 {
	if gain == 0 { // x may be an infinite limit
		return base
	}
	return math.FMA(gain, x, base)
}

// A side is one end of a link: the way by which its node can draw from the other end.
type side struct {
	other    int32 // node
	opposite int32 // side
}

// A model is an instance, indexed. Its scenarios list changes by link.
type model struct {
	in            *network.Instance
	source        int32
	links         []link // the arcs, in order, and then the producers
	supplyAt      []int  // each producer's link
	scenarios     []scenario
	contingencies [][]network.Override
	leftOut       omissions
	whole         *model
	running       bool // this is such a whole

	first    []int32 // node v has the sides first[v] to first[v+1]−1
	sides    []side
	linkOf   []int32 // by side
	headSide []int32 // by link

	nodeByID, arcByID, supplyByID map[string]int
	finder                        func(id string) (network.Case, bool)
}

type scenario struct {
	changes []network.Change
	demands []network.Demand
	total   float64 // of all nodes' demand
}

// newModel has only the demand that must be served. With running costs, its whole has the rest too.
func newModel(in *network.Instance) *model {
	whole := index(in)
	if !in.HasRunningCosts() {
		return whole
	}
	whole.running = true
	m := index(withoutPricedDemand(in))
	m.whole = whole
	return m
}

func withoutPricedDemand(in *network.Instance) *network.Instance {
	firm := *in
	firm.Nodes, firm.Scenarios = slices.Clone(in.Nodes), slices.Clone(in.Scenarios)
	for i, v := range in.Nodes {
		if v.UnservedCost != nil {
			firm.Nodes[i].Demand = 0
		}
	}
	for k, s := range in.Scenarios {
		firm.Scenarios[k].Demand = nil
		for _, d := range s.Demand {
			if in.Nodes[d.Node].UnservedCost == nil {
				firm.Scenarios[k].Demand = append(firm.Scenarios[k].Demand, d)
			}
		}
	}
	return &firm
}

// withAllDemand is for once the cases that are left out have been confirmed.
func (m *model) withAllDemand() *model {
	if m.whole == nil {
		return m
	}
	m.whole.leftOut = m.leftOut
	return m.whole
}

func index(in *network.Instance) *model {
	m := &model{
		in: in, source: int32(len(in.Nodes)), supplyAt: make([]int, len(in.Nodes)), links: make([]link, 0, len(in.Arcs)),
		nodeByID: make(map[string]int, len(in.Nodes)), arcByID: make(map[string]int, len(in.Arcs)),
		supplyByID: map[string]int{}, finder: in.CaseFinder(),
	}
	for j, a := range in.Arcs {
		m.arcByID[a.ID] = j
		m.links = append(m.links, link{int32(a.From), int32(a.To), a.Undirected, a.Capacity})
	}
	var nominal exactSum
	for i, v := range in.Nodes {
		m.nodeByID[v.ID] = i
		nominal.add(v.Demand)
		if v.Supply != nil {
			m.supplyAt[i], m.supplyByID[v.ID] = len(m.links), len(m.links)
			m.links = append(m.links, link{m.source, int32(i), false, *v.Supply})
		}
	}
	for j := range m.links {
		m.links[j].Limit = m.links[j].Most()
	}
	var total exactSum
	for _, s := range in.Scenarios {
		total = append(total[:0], nominal...)
		for _, d := range s.Demand {
			total.add(-in.Nodes[d.Node].Demand)
			total.add(d.Value)
		}
		m.scenarios = append(m.scenarios, scenario{m.byLink(s.Arcs, s.Supply), s.Demand, total.rounded()})
	}
	for _, c := range in.Contingencies {
		overrides := slices.Clone(c.Arcs)
		for _, o := range c.Supply {
			o.Index = m.supplyAt[o.Index]
			overrides = append(overrides, o)
		}
		m.contingencies = append(m.contingencies, overrides)
	}
	m.indexSides()
	return m
}

func (m *model) byLink(arcs, supply []network.Change) []network.Change {
	changes := slices.Clip(arcs) // so that appending never writes to the instance
	for _, c := range supply {
		c.Index = m.supplyAt[c.Index]
		changes = append(changes, c)
	}
	return changes
}

// flowCosts fills in a case's, by link.
func (m *model) flowCosts(c network.Case, costs []float64) {
	clear(costs)
	if len(eventsOf(c)) > 0 {
		return
	}
	for j := range m.links {
		costs[j] = m.links[j].FlowCost
	}
	s := &m.in.Scenarios[c.Scenario]
	for _, change := range s.ArcFlowCosts {
		costs[change.Index] = change.Value
	}
	for _, change := range s.SupplyFlowCosts {
		costs[m.supplyAt[change.Index]] = change.Value
	}
}

func (m *model) indexSides() {
	m.first = make([]int32, m.source+2)
	for _, l := range m.links {
		m.first[l.from+1]++
		m.first[l.to+1]++
	}
	for v := range m.source + 1 {
		m.first[v+1] += m.first[v]
	}
	m.sides, m.linkOf = make([]side, 2*len(m.links)), make([]int32, 2*len(m.links))
	m.headSide = make([]int32, len(m.links))
	next := slices.Clone(m.first)
	for i := range m.links {
		j := (i + len(m.in.Arcs)) % len(m.links) // a search should meet a node's own supply first
		l := m.links[j]
		head := next[l.to]
		next[l.to]++
		tail := next[l.from]
		next[l.from]++
		m.sides[head], m.sides[tail] = side{l.from, tail}, side{l.to, head}
		m.linkOf[head], m.linkOf[tail] = int32(j), int32(j)
		m.headSide[j] = head
	}
}

// feeds reports whether a side's link may carry flow to the side's node.
func (m *model) feeds(side int32) bool {
	j := m.linkOf[side]
	return m.headSide[j] == side || m.links[j].undirected
}

func (m *model) kindAndID(j int) (kind, id string) {
	if j < len(m.in.Arcs) {
		return "arc", m.in.Arcs[j].ID
	}
	return "supply", m.in.Nodes[m.links[j].to].ID
}

func (m *model) name(j int) string {
	kind, id := m.kindAndID(j)
	return fmt.Sprintf("%s %q", kind, id)
}

func (m *model) findCase(id string) (network.Case, error) {
	c, known := m.finder(id)
	if !known && strings.Contains(id, "+") && m.in.Outages == 0 {
		return c, fmt.Errorf("the scenario %q is unknown: is --outages missing?", id)
	}
	if !known {
		return c, fmt.Errorf("the scenario or case %q is unknown", id)
	}
	return c, nil
}
