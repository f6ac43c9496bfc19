package rational

import (
	"slices"

	"netsynth/network"
)

// A node is the plans within some ranges.
type node struct {
	least, most []number // by link
	bound       number
	weights     map[*row]number // that prove it
	impossible  *row            // or one that no plan here meets
	link        int             // that it branches on
	children    []*node
}

type search struct {
	master
	share     number // of each demand
	runningOf map[*scenario]int
	root      *node

	plan          []number // the best
	cost, running number
}

// closed is the gap at which a node ends: well within what a proof allows.
const closed = 2e-7

func (m *model) newSearch(margin float64) *search {
	s := &search{master: master{model: m}, share: minus(one, decimal(margin)), runningOf: map[*scenario]int{}, root: &node{bound: zero}}
	for j, l := range m.links {
		s.addVariable(l.price)
		s.rows = append(s.rows, &row{gains: map[int]number{j: minus(zero, one)}})
		least := l.floor
		if l.price.Sign() == 0 {
			least = l.most
		}
		s.root.least, s.root.most = append(s.root.least, least), append(s.root.most, l.most)
	}
	return s
}

// run takes the open node with the least bound, until that is near the best plan's cost.
func (s *search) run() error {
	for open := []*node{s.root}; len(open) > 0 && !s.isClosed(open[0]); open = open[1:] {
		n := open[0]
		if err := s.visit(n); err != nil {
			return err
		}
		for _, child := range n.children {
			at, _ := slices.BinarySearchFunc(open[1:], child, func(a, b *node) int { return a.bound.Cmp(b.bound) })
			open = slices.Insert(open, 1+at, child)
		}
	}
	return nil
}

func (s *search) isClosed(n *node) bool {
	if s.plan == nil {
		return false
	}
	scale := network.CostScale(nearest(s.cost), s.in.Constant)
	return nearest(minus(s.cost, n.bound)) <= closed*scale
}

func (s *search) visit(n *node) error {
	x, err := s.relax(n)
	if x == nil {
		return err
	}
	plan, dearest := slices.Clone(x[:len(s.links)]), zero
	for j, l := range s.links {
		if l.Module > 0 {
			plan[j] = ceil(x[j])
		}
		if waste := times(l.price, minus(plan[j], x[j])); below(dearest, waste) {
			n.link, dearest = j, waste
		}
	}
	if err := s.offer(plan); err != nil || dearest.Sign() == 0 || s.isClosed(n) {
		return err
	}
	fewer := &node{least: n.least, most: slices.Clone(n.most), bound: n.bound}
	more := &node{least: slices.Clone(n.least), most: n.most, bound: n.bound}
	fewer.most[n.link], more.least[n.link] = floor(x[n.link]), plan[n.link]
	n.children = []*node{fewer, more}
	return nil
}

// relax adds cuts until the node's LP has them all. It returns the solution, or nil if the node needs no more work.
func (s *search) relax(n *node) ([]number, error) {
	for j := range s.links {
		s.setRange(j, n.least[j], n.most[j])
	}
	for looked := 0; ; {
		for _, r := range s.rows[looked:] { // no gain is negative, so if no plan is left, one row shows it
			if r.origin != nil && !r.running && r.lacking(n.most).Sign() > 0 {
				n.impossible = r
				return nil, nil
			}
		}
		x, err := s.solve()
		if err != nil {
			return nil, err
		}
		n.bound, n.weights, looked = dot(s.costs, x), map[*row]number{}, len(s.rows)
		for i, place := range s.binding {
			if r := s.rows[place]; r.origin != nil && s.weights[i].Sign() > 0 {
				n.weights[r] = s.weights[i]
			}
		}
		if s.isClosed(n) {
			return nil, nil
		}
		if err := s.separate(x); err != nil || looked == len(s.rows) {
			return x, err
		}
	}
}

// separate adds a row for each case that a point leaves short, or else for each whose running cost it understates.
func (s *search) separate(x []number) error {
	before := len(s.rows)
	for _, c := range s.cases {
		set, err := s.shortSet(c, x, s.share)
		if err != nil {
			return err
		}
		if set != nil {
			s.rows = append(s.rows, s.rowOf(c, set, zero))
		}
	}
	if len(s.rows) > before {
		return nil
	}
	return s.eachRunningCost(x, func(c *scenario, cost number, prices []number) {
		v, known := s.runningOf[c]
		if known && !below(x[v], cost) {
			return
		}
		if !known {
			v = s.addVariable(c.weight)
		}
		r := s.rowOf(c, prices, one)
		r.gains[v], r.running, s.runningOf[c] = one, true, v
		s.rows = append(s.rows, r)
	})
}

// eachRunningCost visits the cases that cost something under a plan that serves.
func (s *search) eachRunningCost(x []number, visit func(c *scenario, cost number, prices []number)) error {
	for _, c := range s.cases {
		if c.weight.Sign() == 0 || !s.in.HasRunningCosts() {
			continue
		}
		cost, prices, err := s.dispatch(c, x, s.share)
		if err != nil {
			return err
		}
		if cost.Sign() > 0 {
			visit(c, cost, prices)
		}
	}
	return nil
}

// rowOf is what some prices say of every plan, where running costs have the weight 0 or 1.
func (s *search) rowOf(c *scenario, prices []number, weight number) *row {
	r := &row{gains: map[int]number{}, need: zero, origin: c, prices: prices}
	for v, demand := range c.demand {
		worth := prices[v]
		if s.unserved[v] != nil {
			worth = lesser(worth, times(weight, s.unserved[v]))
		}
		r.need = plus(r.need, times(worth, times(demand, s.share)))
	}
	for j, l := range s.links {
		rise := minus(prices[l.To], prices[l.From])
		if l.Undirected {
			rise.Abs(rise)
		}
		if rise = minus(rise, times(weight, c.flowCost[j])); rise.Sign() > 0 {
			r.need, r.gains[j] = minus(r.need, times(rise, c.base[j])), times(rise, c.gain[j])
		}
	}
	return r
}

func (s *search) offer(plan []number) error {
	running := zero
	err := s.eachRunningCost(plan, func(c *scenario, cost number, _ []number) { running = plus(running, times(c.weight, cost)) })
	if cost := plus(dot(s.costs, plan), running); err == nil && (s.plan == nil || below(cost, s.cost)) {
		s.plan, s.cost, s.running = plan, cost, running
	}
	return err
}
