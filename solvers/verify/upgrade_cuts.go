package verify

import (
	"cmp"
	"context"
	"slices"

	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

// In the first form, a set's need was lowered by a share of its demand: the first if all its variables were whole, and otherwise the
// second. Every component outside the set of at most so many nodes was listed with it, unless its supply could be invested in.
const (
	firstForgivenWhole   = 1e-9
	firstForgivenMixed   = 1e-13
	firstMostInComponent = 64
	firstComponentShare  = 1.0 / 1024
)

// A firstSet is the set of one cut, in its case.
type firstSet struct {
	*trusted.State
	total      float64
	bounds     []network.Bound
	mark       []int // by node: the number of the set, or of the search for a component, that last had it
	set        int
	marks      int
	components []network.Component
}

func (m *model) upgradedCuts(ctx context.Context, old []network.Cut, bounds []network.Bound) ([]network.Cut, error) {
	cuts, s := slices.Clone(old), &firstSet{State: m.NewState(), bounds: bounds, mark: make([]int, m.Source+1)}
	for i := range cuts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c, caseErr := m.FindCase(cuts[i].Case)
		nodes, err := m.nodesOf(&network.Bottleneck{Nodes: cuts[i].Nodes})
		if cmp.Or(caseErr, err) == nil && len(cuts[i].Prices) == 0 { // the check will say what is wrong with any other
			s.Enter(c)
			s.total = m.Scenarios[c.Scenario].Total
			cuts[i].Need, cuts[i].Components = new(s.need(nodes)), s.components
		}
	}
	return cuts, nil
}

// need also finds the components.
func (s *firstSet) need(nodes []int32) float64 {
	s.marks++
	s.set, s.components = s.marks, nil
	for _, v := range nodes {
		s.mark[v] = s.set
	}
	var need trusted.Sum
	demand, forgiven := 0.0, firstForgivenWhole
	for _, v := range nodes {
		if s.IsFirm(v) {
			need.Add(s.Demand[v])
			demand += s.Demand[v]
		}
		for e := s.First[v]; e < s.First[v+1]; e++ {
			j, from := s.LinkOf[e], s.Sides[e].Other
			if !s.Feeds(e) || s.mark[from] == s.set {
				continue
			}
			need.Add(-min(s.Base[j], s.total))
			switch l := &s.Links[j]; {
			case !s.takesInvestment(j):
			case l.Module == 0:
				forgiven = firstForgivenMixed
			case from != s.Source && s.mark[from] < s.set:
				s.lookForComponent(from)
			}
			need.Add(-s.Gain[j] * cmp.Or(s.Links[j].Module, 1) * s.bounds[j].Floor)
		}
	}
	return need.Rounded() - forgiven*demand
}

func (s *firstSet) takesInvestment(j int32) bool { return s.Gain[j] > 0 && s.Links[j].Most() > 0 }

func (s *firstSet) lookForComponent(start int32) {
	s.marks++
	s.mark[start] = s.marks
	reached := []int32{start}
	for next := 0; next < len(reached); next++ {
		for e := s.First[reached[next]]; e < s.First[reached[next]+1]; e++ {
			switch j, other := s.LinkOf[e], s.Sides[e].Other; {
			case s.Base[j] <= 0 && s.Gain[j] == 0:
			case other == s.Source && s.takesInvestment(j):
				return
			case other == s.Source || s.mark[other] == s.set || s.mark[other] == s.marks:
			case s.mark[other] > s.set || len(reached) == firstMostInComponent: // the first is in a search that gave up
				return
			default:
				s.mark[other], reached = s.marks, append(reached, other)
			}
		}
	}
	component := network.Component{Share: firstComponentShare}
	for _, v := range reached {
		component.Nodes = append(component.Nodes, s.In.Nodes[v].ID)
	}
	s.components = append(s.components, component)
}
