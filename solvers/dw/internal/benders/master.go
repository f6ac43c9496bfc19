package benders

import (
	"context"
	"math"
	"slices"

	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/master"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/internal/separation"
)

// A cutMaster's variables are the investments, then the groups' running costs, and then the events'. Those are weighted, so each costs 1.
//
// No outage costs less than its scenario does with flow free and nothing lost. That cost has one variable for all of them,
// and an outage's own is what it adds. So a shortage that has nothing to do with outages takes one cut, and not one for each.
type cutMaster struct {
	parameters
	p        *problem.Problem
	terms    problem.Terms
	lp       *master.LP
	groups   *groups
	x        []float64 // by variable
	bound    float64
	shedding float64 // the price from which a node is in a pocket

	cuts     []*cut                 // by the LP's id; nil where there is none
	variable map[problem.Case]int32 // of an event, or of a scenario's outages together
	shared   map[int32]float64      // by variable of the latter kind: the weight of those outages
	events   map[int][]problem.Case // by scenario: those with a variable
	drafts   []*drafts              // by worker
	added    int
}

// A cut bounds the running cost of a group, of an event, or of all a scenario's outages, or else it says what a set needs.
type cut struct {
	master.Row
	kind  kind
	parts []part
	idle  int
}

type kind int

const (
	ofGroup kind = iota
	ofEvent
	ofOutages
	ofSet
)

// A part is one case's prices, before its weight.
type part struct {
	problem.Case
	prices packed
	weight float64
}

func newMaster(p *problem.Problem, pricer *dispatch.Pricer, tuning parameters) *cutMaster {
	m := &cutMaster{
		parameters: tuning, p: p, terms: p.TermsWithFreeCapacity(), groups: newGroups(pricer.Order(), tuning.mostGroups), shedding: sheddingPrice(p),
		variable: map[problem.Case]int32{}, shared: map[int32]float64{}, events: map[int][]problem.Case{},
	}
	m.x, m.bound = append(slices.Clone(m.terms.Floor), make([]float64, len(m.groups.members))...), p.PlanCost(m.terms.Floor)
	m.lp = master.New(m.describe, p.LeastCostScale())
	for range pricer.Workers() {
		m.drafts = append(m.drafts, &drafts{sum: make([]float64, p.Arcs()), price: make([]float64, p.Nodes())})
	}
	return m
}

func (m *cutMaster) describe(v int32) master.Variable {
	if j := int(v); j < m.p.Arcs() {
		return master.Variable{Cost: m.terms.Cost[j], Lower: m.terms.Floor[j], Upper: m.p.Useful(j), Unit: 1}
	}
	return master.Variable{Cost: 1, Upper: math.Inf(1), Unit: 1}
}

func (m *cutMaster) plan() []float64 { return slices.Clone(m.x[:m.p.Arcs()]) }

// drafts are one worker's cuts of this round, still without their running costs' variables.
type drafts struct {
	cuts    []*cut
	running float64
	sum     []float64 // by arc: the gains of the last cut, while it is open
	price   []float64 // by node, for finding pockets; zero between calls
	packer
}

func (m *cutMaster) takeScenario(r *dispatch.Recourse) {
	d, weight := m.drafts[r.Worker], m.p.Weight(r.Case)
	d.running += weight * r.Cost
	if last := len(d.cuts) - 1; last < 0 || d.cuts[last].kind != ofGroup || m.groups.of[d.cuts[last].parts[0].Scenario] != m.groups.of[r.Scenario] {
		d.open(ofGroup)
	}
	m.addPart(d, r, r.Prices(), weight)
	if len(m.groups.members[m.groups.of[r.Scenario]]) == 1 {
		m.addPockets(d, r, ofGroup, weight)
	}
}

func (m *cutMaster) addPockets(d *drafts, r *dispatch.Recourse, k kind, weight float64) {
	m.eachPocket(d, r, func(prices []problem.Price) {
		d.open(k)
		m.addPart(d, r, prices, weight)
	})
}

