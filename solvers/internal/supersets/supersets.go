// Package supersets counts the cases that a list of unservable ones leaves out. The count is
// for information: no proof rests on it.
package supersets

import (
	"slices"

	"netsynth/network"
)

// A Counter takes cases that are left out, in any order.
type Counter struct {
	in            *network.Instance
	byScenario    map[int][][]int
	contingencies map[[2]int]bool
	groups        int
	groupOf       []int // by arc
}

// NewCounter returns a counter with no case.
func NewCounter(in *network.Instance) *Counter {
	groups := in.RiskGroups()
	c := &Counter{in, map[int][][]int{}, map[[2]int]bool{}, len(groups), make([]int, len(in.Arcs))}
	for i, group := range groups {
		for _, j := range group.Arcs {
			c.groupOf[j] = i
		}
	}
	return c
}

// Add takes a case, and may keep its slice.
func (c *Counter) Add(leftOut network.Case) {
	if leftOut.Contingency > 0 {
		c.contingencies[[2]int{leftOut.Scenario, leftOut.Contingency}] = true
		return
	}
	groups := leftOut.Lost
	if c.groups < len(c.groupOf) {
		groups = nil
		for _, j := range leftOut.Lost {
			groups = append(groups, c.groupOf[j])
		}
		slices.Sort(groups)
		groups = slices.Compact(groups)
	}
	c.byScenario[leftOut.Scenario] = append(c.byScenario[leftOut.Scenario], groups)
}

// Count returns how many of the instance's cases were added, or lose at least the arcs of one that was, in its scenario.
func (c *Counter) Count() int {
	all := (&network.Instance{Arcs: c.in.Arcs, Outages: c.in.Outages, Scenarios: network.Nominal()}).CaseCount() - 1
	count := len(c.contingencies)
	for _, sets := range c.byScenario {
		count += int(all) - newChooser(c.groups, sets).free(0, c.in.Outages)
	}
	return count
}

// A chooser picks arcs in ascending order, and bans the last arc of each set that lacks only that.
type chooser struct {
	sets    [][]int
	holding map[int][]int // by arc: the sets that have it, but not last
	lacking []int         // by set: how many of those arcs are not chosen
	bans    []int         // by arc
}

func newChooser(arcs int, sets [][]int) *chooser {
	c := &chooser{sets, map[int][]int{}, make([]int, len(sets)), make([]int, arcs)}
	for i, set := range sets {
		c.lacking[i] = len(set) - 1
		if len(set) == 1 {
			c.bans[set[0]]++
		}
		for _, j := range set[:len(set)-1] {
			c.holding[j] = append(c.holding[j], i)
		}
	}
	return c
}

// free counts the ways to choose from 1 to some more arcs, from the first on, that complete no set.
func (c *chooser) free(first, more int) (ways int) {
	for j := first; j < len(c.bans); j++ {
		if c.bans[j] > 0 {
			continue
		}
		ways++
		if more > 1 {
			c.choose(j)
			ways += c.free(j+1, more-1)
			c.release(j)
		}
	}
	return ways
}

func (c *chooser) choose(j int) {
	for _, i := range c.holding[j] {
		c.lacking[i]--
		if c.lacking[i] == 0 {
			c.bans[c.sets[i][len(c.sets[i])-1]]++
		}
	}
}

func (c *chooser) release(j int) {
	for _, i := range c.holding[j] {
		if c.lacking[i] == 0 {
			c.bans[c.sets[i][len(c.sets[i])-1]]--
		}
		c.lacking[i]++
	}
}
