package verify

import (
	"context"
	"slices"

	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

// A gauge measures a case that is short. The verdict's own flow cannot: it asks for a little less than each demand,
// and that little of a large one can be more than the whole shortfall.
type gauge struct {
	*trusted.Trial
	flow     *search
	scale    *scale
	scenario int
	alone    *Shortfall // of its scenario, or nil
	inside   []bool     // by node: whether it is in that one's set
	ways     []bool     // by link: whether the search for that set went through it
	used     []int32    // those links
}

func (m *model) newGauge(plan []float64) *gauge {
	t := m.NewTrial(trusted.Pass{Plan: plan, Band: m.widestBand(false), Share: 1 - trusted.Margin})
	return &gauge{Trial: t, flow: newSearch(t.Flow), scale: m.newScale(plan), scenario: -1, inside: make([]bool, m.Source+1), ways: make([]bool, len(m.Links))}
}

// measure returns nil if the case is short only of what its quantum cannot show.
func (g *gauge) measure(ctx context.Context, c network.Case) (found *Shortfall) {
	if c.Scenario != g.scenario {
		g.enterScenario(ctx, c.Scenario)
	}
	if !trusted.IsEvent(c) {
		return g.alone
	}
	if found := g.withoutSearch(c); found != nil {
		return found
	}
	g.During(c, func() {
		if !g.flow.serve(ctx) {
			found = g.shortfallIn(c, g.flow.shortSet())
		}
	})
	return found
}

func (g *gauge) enterScenario(ctx context.Context, k int) {
	if g.alone != nil {
		for _, id := range g.alone.Nodes {
			g.inside[g.NodeByID[id]] = false
		}
		for _, j := range g.used {
			g.ways[j] = false
		}
	}
	g.MoveTo(k)
	g.flow.follow(g.scenario, k)
	g.alone, g.used, g.scenario = nil, g.used[:0], k
	if g.flow.serve(ctx) {
		return
	}
	set := g.flow.shortSet()
	for _, v := range set {
		g.inside[v] = true
		if !g.flow.Surplus(v).Negative() {
			j := g.LinkOf[g.flow.way[v]]
			g.ways[j], g.used = true, append(g.used, j)
		}
	}
	g.alone = g.shortfallIn(network.Case{Scenario: k}, set)
}

// withoutSearch is for lost arcs after which the set that the scenario leaves short stays the smallest. It then also lacks
// what those that enter it carried. For others it returns nil.
func (g *gauge) withoutSearch(c network.Case) *Shortfall {
	if g.alone == nil || c.Contingency > 0 {
		return nil
	}
	found := *g.alone
	for _, j := range c.Lost {
		switch l := &g.Links[j]; {
		case g.inside[l.To] != g.inside[l.From] && (g.inside[l.To] || l.Undirected):
			found.Unserved += bounded(g.Capacity(j, g.Plan[j]))
		case len(c.Lost) == 1 && g.onlyMovesNeed(j):
		case g.ways[j], g.flow.Carried(j) != amount{}:
			return nil
		}
	}
	return &found
}

// onlyMovesNeed reports whether a link's flow comes from a node that needs even more. Without the link, both its ends
// are then in need, so it was no way to anything.
func (g *gauge) onlyMovesNeed(j int) bool {
	l, carried := g.Links[j], g.flow.Carried(j)
	if carried.Negative() {
		l.From, l.To, carried = l.To, l.From, carried.Negated()
	}
	return g.flow.need(l.From).Above(carried) && (carried.Positive() || !l.Undirected || g.flow.need(l.To).Positive())
}

// shortfallIn sorts the set.
func (g *gauge) shortfallIn(c network.Case, set []int32) *Shortfall {
	slices.Sort(set)
	found := &Shortfall{Unserved: g.scale.lacking(c, set, false), Nodes: make([]string, len(set))}
	for i, v := range set {
		found.Nodes[i] = g.In.Nodes[v].ID
	}
	return found
}

// A scale weighs the demand of a set against what a plan lets into it.
type scale struct {
	*trusted.State
	plan    []float64
	inside  []bool // false between calls
	limited int    // a link with a gain into the last set, or −1
}

func (m *model) newScale(plan []float64) *scale {
	return &scale{State: m.NewState(), plan: plan, inside: make([]bool, m.Source+1)}
}

// lacking counts the firm demand, or all.
func (s *scale) lacking(c network.Case, set []int32, all bool) float64 {
	s.Enter(c)
	s.limited = -1
	for _, v := range set {
		s.inside[v] = true
	}
	var lacking trusted.Sum
	for _, v := range set {
		if all || s.IsFirm(v) {
			lacking.Add(s.Demand[v])
		}
		for e := s.First[v]; e < s.First[v+1]; e++ {
			if j := int(s.LinkOf[e]); s.Feeds(e) && !s.inside[s.Sides[e].Other] {
				lacking.Add(-bounded(s.Capacity(j, s.plan[j])))
				if s.Gain[j] > 0 {
					s.limited = j
				}
			}
		}
	}
	for _, v := range set {
		s.inside[v] = false
	}
	return lacking.Rounded()
}
