package trusted

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"netsynth/network"
)

// floors confirms those that are stated, and returns them by link, each in its unit.
func (m *Model) floors(bounds []network.Bound, e eased, relied reliance) ([]float64, error) {
	floors := make([]float64, len(m.Links))
	for _, b := range bounds {
		if b.Floor == 0 {
			continue
		}
		j, linkErr := m.FindLink(b.Link)
		c, err := m.rely(b.Case, relied)
		if err := cmp.Or(linkErr, err); err != nil {
			return nil, err
		}
		e.s.Enter(c)
		whole := m.Links[j].Module == 0 || b.Floor == math.Trunc(b.Floor)
		if forced := m.Floor(j, e.s.Base[j], e.s.Gain[j]); !whole || !AtMost(0, b.Floor) || !AtMost(b.Floor, forced) {
			return nil, fmt.Errorf("the case %q forces a floor of %g on %s, not %g", b.Case, forced, m.Name(j), b.Floor)
		}
		floors[j] = b.Floor
	}
	return floors, nil
}

// Floor is the least of a link's variable that lifts an eased base to zero, or else its limit.
func (m *Model) Floor(j int, base, gain float64) float64 {
	if base >= 0 || gain == 0 {
		return 0
	}
	floor := divDown(-m.raised(base), mulUp(m.raised(gain), m.unit(j)))
	if m.Links[j].Module > 0 {
		floor = math.Ceil(floor)
	}
	return min(floor, m.limit(j))
}

// Enough returns for each link an investment beyond which no flow without cycles needs any. Such a flow has no more than the whole
// demand on a link. Where the link holds up a tree, as the leaves show, it has no more than the tree can spare or consumes.
func (m *Model) Enough(leaves [][2]string) ([]float64, error) {
	flow, err := m.hangingFlows(leaves)
	if err != nil {
		return nil, err
	}
	enough := make([]float64, len(m.Links))
	m.EachVariant(func(link network.Change, _ network.Case, total float64) {
		if j := link.Index; link.Gain > 0 {
			enough[j] = max(enough[j], divUp(addUp(min(total, flow[j]), -m.raised(link.Base)), m.raised(link.Gain)))
		}
	})
	return enough, nil
}

// hangingFlows takes off each leaf in turn, and hands what it can spare and what it consumes to its stem.
func (m *Model) hangingFlows(leaves [][2]string) ([]float64, error) {
	flow := slices.Repeat([]float64{math.Inf(1)}, len(m.Links))
	if len(leaves) == 0 {
		return flow, nil
	}
	spare, use := m.extremes()
	gone := make([]bool, m.Source)
	for _, pair := range leaves {
		leaf, leafErr := m.FindNode(pair[0])
		stem, stemErr := m.FindNode(pair[1])
		if err := cmp.Or(leafErr, stemErr); err != nil {
			return nil, err
		}
		hangs := leaf != stem && !gone[leaf] && !gone[stem]
		gone[leaf] = true
		for e := m.First[leaf]; e < m.First[leaf+1] && hangs; e++ {
			if other := m.Sides[e].Other; other == stem {
				flow[m.LinkOf[e]] = max(spare[leaf], use[leaf])
			} else {
				hangs = other == m.Source || gone[other]
			}
		}
		if !hangs {
			return nil, fmt.Errorf("the node %q does not hang on %q alone", pair[0], pair[1])
		}
		spare[stem], use[stem] = addUp(spare[stem], max(0, spare[leaf])), addUp(use[stem], use[leaf])
	}
	return flow, nil
}

// extremes returns by node the most that it can spare in any case, which may be negative, and the most that it consumes.
func (m *Model) extremes() (spare, use []float64) {
	spare, use = make([]float64, m.Source), make([]float64, m.Source)
	least := make([]float64, m.Source)
	for v := range m.In.Nodes {
		least[v], use[v] = m.lowered(m.In.Nodes[v].Demand), m.lowered(m.In.Nodes[v].Demand)
	}
	for _, s := range m.Scenarios {
		for _, d := range s.Demands {
			least[d.Node], use[d.Node] = min(least[d.Node], m.lowered(d.Value)), max(use[d.Node], m.lowered(d.Value))
		}
	}
	m.EachVariant(func(link network.Change, _ network.Case, _ float64) {
		if l := &m.Links[link.Index]; l.From == m.Source && link.Gain > 0 && m.limit(link.Index) > 0 {
			spare[l.To] = math.Inf(1)
		} else if l.From == m.Source {
			spare[l.To] = max(spare[l.To], m.raised(link.Base))
		}
	})
	for v := range m.Source {
		if m.IsFirm(v) {
			spare[v] = addUp(spare[v], -least[v])
		}
	}
	return spare, use
}

// affordable is the most of a variable in a plan that costs no more than the known one.
func affordable(known, cost float64) float64 {
	if cost == 0 {
		return math.Inf(1)
	}
	return divUp(known, cost)
}
