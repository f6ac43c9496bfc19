package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"netsynth/network"
)

// Shortage returns what a bottleneck needs, and the most that any investment can provide.
// For an arc or a supply, the need is a capacity of zero.
func Shortage(in *network.Instance, b *network.Bottleneck) (need, most float64, err error) {
	if err := in.Validate(); err != nil {
		return 0, 0, err
	}
	_, found, err := newModel(in).measureAlone(b)
	return found.need, found.most, err
}

// A shortage's figures are each right to a few parts in 1e16 of its size.
type shortage struct {
	need, most, size float64
	stuck            bool // it is of one link, and not of a set
	limited          int  // a link into the set that more investment would widen, or −1
}

func (s shortage) lacking() float64 {
	if s.stuck {
		return 0
	}
	return s.need - s.most
}

func (s shortage) check() error {
	if s.need-s.most <= (leastShortage+leeway)*s.size {
		return fmt.Errorf("the bottleneck is none, or only rounding: it needs %g, and investment can provide %g", s.need, s.most)
	}
	return nil
}

// checkInfeasible takes as a proof no case that would be left out.
func (m *model) checkInfeasible(b *network.Bottleneck) error {
	c, found, err := m.measureAlone(b)
	switch {
	case len(c.Lost) > 0:
		return fmt.Errorf("the case %q is an outage: if no plan can serve it, it is left out", b.Scenario)
	case c.Contingency > 0 && m.in.LeaveOut:
		return fmt.Errorf("the case %q is a contingency: with --leave-out, if no plan can serve it, it is left out", b.Scenario)
	}
	return cmp.Or(err, found.check())
}

func (m *model) measureAlone(b *network.Bottleneck) (network.Case, shortage, error) {
	if b == nil {
		return network.Case{}, shortage{}, errors.New("infeasibility is claimed without a bottleneck")
	}
	c, err := m.findCase(b.Scenario)
	if err != nil {
		return c, shortage{}, err
	}
	found, err := m.newState().measure(c, b, m.limits())
	return c, found, err
}

func (s *state) measure(c network.Case, b *network.Bottleneck, limits []float64) (shortage, error) {
	s.enterCase(c)
	if (b.Arc != "" || b.Supply != "") && len(b.Nodes) > 0 {
		return shortage{}, errors.New("the bottleneck names both nodes and an arc or a supply")
	}
	if b.Arc != "" || b.Supply != "" {
		return s.measureLink(b.Arc, b.Supply)
	}
	var set []int32
	for _, id := range b.Nodes {
		v, known := s.nodeByID[id]
		if !known {
			return shortage{}, fmt.Errorf("the bottleneck names the unknown node %q", id)
		}
		set = append(set, int32(v))
	}
	return s.balance(set, limits), nil
}

func (s *state) measureLink(arc, supply string) (shortage, error) {
	j, known := s.arcByID[arc]
	if arc == "" {
		j, known = s.supplyByID[supply]
	}
	if !known || (arc != "" && supply != "") {
		return shortage{}, fmt.Errorf("the bottleneck names the unknown arc or supply %q", arc+supply)
	}
	found := shortage{most: capacity(s.base[j], s.gain[j], s.links[j].Limit), size: math.Abs(s.base[j]), stuck: true, limited: -1}
	if s.gain[j] > 0 {
		found.limited = j
	}
	return found, nil
}

// limits is the plan that invests all that is allowed.
func (m *model) limits() []float64 {
	plan := make([]float64, len(m.links))
	for j, l := range m.links {
		plan[j] = l.Limit
	}
	return plan
}

// boundless is a capacity above any that the numbers of an instance can give, and safe to add up.
const boundless = 1e200

func bounded(capacity float64) float64 { return max(0, min(capacity, boundless)) }

// balance sets the demand of some nodes, which may repeat, against the capacity into them.
func (s *state) balance(set []int32, plan []float64) shortage {
	if s.inside == nil {
		s.inside = make([]bool, s.source+1)
	}
	var distinct []int32
	for _, v := range set {
		if !s.inside[v] {
			s.inside[v] = true
			distinct = append(distinct, v)
		}
	}
	var demand, entering exactSum
	limited := -1
	for _, v := range distinct {
		demand.add(s.demand[v])
		for e := s.first[v]; e < s.first[v+1]; e++ {
			if !s.feeds(e) || s.inside[s.sides[e].other] {
				continue
			}
			j := int(s.linkOf[e])
			entering.add(bounded(capacity(s.base[j], s.gain[j], plan[j])))
			if s.gain[j] > 0 {
				limited = j
			}
		}
	}
	for _, v := range distinct {
		s.inside[v] = false
	}
	found := shortage{need: demand.rounded(), most: entering.rounded(), size: demand.rounded(), limited: limited}
	if found.most >= boundless {
		found.most = math.Inf(1)
	}
	return found
}