func (m *cutMaster) takeEvent(r *dispatch.Recourse) {
	d, kind, weight := m.drafts[r.Worker], ofEvent, m.p.Weight(r.Case)
	if !r.IsEvent() {
		kind, weight = ofOutages, dispatch.OutageWeight(m.p, r.Scenario)
	}
	d.running += r.EventCost()
	if weight > 0 {
		d.open(kind)
		m.addPart(d, r, r.Prices(), weight)
	}
	if weight > 0 && r.IsEvent() && r.Intact == 0 {
		m.addPockets(d, r, kind, weight)
	}
}

func (d *drafts) open(k kind) {
	d.close()
	d.cuts = append(d.cuts, &cut{kind: k})
}

func (d *drafts) close() {
	if len(d.cuts) == 0 {
		return
	}
	c := d.cuts[len(d.cuts)-1]
	for _, j := range c.Variables[len(c.Gains):] {
		c.Gains, d.sum[j] = append(c.Gains, d.sum[j]), 0
	}
}

func (m *cutMaster) addPart(d *drafts, r *dispatch.Recourse, prices []problem.Price, weight float64) {
	c, row := d.cuts[len(d.cuts)-1], r.Row(prices)
	c.parts = append(c.parts, part{r.Case, d.pack(prices, m.p.Nodes()), weight})
	c.Need += weight * row.Need
	for i, j := range row.Arcs {
		gain := weight * row.Gains[i]
		switch {
		case m.terms.Cost[j] == 0 || gain == 0:
			c.Need -= gain * m.terms.Floor[j]
			continue
		case d.sum[j] == 0:
			c.Variables = append(c.Variables, j)
		}
		d.sum[j] += gain
	}
}

func (m *cutMaster) takeShortages(found *separation.Result) {
	const mostEntries = 1 << 20
	d, firm := m.drafts[0], m.p.Firm()
	violated := func(c *repair.Cut) bool { return c.Violation > 2*firm.CutTolerance(c.Scenario) }
	found.Take(violated, mostEntries, func(e repair.Expanded) {
		c := &cut{kind: ofSet, parts: []part{{e.Set.Case, packed{set: e.Set.Nodes}, 1}}}
		c.Need, c.Allowed = e.Need, firm.CutTolerance(e.Scenario)
		for i, j := range e.Arcs {
			if m.terms.Cost[j] == 0 {
				c.Need -= e.Gains[i] * m.terms.Floor[j]
			} else {
				c.Variables, c.Gains = append(c.Variables, j), append(c.Gains, e.Gains[i])
			}
		}
		if len(c.Variables) > 0 {
			d.cuts = append(d.cuts, c)
		}
	})
}

// addCuts gives the LP the drafts that its plan violates, and returns the running cost that came with them.
func (m *cutMaster) addCuts(invested float64) (running float64, added int, newEvents bool) {
	var cuts []*cut
	for _, d := range m.drafts {
		d.close()
		cuts, running = append(cuts, d.cuts...), running+d.running
		d.cuts, d.running = nil, 0
	}
	slices.SortStableFunc(cuts, func(a, b *cut) int { return int(b.kind - a.kind) }) // what outages share, before each of them
	known := len(m.variable)
	for _, c := range cuts {
		m.addRunningCost(c)
		if c.kind == ofGroup {
			m.groups.noteMiss(c.parts[0].Scenario, c.Violation(m.x))
		}
	}
	const share = 1e-8 // of the cost, by which all cuts together may be missed
	var rows []*master.Row
	cuts = slices.DeleteFunc(cuts, func(c *cut) bool {
		if c.kind != ofSet {
			c.Allowed = max(share*m.p.CostScale(invested+running)/float64(len(m.x)-m.p.Arcs()), 1e-13*c.Need)
		}
		return c.Violation(m.x) <= 2*c.Allowed
	})
	for _, c := range cuts {
		rows = append(rows, &c.Row)
	}
	for i, id := range m.lp.Add(rows...) {
		m.cuts = append(m.cuts, make([]*cut, max(0, id+1-len(m.cuts)))...)
		m.cuts[id] = cuts[i]
	}
	m.added += len(cuts)
	return running, len(cuts), len(m.variable) > known
}

