package verify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"netsynth/network"
)

// Running is the least that a plan can cost to run. All its figures are weighted.
type Running struct {
	Flow             float64 `json:"flow_cost"`
	Unserved         float64 `json:"unserved_cost"`
	ExpectedUnserved float64 `json:"expected_unserved"` // the demand that is shed
	Shedding         int     `json:"shedding_cases"`
	Worst            []Shed  `json:"worst"` // the cases that add most to ExpectedUnserved: a thousand at most

	rounding float64 // the part of Unserved that may be only that
}

// A Shed is the demand with a price that goes unserved in one case.
type Shed struct {
	ID       string  `json:"id"`
	Amount   float64 `json:"amount"`
	Expected float64 `json:"expected"` // that, times the case's weight
	Cost     float64 `json:"cost"`
}

const mostWorst = 1000

// check takes nil for no running costs.
func (r *Running) check(stated, scale float64) error {
	cost, rounding := 0.0, 0.0
	if r != nil {
		cost, rounding = r.Flow+r.Unserved, r.rounding
	} else {
		scale = 0
	}
	if !atMost(cost-rounding-allowedRunning*scale, stated) || !atMost(stated, cost+allowedRunning*scale) {
		return fmt.Errorf("the plan costs %.10g to run, not %.10g", cost, stated)
	}
	return nil
}

// A bill is the running cost of one case, before its weight.
type bill struct{ flow, unserved, shed, rounding float64 }

func (b *bill) addShed(amount, demand, price float64) {
	b.unserved += amount * price
	if amount <= leastShed*demand {
		b.rounding += amount * price
	} else {
		b.shed += amount
	}
}

func (r *Running) add(in *network.Instance, c network.Case, b bill) {
	weight := in.CaseWeight(c)
	r.Flow += weight * b.flow
	r.Unserved += weight * b.unserved
	r.rounding += weight * b.rounding
	r.ExpectedUnserved += weight * b.shed
	if b.shed == 0 {
		return
	}
	r.Shedding++
	r.Worst = append(r.Worst, Shed{in.CaseID(c), b.shed, weight * b.shed, weight * b.unserved})
	if len(r.Worst) > 2*mostWorst {
		r.keepWorst()
	}
}

func (r *Running) keepWorst() {
	slices.SortFunc(r.Worst, func(a, b Shed) int { return cmp.Or(cmp.Compare(b.Expected, a.Expected), cmp.Compare(a.ID, b.ID)) })
	r.Worst = r.Worst[:min(len(r.Worst), mostWorst)]
}

// runningCosts finds a cheapest flow in each scenario, and the least that each event must shed.
func (m *model) runningCosts(ctx context.Context, plan []float64) (*Running, error) {
	parts, b := make([]Running, runtime.GOMAXPROCS(0)), m.widestBand()
	order := m.byDemand()
	var workers sync.WaitGroup
	for w := range parts {
		workers.Go(func() {
			d := m.newDispatch(plan, b)
			for place := w; place < len(order) && ctx.Err() == nil; place += len(parts) {
				c := network.Case{Scenario: order[place]}
				parts[w].add(m.in, c, d.solve(ctx, c))
			}
			if m.in.HasEvents() && m.in.HasPricedDemand() {
				e := &eventCosts{trial: m.newTrial(plan, b, 1-margin), dispatch: d, total: &parts[w]}
				e.note = func(short *Shortfall) { e.add(ctx, short) }
				e.tryPart(ctx, w, len(parts))
			}
		})
	}
	workers.Wait()
	r := &Running{Worst: []Shed{}}
	for _, part := range parts {
		r.Flow += part.Flow
		r.Unserved += part.Unserved
		r.ExpectedUnserved += part.ExpectedUnserved
		r.Shedding += part.Shedding
		r.rounding += part.rounding
		r.Worst = append(r.Worst, part.Worst...)
	}
	r.keepWorst()
	return r, ctx.Err()
}

// byDemand orders the scenarios so that each flow starts from one like it.
func (m *model) byDemand() []int {
	order := make([]int, len(m.scenarios))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(m.scenarios[j].total, m.scenarios[k].total) })
	return order
}

// eventCosts tries all demand on each event. Flow is free there, so only a case that is short costs anything.
type eventCosts struct {
	*trial
	dispatch *dispatch
	total    *Running

	// Of the last short set, which most events of a short scenario share.
	nodes                                   []string
	scenario                                int
	cheapest, dearest, priced, mustBeServed float64
}

func (e *eventCosts) add(ctx context.Context, short *Shortfall) {
	if len(eventsOf(e.at)) == 0 || len(short.Nodes) == 0 {
		return
	}
	if e.scenario != e.at.Scenario || !sameNodes(short.Nodes, e.nodes) {
		e.lookAt(short.Nodes)
	}
	var b bill
	switch {
	case e.priced == 0:
	case e.cheapest == e.dearest && e.mustBeServed == 0: // then it does not matter who goes short
		b.addShed(max(0, short.Unserved), e.priced, e.cheapest)
	default:
		b = e.dispatch.solve(ctx, e.at)
	}
	e.total.add(e.in, e.at, b)
}

func (e *eventCosts) lookAt(nodes []string) {
	e.nodes, e.scenario = nodes, e.at.Scenario
	e.cheapest, e.dearest, e.priced, e.mustBeServed = math.Inf(1), 0, 0, 0
	for _, id := range nodes {
		v := e.nodeByID[id]
		if price := e.in.Nodes[v].UnservedCost; price == nil {
			e.mustBeServed += e.demand[v]
		} else if e.demand[v] > 0 {
			e.cheapest, e.dearest = min(e.cheapest, *price), max(e.dearest, *price)
			e.priced += e.demand[v]
		}
	}
}

func (m *model) cheapestFlow(plan []float64, c network.Case) *Flow {
	d := m.newDispatch(plan, m.widestBand())
	d.solve(context.Background(), c)
	f := &Flow{Demands: d.demand[:m.source]}
	for j := range m.links {
		f.Amounts = append(f.Amounts, d.carried(d.along[j])-d.carried(d.against[j]))
		f.Capacities = append(f.Capacities, max(0, capacity(d.base[j], d.gain[j], plan[j])))
	}
	for v, demand := range f.Demands {
		missing := d.carried(d.shedding[v])
		if missing <= leastShed*demand || (m.in.Nodes[v].UnservedCost == nil && missing <= allowedShortfall*demand) {
			missing = 0
		}
		f.Unserved = append(f.Unserved, missing)
	}
	return f
}
