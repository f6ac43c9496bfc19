// Package supersets counts the cases that a list of unservable outages leaves out. The count is
// for information: no proof rests on it.
package supersets

import "netsynth/network"

// Count returns how many of the instance's cases lose at least the arcs of one of the given cases,
// in its scenario.
func Count(in *network.Instance, smallest []network.Case) int {
	byScenario := map[int][][]int{}
	for _, c := range smallest {
		byScenario[c.Scenario] = append(byScenario[c.Scenario], c.Lost)
	}
	all := (&network.Instance{Arcs: in.Arcs, Outages: in.Outages, Scenarios: network.Nominal()}).CaseCount() - 1
	count := 0
	for _, sets := range byScenario {
		count += int(all) - newCounter(len(in.Arcs), sets).free(0, in.Outages)
	}
	return count
}

// A counter chooses arcs in ascending order, and bans the last arc of each set that lacks only that.
type counter struct {
	sets    [][]int
	holding map[int][]int // by arc: the sets that have it, but not last
	lacking []int         // by set: how many of those arcs are not chosen
	bans    []int         // by arc
}

func newCounter(arcs int, sets [][]int) *counter {
	c := &counter{sets, map[int][]int{}, make([]int, len(sets)), make([]int, arcs)}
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
func (c *counter) free(first, more int) (ways int) {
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

func (c *counter) choose(j int) {
	for _, i := range c.holding[j] {
		c.lacking[i]--
		if c.lacking[i] == 0 {
			c.bans[c.sets[i][len(c.sets[i])-1]]++
		}
	}
}

func (c *counter) release(j int) {
	for _, i := range c.holding[j] {
		if c.lacking[i] == 0 {
			c.bans[c.sets[i][len(c.sets[i])-1]]--
		}
		c.lacking[i]++
	}
}
