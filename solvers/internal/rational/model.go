package rational

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"netsynth/internal/files/links"
	"netsynth/network"
	"netsynth/solvers/internal/supersets"
)

// A link's variable counts its modules if it has any, and otherwise its investment.
type link struct {
	links.Link
	unit, price number // the investment in one of its variable, and the cost of that
	floor, most number
	forcedBy    string // the case with the floor
}

// A scenario is any case, written out. Gains are for one of the variable.
type scenario struct {
	network.Case
	id                   string
	base, gain, flowCost []number // by link
	demand               []number // by node
	weight               number
}

type model struct {
	ctx      context.Context //nolint:containedctx // it lives for one solve
	work     int
	in       *network.Instance
	source   int
	links    []link
	unserved []number    // by node; nil if it has no price
	cases    []*scenario // that count
	demand   number      // of the largest scenario
}

func newModel(ctx context.Context, in *network.Instance) *model {
	m := &model{ctx: ctx, in: in, source: len(in.Nodes), unserved: make([]number, len(in.Nodes))}
	for _, l := range links.Of(in) {
		if l.Supply {
			l.From = m.source
		}
		unit := decimal(cmp.Or(l.Module, 1))
		m.links = append(m.links, link{Link: l, unit: unit, price: times(unit, decimal(l.Cost)), floor: zero, most: zero})
	}
	for v, node := range in.Nodes {
		if node.UnservedCost != nil {
			m.unserved[v] = decimal(*node.UnservedCost)
		}
	}
	m.demand = zero
	for k := range in.Scenarios {
		m.demand = greater(m.demand, dot(m.written(network.Case{Scenario: k}).demand, slices.Repeat([]number{one}, m.source)))
	}
	return m
}

// spend returns an error once the solve is to end.
func (m *model) spend(work int) error {
	m.work += work
	if m.work > mostWork {
		return errGaveUp
	}
	return m.ctx.Err()
}

// eachCase goes on to those that lose more arcs only if visit says so.
func (m *model) eachCase(visit func(c network.Case) (deeper bool)) {
	var from func(c network.Case, first int)
	from = func(c network.Case, first int) {
		deeper := visit(c) && c.Contingency == 0 && len(c.Lost) < m.in.Outages
		for j := first; deeper && j < len(m.in.Arcs); j++ {
			from(network.Case{Scenario: c.Scenario, Lost: append(slices.Clip(c.Lost), j)}, j+1)
		}
	}
	for k := range m.in.Scenarios {
		for i := range 1 + len(m.in.Contingencies) {
			from(network.Case{Scenario: k, Contingency: i}, 0)
		}
	}
}

func (m *model) written(c network.Case) *scenario {
	changes := m.in.CaseScenario(c)
	s := &scenario{Case: c, id: changes.ID, weight: decimal(m.in.CaseWeight(c))}
	for j, l := range m.links {
		values, costs, index := changes.Arcs, changes.ArcFlowCosts, j
		if l.Supply {
			values, costs, index = changes.Supply, changes.SupplyFlowCosts, l.To
		}
		if at := slices.IndexFunc(values, func(c network.Change) bool { return c.Index == index }); at >= 0 {
			l.Base, l.Gain = values[at].Base, values[at].Gain
		}
		if at := slices.IndexFunc(costs, func(c network.FlowCost) bool { return c.Index == index }); at >= 0 {
			l.FlowCost = costs[at].Value
		}
		s.base, s.gain, s.flowCost = append(s.base, decimal(l.Base)), append(s.gain, times(l.unit, decimal(l.Gain))), append(s.flowCost, decimal(l.FlowCost))
	}
	for v, node := range m.in.Nodes {
		if at := slices.IndexFunc(changes.Demand, func(d network.Demand) bool { return d.Node == v }); at >= 0 {
			node.Demand = changes.Demand[at].Value
		}
		s.demand = append(s.demand, decimal(node.Demand))
	}
	return s
}

