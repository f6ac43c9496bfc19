package problem

import (
	"slices"

	"netsynth/internal/limits"
	"netsynth/network"
	"netsynth/solvers/internal/supersets"
)

// RealLeftOut puts the cases that are left out in the instance's ids, or returns nil for none. It lists them
// one by one only while that is short.
func (p *Problem) RealLeftOut() *network.LeftOut {
	l := &p.leftOut
	if len(l.reasons) == 0 {
		return nil
	}
	counter := supersets.NewCounter(p.instance)
	for _, r := range l.reasons {
		c := r.Event.Public()
		for c.Scenario = range r.Scenarios.each {
			counter.Add(c)
		}
	}
	named := &network.LeftOut{Count: counter.Count(), Cases: []network.Bottleneck{}}
	if p.listIsLong() {
		named.Compact = p.compactLeftOut()
		return named
	}
	var proofs []Bottleneck
	for _, r := range l.reasons {
		b := Bottleneck{Case: r.Event, Arc: r.Arc}
		for place := range r.Places.each {
			b.Nodes = append(b.Nodes, l.order[place])
		}
		for b.Scenario = range r.Scenarios.each {
			proofs = append(proofs, b)
		}
	}
	slices.SortFunc(proofs, func(a, b Bottleneck) int { return a.Compare(b.Case) })
	for i := range proofs {
		named.Cases = append(named.Cases, *p.bottleneck(&proofs[i]))
	}
	return named
}

// listIsLong adds up the text of a solution's list of cases, until that is over the limit.
func (p *Problem) listIsLong() bool {
	const aroundCase, aroundNode = 54, 9 // bytes of keys, punctuation and indentation
	bytes := 0
	for _, r := range p.leftOut.reasons {
		nodes, c := 0, r.Event
		for place := range r.Places.each {
			nodes += aroundNode + len(p.NodeID(p.leftOut.order[place]))
		}
		for c.Scenario = range r.Scenarios.each {
			bytes += aroundCase + len(p.CaseID(c)) + nodes
			if bytes > limits.ListedLeftOutBytes {
				return true
			}
		}
	}
	return false
}

// compactLeftOut lists only the nodes that some reason has.
func (p *Problem) compactLeftOut() *network.Reasons {
	l, compact := &p.leftOut, &network.Reasons{}
	opened := make([]int, len(l.order)+1) // by place: the ranges that start there, less those that end
	for _, r := range l.reasons {
		for _, span := range r.Places {
			opened[span[0]]++
			opened[span[1]]--
		}
	}
	listed, open := make([]int, len(l.order)+1), 0 // by place: how many nodes before it are
	for place, v := range l.order {
		open += opened[place]
		if open > 0 {
			compact.Nodes = append(compact.Nodes, p.NodeID(v))
		}
		listed[place+1] = len(compact.Nodes)
	}
	for k := range p.scenarios {
		compact.Scenarios = append(compact.Scenarios, p.CaseID(Case{Scenario: k}))
	}
	compact.List = make([]network.Reason, len(l.reasons))
	for i, r := range l.reasons {
		named := &compact.List[i]
		named.Scenarios = network.Ranges(r.Scenarios)
		for _, span := range r.Places {
			named.Nodes = append(named.Nodes, [2]int{listed[span[0]], listed[span[1]]})
		}
		if r.Event.Contingency > 0 {
			named.Contingency = p.instance.Contingencies[r.Event.Contingency-1].ID
		}
		for i := range r.Event.LostCount() {
			named.Lost = append(named.Lost, p.instance.Arcs[r.Event.Lost(i)].ID)
		}
		if len(r.Places) == 0 {
			b := p.bottleneck(&Bottleneck{Arc: r.Arc})
			named.Arc, named.Supply = b.Arc, b.Supply
		}
	}
	return compact
}
