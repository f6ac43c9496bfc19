package verify

import (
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
	m := newModel(in)
	found, err := m.newState().measure(b, m.limits())
	return found.need, found.most, err
}

// A shortage's figures are each right to a few parts in 1e16 of its size.
type shortage struct{ need, most, size float64 }

// checkInfeasible takes no outage as a proof, since one that no plan could serve is left out.
func (m *model) checkInfeasible(b *network.Bottleneck) error {
	if b != nil {
		if c, _ := m.finder(b.Scenario); len(c.Lost) > 0 {
			return fmt.Errorf("the case %q is an outage: if no plan can serve it, it is left out", b.Scenario)
		}
	}
	return m.newState().checkBottleneck(b, m.limits())
}

func (s *state) checkBottleneck(b *network.Bottleneck, limits []float64) error {
	found, err := s.measure(b, limits)
	if err == nil && found.need-found.most <= (leastShortage+leeway)*found.size {
		return fmt.Errorf("the bottleneck is none, or only rounding: it needs %g, and investment can provide %g", found.need, found.most)
	}
	return err
}

func (s *state) measure(b *network.Bottleneck, limits []float64) (shortage, error) {
	m := s.model
	if b == nil {
		return shortage{}, errors.New("infeasibility is claimed without a bottleneck")
	}
	c, err := m.findCase(b.Scenario)
	if err != nil {
		return shortage{}, err
	}
	s.enterCase(c)
	if b.Arc != "" || b.Supply != "" {
		j, known := m.arcByID[b.Arc]
		if b.Arc == "" {
			j, known = m.supplyByID[b.Supply]
		}
		if !known {
			return shortage{}, fmt.Errorf("the bottleneck names the unknown arc or supply %q", b.Arc+b.Supply)
		}
		return shortage{most: capacity(s.base[j], s.gain[j], m.links[j].Limit), size: math.Abs(s.base[j])}, nil
	}
	var set []int32
	for _, id := range b.Nodes {
		v, known := m.nodeByID[id]
		if !known {
			return shortage{}, fmt.Errorf("the bottleneck names the unknown node %q", id)
		}
		set = append(set, int32(v))
	}
	need, most := s.balance(set, limits)
	return shortage{need, most, need}, nil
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

// balance returns the demand of a set of nodes, in which some may repeat, and the capacity into it.
func (s *state) balance(set []int32, plan []float64) (need, most float64) {
	inside := make(map[int32]bool, len(set))
	for _, v := range set {
		inside[v] = true
	}
	var demand, entering exactSum
	unlimited := false
	for v := range inside {
		demand.add(s.demand[v])
		for e := s.first[v]; e < s.first[v+1]; e++ {
			if !s.feeds(e) || inside[s.sides[e].other] {
				continue
			}
			j := s.linkOf[e]
			size := capacity(s.base[j], s.gain[j], plan[j])
			unlimited = unlimited || size > boundless
			entering.add(max(0, min(size, boundless)))
		}
	}
	if unlimited {
		return demand.rounded(), math.Inf(1)
	}
	return demand.rounded(), entering.rounded()
}
