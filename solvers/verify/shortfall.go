package verify

import (
	"context"
	"slices"

	"netsynth/network"
)

// A gauge measures a case that is short. The verdict's own flow cannot: it asks for a little less than each demand,
// and that little of a large one can be more than the whole shortfall.
type gauge struct {
	*trial
	alone  *Shortfall // of its scenario, or nil
	inside []bool     // by node: whether it is in that one's set
	ways   []bool     // by link: whether the search for that set went through it
	used   []int32    // those links
}

func (m *model) newGauge(plan []float64) *gauge {
	g := &gauge{trial: m.newTrial(plan, m.widestBand(), 1-margin), inside: make([]bool, m.source+1), ways: make([]bool, len(m.links))}
	g.at.Scenario = -1
	return g
}

// widestBand has every consumer, with the least rounded up.
func (m *model) widestBand() band {
	b := append(m.bands(), band{perQuantum: 1})[0]
	b.least = 0
	return b
}

// measure returns nil if the case is short only of what its quantum cannot show.
func (g *gauge) measure(ctx context.Context, c network.Case) *Shortfall {
	if c.Scenario != g.at.Scenario {
		g.enterScenario(ctx, c.Scenario)
	}
	if len(eventsOf(c)) == 0 {
		return g.alone
	}
	if found := g.withoutSearch(c); found != nil {
		return found
	}
	mark := g.flow.mark()
	defer g.flow.undo(mark)
	defer g.rewind(0)
	g.enterCase(c)
	for _, change := range g.replaced {
		g.fitLink(change.Index)
	}
	if g.flow.serve(ctx) {
		return nil
	}
	return g.shortfallOf(g.flow.shortSet())
}

func (g *gauge) enterScenario(ctx context.Context, k int) {
	if g.alone != nil {
		for _, id := range g.alone.Nodes {
			g.inside[g.nodeByID[id]] = false
		}
		for _, j := range g.used {
			g.ways[j] = false
		}
	}
	g.alone, g.used = nil, g.used[:0]
	g.moveTo(k)
	if g.flow.serve(ctx) {
		return
	}
	set := g.flow.shortSet()
	for _, v := range set {
		g.inside[v] = true
		if !g.flow.need[v].positive() {
			j := g.linkOf[g.flow.way[v]]
			g.ways[j], g.used = true, append(g.used, j)
		}
	}
	g.alone = g.shortfallOf(set)
}

// withoutSearch is for lost arcs after which the set that the scenario leaves short stays the smallest. It then also lacks
// what those that enter it carried. For others it returns nil.
func (g *gauge) withoutSearch(c network.Case) *Shortfall {
	if g.alone == nil || c.Contingency > 0 {
		return nil
	}
	found := *g.alone
	for _, j := range c.Lost {
		switch l := g.links[j]; {
		case g.inside[l.to] != g.inside[l.from] && (g.inside[l.to] || l.undirected):
			found.Unserved += bounded(capacity(g.base[j], g.gain[j], g.plan[j]))
		case len(c.Lost) == 1 && g.onlyMovesNeed(j):
		case g.ways[j], g.flow.carried(j) != amount{}:
			return nil
		}
	}
	return &found
}

// onlyMovesNeed reports whether a link's flow comes from a node that needs even more. Without the link, both its ends
// are then in need, so it was no way to anything.
func (g *gauge) onlyMovesNeed(j int) bool {
	l, carried := g.links[j], g.flow.carried(j)
	if carried.negative() {
		l.from, l.to, carried = l.to, l.from, carried.negated()
	}
	return g.flow.need[l.from].above(carried) && (carried.positive() || !l.undirected || g.flow.need[l.to].positive())
}

// shortfallOf sorts the set.
func (t *trial) shortfallOf(set []int32) *Shortfall {
	slices.Sort(set)
	short := t.balance(set, t.plan)
	found := &Shortfall{Unserved: short.lacking(), Nodes: make([]string, len(set))}
	for i, v := range set {
		found.Nodes[i] = t.in.Nodes[v].ID
	}
	return found
}
