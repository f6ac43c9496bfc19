package verify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/verify/internal/trusted"
)

// everything is more than any node may shed.
var everything = trusted.Quanta(0x1p126)

// A dispatcher finds each scenario's cheapest flow.
type dispatcher struct {
	dispatch *dispatch
	flow     *search
	total    *Running
}

func (s *searches) newDispatcher(p trusted.Pass, f *trusted.Flow) *dispatcher {
	d := &dispatcher{s.newDispatch(p.Plan, p.Band), newSearch(f), s.newTotal(p)}
	if !givesFigures(p) {
		d.dispatch.share = p.Share
	}
	return d
}

func (d *dispatcher) find(ctx context.Context, c network.Case) {
	f := d.flow
	b := d.dispatch.solve(ctx, c)
	f.shedNothing()
	d.dispatch.copyTo(f.Flow)
	for _, v := range slices.Clone(f.Needy()) {
		f.Shed(v, f.need(v))
	}
	if !f.served() { // it put all of a shortfall that is allowed on one firm consumer
		if !f.serve(ctx) {
			f.shedCheapest(ctx, slices.Clone(f.shortSet()))
		}
		if f.served() {
			b = d.billOfFlow()
		}
	}
	d.total.add(f.In, c, b)
}

func (d *dispatcher) billOfFlow() (b bill) {
	f, perQuantum := d.flow, d.dispatch.band.PerQuantum
	for j, cost := range d.dispatch.costs {
		b.flow += cost * math.Abs(f.Carried(j).Rounded()/perQuantum)
	}
	for _, v := range f.Shedding() {
		if price := f.In.Nodes[v].UnservedCost; price != nil {
			b.addShed(f.ShedAt(v).Rounded()/perQuantum, d.dispatch.Demand[v], *price)
		}
	}
	return b
}

// A shedder finds the least that each event must shed. Flow is free there, so only a case that is short costs anything.
type shedder struct {
	trusted.Pass
	model *model
	flow  *search
	scale *scale
	total *Running
	last  int    // scenario
	bills []bill // by how many outages there are, on the way to the case at hand
}

func (s *searches) newShedder(p trusted.Pass, f *trusted.Flow) *shedder {
	return &shedder{Pass: p, model: s.model, flow: newSearch(f), scale: s.newScale(p.Plan), total: s.newTotal(p), last: -1}
}

func (s *shedder) find(ctx context.Context, c network.Case) {
	if !trusted.IsEvent(c) {
		s.flow.follow(s.last, c.Scenario)
		s.last = c.Scenario
	}
	var b bill
	lost := s.model.outagesIn(c)
	if lost > 0 && s.flow.serve(ctx) { // it sheds as it did with the arc, and less is not possible
		b = s.bills[lost-1]
	} else {
		b = s.shedAfresh(ctx, c)
	}
	if c.Contingency == 0 {
		s.bills = append(s.bills[:lost], b)
	}
	if trusted.IsEvent(c) {
		s.total.add(s.flow.In, c, b)
	}
}

func (s *shedder) shedAfresh(ctx context.Context, c network.Case) (b bill) {
	f := s.flow
	if (len(c.Lost) == 0 || len(f.Shedding()) > 0) && f.shedNothing().serve(ctx) {
		return b
	}
	set := slices.Clone(f.shortSet())
	lacking := s.scale.lacking(c, set, true)
	f.shedCheapest(ctx, set)
	// The flow was asked for a little less than each demand, but the set's own figure is exact. The consumers that go without
	// everything count in full, and those that go without a part share the rest.
	var part, partCost, partDemand float64
	for _, v := range set {
		amount, demand, price := f.ShedAt(v).Rounded()/s.Band.PerQuantum, s.scale.Demand[v], f.In.Nodes[v].UnservedCost
		lacking -= max(0, f.need(v).Rounded()/s.Band.PerQuantum)
		switch {
		case price == nil:
			lacking -= amount
		case f.ShedAt(v) == s.Band.Demand(demand, s.Share):
			b.addShed(demand, demand, *price)
			lacking -= demand
		default:
			part, partCost, partDemand = part+amount, partCost+amount**price, partDemand+demand
		}
	}
	if part > 0 {
		b.addShed(min(max(lacking, part), partDemand), partDemand, partCost/part)
	}
	return b
}

func (s *search) shedNothing() *search {
	for _, v := range s.Shedding() {
		s.Shed(v, amount{})
	}
	return s
}

// shedCheapest lets the consumers of a short set go without, the cheapest first and the firm ones last, until no need is left.
// The sets of consumers that can be served form a polymatroid, so that is optimal.
func (s *search) shedCheapest(ctx context.Context, set []int32) {
	price := func(v int32) float64 { return *cmp.Or(s.In.Nodes[v].UnservedCost, new(math.Inf(1))) }
	slices.SortStableFunc(set, func(u, v int32) int { return cmp.Compare(price(u), price(v)) })
	asked := 0
	for asked < len(set) && ctx.Err() == nil {
		for level := price(set[asked]); asked < len(set) && price(set[asked]) == level; asked++ {
			s.Shed(set[asked], everything)
		}
		if s.serve(ctx) {
			break
		}
	}
	for _, v := range set[:asked] {
		if unused := trusted.Lesser(s.Surplus(v), s.ShedAt(v)); unused.Positive() {
			s.Shed(v, s.ShedAt(v).Minus(unused))
		}
	}
}
