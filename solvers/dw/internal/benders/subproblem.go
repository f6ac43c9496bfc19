package benders

import (
	"context"
	"slices"

	"netsynth/internal/option"
	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/dispatch"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/separation"
)

// A subproblem repairs a plan until it serves the demand that has no price, and then finds what it costs to run.
type subproblem struct {
	parameters
	*variables
	oracle   *separation.Oracle // nil if all demand has a price
	pricer   *dispatch.Pricer
	drafts   []*drafts // by worker
	shedding float64   // the price from which a node counts as shedding demand

	master     []float64 // its plan, in the round at hand
	seenEvents bool      // all have been looked at once
	cost       float64   // of the last plan that was tried in every scenario
}

func newSubproblem(p *problem.Problem, settings problem.Settings, tuning parameters) *subproblem {
	s := &subproblem{parameters: tuning, pricer: dispatch.NewPricer(p, settings), shedding: sheddingPrice(p)}
	s.variables = &variables{
		p: p, terms: p.TermsWithFreeCapacity(), groups: newGroups(s.pricer.Order(), tuning.mostGroups),
		ofEvent: map[problem.Case]int32{}, shared: map[int32]float64{}, events: map[int][]problem.Case{},
	}
	for range s.pricer.Workers() {
		s.drafts = append(s.drafts, &drafts{sum: make([]float64, p.Arcs()), price: make([]float64, p.Nodes())})
	}
	if firm := p.Firm(); firm.MaxDemand() > 0 {
		pricing := separation.Defaults()
		pricing.Seed = option.SeedOf(settings.Tuning)
		s.oracle = separation.New(firm, firm.TermsWithFreeCapacity(), settings, pricing)
	}
	return s
}

// Separate takes as the active cases the groups whose cuts were lately furthest off.
func (s *subproblem) Separate(ctx context.Context, q decomposition.Query) ([]*cut, decomposition.Separation) {
	sets, found := s.serve(ctx, q)
	if ctx.Err() != nil || found.Bottleneck != nil {
		return nil, found
	}
	flows, groups := s.pricer.Flows(), s.groups.members
	if q.Scope == decomposition.ActiveCases {
		groups = s.groups.worst(s.partialShare)
	}
	s.master = q.Master
	s.pricer.Groups(ctx, found.Plan, groups, s.takeScenario)
	if q.Scope == decomposition.EveryCase {
		s.seenEvents = true
		s.pricer.Events(ctx, found.Plan, nil, s.takeEvent)
	} else if q.Scope == decomposition.EveryScenario && s.seenEvents {
		s.pricer.Events(ctx, found.Plan, s.events, s.takeEvent)
	}
	cuts, running := s.collect()
	found.Scope, found.Running, found.Flows = q.Scope, running, s.pricer.Flows()-flows
	if q.Scope != decomposition.ActiveCases {
		s.cost = s.p.PlanCost(found.Plan) + running
	}
	const share = 1e-8 // of the cost, by which all cuts together may be missed
	for _, c := range cuts {
		c.Allowed = max(share*s.p.CostScale(s.cost)/float64(s.count()-s.p.Arcs()), 1e-13*c.Need)
	}
	return append(sets, cuts...), found
}

// serve repairs the query's plan in every case.
func (s *subproblem) serve(ctx context.Context, q decomposition.Query) (cuts []*cut, found decomposition.Separation) {
	const mostEntries = 1 << 20
	if s.oracle == nil {
		return nil, decomposition.Separation{Plan: q.Plan}
	}
	q.Scope = decomposition.EveryCase
	rows, found := s.oracle.Separate(ctx, q)
	if ctx.Err() != nil || found.Bottleneck != nil {
		return nil, found
	}
	rows.Take(decomposition.Outline.Violated, mostEntries, func(r decomposition.Row) {
		if c := (&cut{kind: ofSet, set: r.Reason, Row: r.WithoutFree(s.terms.Cost, s.terms.Floor, dual.Row{})}); len(c.Variables) > 0 {
			cuts = append(cuts, c)
		}
	})
	return cuts, found
}

// collect finishes the workers' drafts, and returns the running cost that came with them.
func (s *subproblem) collect() (cuts []*cut, running float64) {
	for _, d := range s.drafts {
		d.close()
		cuts, running = append(cuts, d.cuts...), running+d.running
		d.cuts, d.running = nil, 0
	}
	slices.SortStableFunc(cuts, func(a, b *cut) int { return int(b.kind - a.kind) }) // what outages share, before each of them
	for _, c := range cuts {
		s.complete(c)
	}
	return cuts, running
}

// drafts are one worker's cuts of this round, still without their running costs' variables.
type drafts struct {
	cuts    []*cut
	running float64
	sum     []float64 // by arc: the gains of the last cut, while it is open
	price   []float64 // by node, for finding components; zero between calls
	packer
}

func (s *subproblem) takeScenario(r *dispatch.Recourse) {
	d, weight := s.drafts[r.Worker], s.p.Weight(r.Case)
	d.running += weight * r.Cost
	if last := len(d.cuts) - 1; last < 0 || d.cuts[last].kind != ofGroup || s.groups.of[d.cuts[last].parts[0].Scenario] != s.groups.of[r.Scenario] {
		d.open(ofGroup)
	}
	s.addPart(d, r, r.Prices(), weight)
	if len(s.groups.members[s.groups.of[r.Scenario]]) == 1 {
		s.addComponents(d, r, ofGroup, weight)
	}
}

func (s *subproblem) addComponents(d *drafts, r *dispatch.Recourse, k kind, weight float64) {
	s.eachComponent(d, r, func(prices []problem.Price) {
		d.open(k)
		s.addPart(d, r, prices, weight)
	})
}

func (s *subproblem) takeEvent(r *dispatch.Recourse) {
	d, kind, weight := s.drafts[r.Worker], ofEvent, s.p.Weight(r.Case)
	if !r.IsEvent() {
		kind, weight = ofOutages, dispatch.OutageWeight(s.p, r.Scenario)
	}
	d.running += r.EventCost()
	if weight > 0 {
		d.open(kind)
		s.addPart(d, r, r.Prices(), weight)
	}
	if weight > 0 && r.IsEvent() && r.Intact == 0 {
		s.addComponents(d, r, kind, weight)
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

func (s *subproblem) addPart(d *drafts, r *dispatch.Recourse, prices []problem.Price, weight float64) {
	c, row := d.cuts[len(d.cuts)-1], r.Row(prices)
	c.parts = append(c.parts, part{r.Case, d.pack(prices, s.p.Nodes()), weight})
	c.Need += weight * row.Need
	for i, j := range row.Variables {
		gain := weight * row.Gains[i]
		switch {
		case s.terms.Cost[j] == 0 || gain == 0:
			c.Need -= gain * s.terms.Floor[j]
			continue
		case d.sum[j] == 0:
			c.Variables = append(c.Variables, j)
		}
		d.sum[j] += gain
	}
}
