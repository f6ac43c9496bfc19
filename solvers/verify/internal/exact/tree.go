package exact

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"netsynth/network"
)

// certifiedBound speaks of the whole plans that cost no more than a known one.
func (p *problem) certifiedBound(certificate *network.Certificate, known number) (number, error) {
	c := &checker{problem: p, runningOf: map[string]int{}, gates: map[int]int{}}
	if err := c.confirmPremises(certificate.Premises); err != nil {
		return nil, fmt.Errorf("in the certificate, %w", err)
	}
	for _, name := range certificate.Links {
		j, err := p.findLink(name)
		if err != nil || !p.links[j].whole {
			return nil, fmt.Errorf("the link %q is unknown, or has no module", name.Arc+name.Supply)
		}
		c.named = append(c.named, j)
	}
	for i := range certificate.Cuts {
		if err := c.addCut(&certificate.Cuts[i]); err != nil {
			return nil, fmt.Errorf("cut %d of the certificate: %w", i, err)
		}
	}
	bound, taken := zero, map[int]bool{}
	for _, v := range c.variables {
		bound = add(bound, mul(v.cost, v.floor))
	}
	for i, nodes := range certificate.Parts {
		t := &tree{checker: c, place: int32(i), nodes: nodes, known: known, own: map[int]bool{}}
		lowest, err := t.subtree(box{}, zero)
		if err == nil && len(t.nodes) > 0 {
			err = errors.New("nodes follow the end of its tree")
		}
		wholeCosts := true
		for v := range t.own {
			if t.isForeign(v) {
				continue
			}
			if taken[v] {
				err = errors.New("it shares a variable with an earlier part")
			}
			taken[v], wholeCosts = true, wholeCosts && c.variables[v].whole && c.links[v].cost.IsInt() && c.links[v].unit.IsInt()
		}
		if err != nil {
			return nil, fmt.Errorf("part %d of the certificate: %w", i, err)
		}
		if wholeCosts && lowest != nil {
			lowest = ceil(lowest)
		}
		bound = add(bound, least(known, lowest))
	}
	return bound, nil
}

// A tree is one part. A bound of nil is infinite: it is that of no plan at all.
type tree struct {
	*checker
	place int32
	nodes []network.SearchNode // that are yet to come
	known number
	own   map[int]bool // the variables that it speaks of
}

func (t *tree) isForeign(v int) bool {
	return t.variables[v].part != nil && *t.variables[v].part != t.place
}

// A box holds the least and the greatest value of the variables that the search has restricted.
type box map[int][2]number

func (t *tree) rangeOf(b box, v int) (low, high number) {
	if r, restricted := b[v]; restricted {
		return r[0], r[1]
	}
	high = least(t.variables[v].most, affordable(t.known, t.variables[v].cost))
	if t.variables[v].whole && high != nil {
		high = floor(high)
	}
	return zero, high
}

func (t *tree) within(b box, v int, from, to number) box {
	low, high := t.rangeOf(b, v)
	b = maps.Clone(b)
	b[v], t.own[v] = [2]number{most(low, from), least(high, to)}, true
	return b
}

// subtree takes the next node with all below it, and returns their bound.
func (t *tree) subtree(b box, parent number) (number, error) {
	if len(t.nodes) == 0 || t.ctx.Err() != nil {
		return nil, errors.Join(t.ctx.Err(), errors.New("its tree is cut short"))
	}
	n, sum := t.nodes[0], newRow()
	t.nodes = t.nodes[1:]
	err := t.eachWeighted(n.Weights, sum.add)
	if err != nil || slices.ContainsFunc(n.Weights.Values, func(w float64) bool { return w < 0 }) {
		return nil, errors.Join(err, errors.New("a node's weights are out of range"))
	}
	bound := most(parent, t.lagrangian(sum, b))
	var lowest number
	for _, narrow := range n.Narrow {
		v, from, fromErr := t.counted(narrow[0], narrow[1])
		_, to, err := t.counted(narrow[0], narrow[2])
		if err := errors.Join(fromErr, err); err != nil {
			return nil, err
		}
		for _, ruledOut := range []box{t.within(b, v, zero, sub(from, one)), t.within(b, v, add(to, one), nil)} {
			lowest = least(lowest, most(bound, t.lagrangian(sum, ruledOut)))
		}
		b = t.within(b, v, from, to)
	}
	if n.Branch == nil {
		return least(lowest, bound), nil
	}
	v, count, err := t.counted(n.Branch[0], n.Branch[1])
	if err != nil {
		return nil, err
	}
	for _, child := range []box{t.within(b, v, zero, count), t.within(b, v, add(count, one), nil)} {
		below, err := t.subtree(child, bound)
		if err != nil {
			return nil, err
		}
		lowest = least(lowest, below)
	}
	return lowest, nil
}

// counted turns a count of modules into the value of its variable.
func (t *tree) counted(link, count int64) (int, number, error) {
	v, err := t.link(link)
	if err != nil || count < 0 || t.isForeign(v) {
		return 0, nil, errors.Join(err, fmt.Errorf("it speaks of %d modules of link %d", count, link))
	}
	return v, sub(new(big.Rat).SetInt64(count), t.variables[v].floor), nil
}

// lagrangian is the least, within a box, of the cost plus the sum's need less its left side.
func (t *tree) lagrangian(sum *row, b box) number {
	spoken, bound, unbounded := map[int]bool{}, sum.need, false
	for v, r := range b {
		if less(r[1], r[0]) {
			return nil
		}
		spoken[v] = true
	}
	for v, coefficient := range sum.coefficients {
		if coefficient.Sign() > 0 {
			spoken[v] = true
		}
	}
	maps.Copy(t.own, spoken)
	for v := range spoken {
		low, high := t.rangeOf(b, v)
		net := neg(sum.of(v))
		if !t.isForeign(v) {
			net = add(net, t.variables[v].cost)
		}
		switch {
		case net.Sign() >= 0:
			bound = add(bound, mul(net, low))
		case high == nil:
			unbounded = true
		default:
			bound = add(bound, mul(net, high))
		}
	}
	if unbounded {
		return zero // which no cost is below
	}
	return bound
}
