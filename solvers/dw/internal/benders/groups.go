package benders

import (
	"cmp"
	"slices"
)

// groups are scenarios that share a variable and a cut. The cuts miss most where demand is shed, which is at its peaks. So the groups
// there are small, and most rounds price only the groups whose cuts were lately furthest off.
type groups struct {
	members [][]int
	of      []int     // by scenario
	missed  []float64 // by group: what its cuts fell short by, with earlier rounds counting less
}

// newGroups takes the scenarios by falling demand. Unless they are more than twice the most groups, each is alone.
func newGroups(order []int, most int) *groups {
	g := &groups{of: make([]int, len(order))}
	for start := 0; start < len(order); {
		end := start + 1
		if next := len(g.members) + 1; len(order) > 2*most {
			end = max(end, min(len(order), len(order)*next*next/(most*most)))
		}
		for _, k := range order[start:end] {
			g.of[k] = len(g.members)
		}
		g.members = append(g.members, order[start:end])
		start = end
	}
	g.missed = make([]float64, len(g.members))
	return g
}

func (g *groups) shared() bool { return len(g.members) < len(g.of) }

func (g *groups) noteMiss(scenario int, amount float64) {
	missed := &g.missed[g.of[scenario]]
	*missed = *missed/2 + max(0, amount)
}

// worst returns the groups that missed most for their size, up to a share of all scenarios.
func (g *groups) worst(share float64) (chosen [][]int) {
	rate := func(members []int) float64 { return g.missed[g.of[members[0]]] / float64(len(members)) }
	room := int(share * float64(len(g.of)))
	for _, members := range slices.SortedStableFunc(slices.Values(g.members), func(a, b []int) int { return cmp.Compare(rate(b), rate(a)) }) {
		if room <= 0 {
			break
		}
		chosen = append(chosen, members)
		room -= len(members)
	}
	return chosen
}
