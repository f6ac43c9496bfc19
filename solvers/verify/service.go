package verify

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"

	"netsynth/network"
)

// checkService finds a flow for every case, and reports one that has none.
func (m *model) checkService(ctx context.Context, plan []float64) error {
	if err := m.checkCapacities(plan); err != nil {
		return err
	}
	short, err := m.findShort(ctx, plan, true)
	if err != nil || len(short) == 0 {
		return err
	}
	first := short[0]
	where := fmt.Sprintf("node %q", first.Nodes[0])
	if len(first.Nodes) > 1 {
		where += fmt.Sprintf(" and %d near it", len(first.Nodes)-1)
	}
	return fmt.Errorf("the plan leaves %g unserved in scenario %q, at %s", first.Unserved, first.ID, where)
}

func (m *model) checkCapacities(plan []float64) error {
	negative := m.negativeCapacities(plan)
	if len(negative) == 0 {
		return nil
	}
	return fmt.Errorf("%w: it leaves %s %q with %g", ErrNegativeCapacity, negative[0].Kind, negative[0].ID, negative[0].Capacity)
}

func (m *model) negativeCapacities(plan []float64) (negative []NegativeCapacity) {
	least := map[int]float64{}
	m.eachVariant(func(c network.Change, _ float64) {
		if size := capacity(c.Base, c.Gain, plan[c.Index]); size < -allowedRounding*math.Abs(c.Base) {
			least[c.Index] = min(least[c.Index], size)
		}
	})
	for _, j := range slices.Sorted(maps.Keys(least)) {
		kind, id := m.kindAndID(j)
		negative = append(negative, NegativeCapacity{kind, id, least[j]})
	}
	return negative
}

// findShort returns the cases that the plan does not serve: all, or if oneWillDo at least one. A case
// may come once for each band.
func (m *model) findShort(ctx context.Context, plan []float64, oneWillDo bool) (short []Shortfall, err error) {
	for _, b := range m.bands() {
		trials := make([]*trial, runtime.GOMAXPROCS(0))
		if !m.in.HasEvents() {
			trials = trials[:min(len(trials), len(m.scenarios))]
		}
		var workers sync.WaitGroup
		for w := range trials {
			workers.Go(func() {
				trials[w] = m.newTrial(plan, b, 1-allowedShortfall+margin)
				trials[w].oneWillDo = oneWillDo
				trials[w].tryPart(ctx, w, len(trials))
			})
		}
		workers.Wait()
		for _, t := range trials {
			short = append(short, t.short...)
		}
	}
	return short, ctx.Err()
}

// A trial is a plan's flow in one case after another. A scenario's flow starts from the one before,
// and an event's from its scenario's.
type trial struct {
	*state
	flow    *search
	detours *detours // nil unless each outage is met in several scenarios
	plan    []float64
	band    band
	share   float64 // of each demand

	at        network.Case
	oneWillDo bool
	short     []Shortfall
	note      func(*Shortfall) // if set, it gets each in place of short
	gauge     *gauge           // made for the first case that is short
}

func (m *model) newTrial(plan []float64, b band, share float64) *trial {
	t := &trial{state: m.newState(), flow: newSearch(m), plan: plan, band: b, share: share}
	for j := range m.links {
		t.fitLink(j)
	}
	for v := range m.in.Nodes {
		t.fitNode(v)
	}
	return t
}

func (t *trial) fitLink(j int) {
	t.flow.setCapacity(j, t.band.capacity(capacity(t.base[j], t.gain[j], t.plan[j])))
}

func (t *trial) fitNode(v int) {
	t.flow.setDemand(int32(v), t.band.demand(t.demand[v], t.share))
	t.flow.handToHub(int32(v))
}

func (t *trial) moveTo(k int) {
	last := t.now
	t.at = network.Case{Scenario: k}
	t.enter(&t.scenarios[k])
	for _, s := range [2]*scenario{last, t.now} {
		for _, c := range s.changes {
			t.fitLink(c.Index)
		}
		for _, d := range s.demands {
			t.fitNode(d.Node)
		}
	}
}

func (t *trial) over(ctx context.Context) bool {
	return (t.oneWillDo && len(t.short) > 0) || ctx.Err() != nil
}

