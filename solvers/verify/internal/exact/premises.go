package exact

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"netsynth/network"
)

// A variable is how far a link's is above its floor, or else the running cost of a case.
type variable struct {
	cost, floor, most number
	size              number // the investment that one counts for in a cut with prices
	whole             bool
	part              *int32 // that is stated to pay for it
}

func (c *checker) confirmPremises(premises *network.Premises) error {
	flow, err := c.hangingFlows(premises.Leaves)
	if err != nil {
		return err
	}
	enough, err := c.enough(flow)
	for _, l := range c.links {
		c.variables = append(c.variables, variable{mul(l.cost, l.unit), zero, l.count(), l.unit, l.whole, nil})
	}
	for _, b := range premises.Bounds {
		err = cmp.Or(err, c.confirmFloor(b))
	}
	for _, b := range premises.Bounds {
		err = cmp.Or(err, c.confirmMost(b, enough))
	}
	for j := range c.variables {
		if v := &c.variables[j]; v.most != nil {
			v.most = sub(v.most, v.floor)
		}
	}
	for _, id := range premises.Gates {
		err = cmp.Or(err, c.confirmGate(id))
	}
	return err
}

func (c *checker) confirmFloor(b network.Bound) error {
	j, err := c.findLink(b.Link)
	if err != nil || b.Floor == 0 {
		return err
	}
	s, err := c.rely(b.Case)
	if err != nil {
		return err
	}
	if !finite(b.Floor) || b.Floor < 0 || less(c.floorIn(s, j), decimal(b.Floor)) || (c.links[j].whole && !decimal(b.Floor).IsInt()) {
		return fmt.Errorf("the case %q forces no floor of %g on %q", b.Case, b.Floor, b.Arc+b.Supply)
	}
	c.variables[j].floor = decimal(b.Floor)
	return nil
}

func (c *checker) confirmMost(b network.Bound, enough []number) error {
	j, err := c.findLink(b.Link)
	if err != nil || !finite(*cmp.Or(b.Most, new(0.0)), *cmp.Or(b.Size, new(0.0))) {
		return errors.Join(err, errors.New("a bound has no link, or no number"))
	}
	v, l := &c.variables[j], &c.links[j]
	v.part = b.Part
	if b.Most != nil {
		v.most = decimal(*b.Most)
		if less(v.most, v.floor) || (v.whole && !v.most.IsInt()) || (less(v.most, l.count()) && less(mul(v.most, l.unit), enough[j])) {
			return fmt.Errorf("a plan may need more than %g of %q", *b.Most, b.Arc+b.Supply)
		}
	}
	if b.Size != nil {
		if !v.whole || less(decimal(*b.Size), enough[j]) {
			return fmt.Errorf("a module of %q may be worth more than %g", b.Arc+b.Supply, *b.Size)
		}
		v.size = least(v.size, decimal(*b.Size))
	}
	return nil
}

func (c *checker) confirmGate(id string) error {
	nodes, err := c.findNodes(id)
	if err != nil {
		return err
	}
	inlets := slices.DeleteFunc(slices.Clone(c.ways), func(w way) bool { return w.to != nodes[0] })
	if len(inlets) != 1 || !c.variables[inlets[0].link].whole || c.variables[inlets[0].link].floor.Sign() > 0 {
		return fmt.Errorf("the node %q is no gate", id)
	}
	c.gates[nodes[0]] = inlets[0].link
	return nil
}

// hangingFlows returns the most flow on each link by which a tree hangs, and nil for the others.
func (p *problem) hangingFlows(leaves [][2]string) ([]number, error) {
	spare, use, err := p.extremes()
	flow, gone := make([]number, len(p.links)), make([]bool, p.source+1)
	for _, pair := range leaves {
		nodes, unknown := p.findNodes(pair[:]...)
		if err := cmp.Or(err, unknown, p.ctx.Err()); err != nil {
			return nil, err
		}
		leaf, stem := nodes[0], nodes[1]
		hangs := leaf != stem && !gone[leaf] && !gone[stem]
		gone[leaf] = true
		for j, l := range p.links {
			switch other := l.from + l.to - leaf; {
			case l.from != leaf && l.to != leaf:
			case other == stem:
				flow[j] = most(spare[leaf], use[leaf])
			case other != p.source && !gone[other]:
				hangs = false
			}
		}
		if !hangs {
			return nil, fmt.Errorf("the node %q does not hang on %q alone", pair[0], pair[1])
		}
		use[stem] = add(use[stem], use[leaf])
		if spare[leaf] == nil || spare[stem] == nil {
			spare[stem] = nil
		} else {
			spare[stem] = add(spare[stem], most(zero, spare[leaf]))
		}
	}
	return flow, err
}

// extremes returns by node the most that it can spare in any case, and the most that it consumes.
func (p *problem) extremes() (spare, use []number, err error) {
	spare, use = zeros(p.source), zeros(p.source)
	leastDemand := make([]number, p.source)
	err = p.eachCase(0, func(c network.Case) error {
		s := p.standingIn(c)
		for v, demand := range s.demand {
			leastDemand[v], use[v] = least(leastDemand[v], demand), most(use[v], demand)
		}
		for j, l := range p.links {
			if l.from == p.source && p.takesInvestment(s, j) {
				spare[l.to] = nil
			} else if l.from == p.source {
				spare[l.to] = most(spare[l.to], s.base[j])
			}
		}
		return nil
	})
	for v := range spare {
		if spare[v] != nil && p.unserved[v] == nil && err == nil {
			spare[v] = sub(spare[v], leastDemand[v])
		}
	}
	return spare, use, err
}

func (p *problem) takesInvestment(s *standing, j int) bool {
	return s.gain[j].Sign() > 0 && less(zero, p.links[j].count())
}
