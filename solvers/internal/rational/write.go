package rational

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"netsynth/network"
)

// With manyModules, one more is lost in the rounding of the cost.
const manyModules = 1e9

// write puts the best plan and its proof in a solution.
func (s *search) write(out *network.Solution) {
	out.Invest = network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	for j, l := range s.links {
		amounts, x := out.Invest.Arcs, times(s.plan[j], l.unit)
		if l.Supply {
			amounts = out.Invest.Supply
		}
		switch {
		case x.Sign() == 0:
		case l.Module == 0 && l.floor.Sign() > 0: // a negative base magnifies the rounding
			amounts[l.ID] = min(roundedUp(times(x, decimal(1+safeSide))), l.Limit)
		case l.floor.Sign() > 0 && below(decimal(manyModules), s.plan[j]):
			amounts[l.ID] = min(nearest(times(ceil(times(s.plan[j], decimal(1+2*safeSide))), l.unit)), l.Most())
		default:
			amounts[l.ID] = nearest(x)
		}
	}
	constant := decimal(s.in.Constant)
	out.Status, out.Cost, out.RunningCost = network.Optimal, nearest(plus(s.cost, constant)), nearest(s.running)
	out.LowerBound, out.Prices = nearest(plus(s.lowest(s.root), constant)), map[string]map[string]float64{}
	if s.in.HasModules() {
		out.Certificate = s.certificate()
		return
	}
	sums := map[*scenario][]number{}
	for r, weight := range s.root.weights {
		if sums[r.origin] == nil {
			sums[r.origin] = zeros(s.source + 1)
		}
		addTimes(sums[r.origin], r.prices, weight)
	}
	for c, prices := range sums {
		out.Prices[c.id] = s.named(prices)
	}
}

func (s *search) lowest(n *node) number {
	switch {
	case n.impossible != nil:
		return s.cost
	case n.children == nil:
		return lesser(n.bound, s.cost)
	}
	return lesser(s.lowest(n.children[0]), s.lowest(n.children[1]))
}

// named rounds prices so that none rises above another by more than it did. A little more would be charged for a link's whole capacity.
func (m *model) named(prices []number) map[string]float64 {
	nodes := make([]int, m.source)
	for v := range nodes {
		nodes[v] = v
	}
	slices.SortStableFunc(nodes, func(u, v int) int { return prices[u].Cmp(prices[v]) })
	named, last, written := map[string]float64{}, zero, 0.0
	for _, v := range nodes {
		if rise := minus(prices[v], last); rise.Sign() > 0 {
			start := lesser(decimal(written), new(big.Rat).SetFloat64(written))
			last, written = prices[v], max(written, roundedDown(plus(start, rise)))
		}
		if written > 0 {
			named[m.in.Nodes[v].ID] = written
		}
	}
	return named
}

func (s *search) certificate() *network.Certificate {
	c, place := &network.Certificate{Premises: &network.Premises{}}, make([]int64, len(s.links))
	for j, l := range s.links {
		b := network.Bound{Link: l.name(), Floor: roundedDown(l.floor), Case: l.forcedBy, Most: new(roundedUp(times(l.most, decimal(1+safeSide))))}
		if l.Module > 0 {
			place[j], c.Links = int64(len(c.Links)), append(c.Links, l.name())
			b.Most = new(math.Floor(*b.Most))
		} else {
			b.Floor *= 1 - safeSide
		}
		c.Premises.Bounds = append(c.Premises.Bounds, b)
	}
	var nodes []network.SearchNode
	written := map[*row]int32{}
	for stack := []*node{s.root}; len(stack) > 0; {
		n, weights := stack[len(stack)-1], map[*row]number{}
		stack = stack[:len(stack)-1]
		maps.Copy(weights, n.weights)
		if n.impossible != nil {
			weights = map[*row]number{n.impossible: over(plus(s.cost, s.cost), n.impossible.lacking(n.most))}
		}
		var out network.SearchNode
		for _, r := range s.rows {
			if weights[r] == nil {
				continue
			}
			if _, known := written[r]; !known {
				written[r], c.Cuts = int32(len(c.Cuts)), append(c.Cuts, s.cutOf(r))
			}
			out.Weights.Cuts, out.Weights.Values = append(out.Weights.Cuts, written[r]), append(out.Weights.Values, nearest(weights[r]))
		}
		if n.children != nil {
			out.Branch = &[2]int64{place[n.link], int64(nearest(n.children[0].most[n.link]))}
			stack = append(stack, n.children[1], n.children[0])
		}
		nodes = append(nodes, out)
	}
	c.Parts = [][]network.SearchNode{nodes}
	return c
}

func (s *search) cutOf(r *row) network.Cut {
	if r.running {
		return network.Cut{Case: r.origin.id, Prices: s.named(r.prices)}
	}
	return network.Cut{Case: r.origin.id, Nodes: s.idsOf(r.prices)}
}