// useful is the most of a link's variable that is allowed, and that a case can use.
func (m *model) useful(s *scenario, j int) number {
	if s.gain[j].Sign() == 0 {
		return zero
	}
	l := &m.links[j]
	base := minus(s.base[j], times(decimal(safeSide), new(big.Rat).Abs(s.base[j])))
	most := greater(zero, over(minus(times(m.demand, decimal(1+safeSide)), base), s.gain[j]))
	switch limited := !math.IsInf(l.Limit, 1); {
	case l.Module > 0 && limited:
		return lesser(ceil(most), floor(over(decimal(l.Limit), l.unit)))
	case l.Module > 0:
		return ceil(most)
	case limited:
		return lesser(most, decimal(l.Limit))
	}
	return most
}

// safeSide is a share that is well above a checker's allowance for reading a number.
const safeSide = 4e-15

// survey finds the cases that count and the range of each variable. It returns a solution with the cases left out, or with a bottleneck.
func (m *model) survey() (s *network.Solution, err error) {
	s = &network.Solution{Format: network.SolutionFormat, Constant: m.in.Constant}
	counter := supersets.NewCounter(m.in)
	var leftOut []network.Bottleneck
	m.eachCase(func(c network.Case) bool {
		if err != nil || s.Bottleneck != nil {
			return false
		}
		written := m.written(c)
		var b *network.Bottleneck
		b, err = m.bottleneck(written)
		for j := range m.links { // a checker counts a case that is left out too
			m.links[j].most = greater(m.links[j].most, m.useful(written, j))
		}
		switch {
		case b == nil:
			m.take(written)
		case len(c.Lost) > 0 || (c.Contingency > 0 && m.in.LeaveOut):
			leftOut = append(leftOut, *b)
			counter.Add(c)
		default:
			s.Status, s.Bottleneck, s.Constant = network.Infeasible, b, 0
		}
		return b == nil
	})
	for _, c := range m.cases { // what rounding leaves of a negative base at the floor asks for nothing
		for j, l := range m.links {
			c.base[j] = greater(c.base[j], minus(zero, times(c.gain[j], l.floor)))
		}
	}
	if leftOut != nil && s.Bottleneck == nil {
		s.LeftOut = &network.LeftOut{Count: counter.Count(), Cases: leftOut}
	}
	return s, err
}

// bottleneck is nil if some plan serves the case.
func (m *model) bottleneck(s *scenario) (*network.Bottleneck, error) {
	x := make([]number, len(m.links))
	for j, l := range m.links {
		x[j] = m.useful(s, j)
		if s.base[j].Sign() < 0 && below(s.capacity(j, x[j]), times(decimal(rounding), s.base[j])) {
			name := l.name()
			return &network.Bottleneck{Scenario: s.id, Arc: name.Arc, Supply: name.Supply}, nil
		}
	}
	set, err := m.shortSet(s, x, decimal(1-rounding))
	if set == nil {
		return nil, err
	}
	return &network.Bottleneck{Scenario: s.id, Nodes: m.idsOf(set)}, err
}

func (m *model) take(s *scenario) {
	m.cases = append(m.cases, s)
	for j := range m.links {
		l := &m.links[j]
		if s.base[j].Sign() >= 0 || s.gain[j].Sign() == 0 {
			continue
		}
		forced := over(minus(zero, s.base[j]), s.gain[j])
		if l.Module > 0 {
			forced = ceil(times(forced, decimal(1-safeSide)))
		}
		if forced = lesser(forced, m.useful(s, j)); below(l.floor, forced) {
			l.floor, l.forcedBy = forced, s.id
		}
	}
}

func (s *scenario) capacity(j int, x number) number { return plus(s.base[j], times(s.gain[j], x)) }

func (l *link) name() network.Link {
	if l.Supply {
		return network.Link{Supply: l.ID}
	}
	return network.Link{Arc: l.ID}
}

// idsOf names the nodes that have a price.
func (m *model) idsOf(price []number) (ids []string) {
	for v, node := range m.in.Nodes {
		if price[v].Sign() > 0 {
			ids = append(ids, node.ID)
		}
	}
	return ids
}
