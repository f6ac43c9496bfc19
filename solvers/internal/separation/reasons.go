package separation

import (
	"slices"

	"netsynth/solvers/internal/problem"
)

// A reasonList collects the cases that one worker leaves out, in ascending scenarios. It keeps a bottleneck once for
// all the scenarios that have it, so its size goes with the events and not with the cases.
type reasonList struct {
	tree    *searchTree
	list    []problem.Reason
	byEvent map[problem.Case][]int32 // places in list
	inside  []bool                   // by place; false between calls
}

// recentReasons is how many of an event's are compared with a new one.
const recentReasons = 8

func (l *reasonList) add(c problem.Case, places problem.Spans, arc int) {
	k := c.Scenario
	c.Scenario = 0
	earlier := l.byEvent[c]
	for _, i := range earlier[max(0, len(earlier)-recentReasons):] {
		if r := &l.list[i]; r.Arc == arc && slices.Equal(r.Places, places) && r.Scenarios[len(r.Scenarios)-1][1] <= k {
			r.Scenarios = r.Scenarios.With(k, k+1)
			return
		}
	}
	if l.byEvent == nil {
		l.byEvent = map[problem.Case][]int32{}
	}
	if l.tree == nil || l.tree.p.Scenarios() > 1 {
		l.byEvent[c] = append(earlier, int32(len(l.list)))
	}
	l.list = append(l.list, problem.Reason{Event: c, Scenarios: problem.Spans{{k, k + 1}}, Places: slices.Clone(places), Arc: arc})
}

func (l *reasonList) addSet(c problem.Case, set []int32) { l.add(c, l.placesOf(set), 0) }

// placesOf takes time linear in the set, but for sorting the ends of its ranges.
func (l *reasonList) placesOf(set []int32) (places problem.Spans) {
	if l.inside == nil {
		l.inside = make([]bool, len(l.tree.order)+1)
	}
	for _, v := range set {
		l.inside[l.tree.place[v]] = true
	}
	for _, v := range set {
		if at := int(l.tree.place[v]); at == 0 || !l.inside[at-1] {
			places = append(places, [2]int{at, at})
		}
	}
	for i := range places {
		for end := &places[i][1]; l.inside[*end]; *end++ {
			l.inside[*end] = false
		}
	}
	slices.SortFunc(places, func(a, b [2]int) int { return a[0] - b[0] })
	return places
}