// tryPart takes a share of the scenarios or, if those are few, of each one's events.
func (t *trial) tryPart(ctx context.Context, part, parts int) {
	const scenariosEach = 4
	count := len(t.scenarios)
	from, to := 0, count
	if !t.in.HasEvents() || count >= scenariosEach*parts {
		from, to = part*count/parts, (part+1)*count/parts
		part, parts = 0, 1
	}
	var order []int
	if t.in.Outages == 1 && t.areLocal() {
		t.detours, order = newDetours(t.flow.ledger), t.byPlace()
	}
	for k := from; k < to && !t.over(ctx); k++ {
		if order != nil {
			t.moveTo(order[k])
		} else {
			t.moveTo(k)
		}
		short := t.isShort(ctx)
		if t.detours != nil {
			t.detours.follow()
		}
		if short && part == 0 {
			t.report(ctx)
		}
		for i := part; i < len(t.contingencies) && !t.over(ctx); i += parts {
			t.tryContingency(ctx, i)
		}
		for j := part; t.in.Outages > 0 && j < len(t.in.Arcs); j += parts {
			if (short || t.detours == nil || !t.detours.settled[j]) && !t.over(ctx) {
				t.tryLosing(ctx, j, short)
			}
		}
	}
}

func (t *trial) tryContingency(ctx context.Context, i int) {
	if t.isLeftOut(network.Case{Scenario: t.at.Scenario, Contingency: i + 1}) {
		return
	}
	mark := t.flow.mark()
	t.at.Contingency = i + 1
	t.override(t.contingencies[i])
	for _, o := range t.contingencies[i] {
		t.fitLink(o.Index)
	}
	if t.isShort(ctx) {
		t.report(ctx)
	}
	t.at.Contingency = 0
	t.rewind(0)
	t.flow.undo(mark)
}

// tryLosing takes the case with one more arc lost, and all that lose later arcs as well. If it was short without
// that, it is short with it.
func (t *trial) tryLosing(ctx context.Context, j int, wasShort bool) {
	t.at.Lost = append(t.at.Lost, j)
	defer func() { t.at.Lost = t.at.Lost[:len(t.at.Lost)-1] }()
	last := len(t.at.Lost) == t.in.Outages
	if (last && !wasShort && t.flow.carried(j) == amount{}) || (t.detours != nil && !wasShort && t.detours.serve(j)) || t.isLeftOut(t.at) {
		return
	}
	carried, mark, kept := t.flow.carried(j), t.flow.mark(), len(t.replaced)
	t.set(network.Change{Index: j})
	t.fitLink(j)
	short := wasShort || t.isShort(ctx)
	if short {
		t.report(ctx)
	}
	for next := j + 1; !last && next < len(t.in.Arcs) && !t.over(ctx); next++ {
		t.tryLosing(ctx, next, short)
	}
	t.rewind(kept)
	if t.detours != nil && !short && ctx.Err() == nil {
		t.detours.note(j, carried, mark)
	}
	if t.in.Outages > 1 || short || t.detours != nil {
		t.flow.undo(mark)
		return
	}
	t.flow.keep() // this flow serves the scenario too, and leaves more room for the next outage
	t.fitLink(j)
}

func (t *trial) isShort(ctx context.Context) bool { return !t.flow.serve(ctx) && ctx.Err() == nil }

// report measures the case at hand, which is short.
func (t *trial) report(ctx context.Context) {
	if t.gauge == nil {
		t.gauge = t.newGauge(t.plan)
	}
	found := t.gauge.measure(ctx, t.at)
	if (found == nil || found.Unserved <= 0) && t.isShort(ctx) { // only this band's quantum shows it
		found = t.shortfallOf(t.flow.shortSet())
	}
	if ctx.Err() != nil {
		return
	}
	if t.note != nil {
		t.note(found)
		return
	}
	named := *found
	named.ID = t.in.CaseID(t.at)
	if n := len(t.short); n > 0 && sameNodes(t.short[n-1].Nodes, named.Nodes) { // as for most events of a short scenario
		named.Nodes = t.short[n-1].Nodes
	}
	t.short = append(t.short, named)
}

func sameNodes(a, b []string) bool { return len(a) == len(b) && (&a[0] == &b[0] || slices.Equal(a, b)) }