func (m *cutMaster) addRunningCost(c *cut) {
	first := c.parts[0]
	put := func(v int32, gain float64) { c.Variables, c.Gains = append(c.Variables, v), append(c.Gains, gain) }
	switch c.kind {
	case ofGroup:
		put(int32(m.p.Arcs()+m.groups.of[first.Scenario]), 1)
	case ofOutages:
		put(m.variableOf(first.Case), 1)
	case ofEvent:
		put(m.variableOf(first.Case), 1)
		if first.Contingency == 0 {
			shared := m.variableOf(problem.Case{Scenario: first.Scenario})
			put(shared, first.weight/m.shared[shared])
		}
	}
}

func (m *cutMaster) variableOf(c problem.Case) int32 {
	v, known := m.variable[c]
	if known {
		return v
	}
	v, m.x = int32(len(m.x)), append(m.x, 0)
	m.variable[c] = v
	if c.IsEvent() {
		m.events[c.Scenario] = append(m.events[c.Scenario], c)
	} else {
		m.shared[v] = dispatch.OutageWeight(m.p, c.Scenario)
	}
	return v
}

// solve returns the least cost within a region. Without one, that is a bound.
func (m *cutMaster) solve(ctx context.Context, centre []float64, r *region) float64 {
	bounds := func(j int) (lower, upper float64) {
		if r == nil {
			return m.terms.Floor[j], m.p.Useful(j)
		}
		return max(m.terms.Floor[j], centre[j]-r.radius[j]), min(m.p.Useful(j), centre[j]+r.radius[j])
	}
	rest := 0.0
	for j, cost := range m.terms.Cost {
		lower, upper := bounds(j)
		if !m.lp.SetBounds(int32(j), lower, upper) {
			m.x[j], rest = lower, rest+cost*lower
		}
	}
	least, _ := m.lp.Solve(ctx, math.MaxInt, math.Inf(1)) // its weights are a bound however it ends
	m.lp.Values(m.x)
	if r == nil {
		m.bound = least + rest
		for id, c := range m.cuts { // the next bound will need them, however idle they are within the region
			if c != nil && m.lp.Binding(id) {
				c.idle = -m.roundsPerBound
			}
		}
	}
	return least + rest
}

func (m *cutMaster) dropIdle() {
	var gone []int
	for id, c := range m.cuts {
		if c == nil {
			continue
		}
		c.idle++
		if m.lp.Binding(id) {
			c.idle = min(0, c.idle)
		}
		if c.idle > m.idleRounds {
			gone, m.cuts[id] = append(gone, id), nil
		}
	}
	m.lp.Remove(gone)
}

func (m *cutMaster) weighsAllOutages() bool {
	for id, c := range m.cuts {
		if c != nil && c.kind == ofOutages && m.lp.Weight(id) > 0 {
			return true
		}
	}
	return false
}

// prices turns the cuts' weights into a proof. Those of a cut on all a scenario's outages go to the scenario, or
// are spread over the outages, by what their own cuts have left of their weights.
func (m *cutMaster) prices(spread bool) []problem.CasePrices {
	var lists []problem.WeightedPrices
	used := map[problem.Case]float64{}
	for id, c := range m.cuts {
		if c == nil || m.lp.Weight(id) == 0 || (spread && c.kind == ofOutages) {
			continue
		}
		for _, part := range c.parts {
			lists = append(lists, problem.WeightedPrices{Case: part.Case, Prices: part.prices.all, Weight: m.lp.Weight(id) * part.weight})
		}
		if c.kind == ofEvent {
			used[c.parts[0].Case] += m.lp.Weight(id)
		}
	}
	for id, c := range m.cuts {
		if c == nil || !spread || c.kind != ofOutages || m.lp.Weight(id) == 0 {
			continue
		}
		part, left := c.parts[0], 0.0
		unused := func(c problem.Case) float64 { return m.p.Weight(c) * max(0, 1-used[c]) }
		m.p.EachOutage(part.Scenario, func(c problem.Case) { left += unused(c) })
		m.p.EachOutage(part.Scenario, func(c problem.Case) {
			if unused(c) > 0 {
				lists = append(lists, problem.WeightedPrices{Case: c, Prices: part.prices.all, Weight: m.lp.Weight(id) * part.weight * unused(c) / left})
			}
		})
	}
	return m.p.Summed(lists)
}
