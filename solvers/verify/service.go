package verify

import (
	"context"
	"fmt"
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

func (m *model) checkCapacities(plan []float64) (err error) {
	m.eachVariant(func(c network.Change, _ float64) {
		if size := capacity(c.Base, c.Gain, plan[c.Index]); err == nil && size < -allowedRounding*math.Abs(c.Base) {
			err = fmt.Errorf("%w: it leaves %s with %g", ErrNegativeCapacity, m.name(c.Index), size)
		}
	})
	return err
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
	flow  *search
	plan  []float64
	band  band
	share float64 // of each demand

	at        network.Case
	oneWillDo bool
	short     []Shortfall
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

func (t *trial) fitNode(v int) { t.flow.setDemand(int32(v), t.band.demand(t.demand[v], t.share)) }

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
	for k := from; k < to && !t.over(ctx); k++ {
		t.moveTo(k)
		found := t.judge(ctx)
		if part == 0 {
			t.report(found)
		}
		for i := part; i < len(t.contingencies) && !t.over(ctx); i += parts {
			t.tryContingency(ctx, i)
		}
		for j := part; t.in.Outages > 0 && j < len(t.in.Arcs) && !t.over(ctx); j += parts {
			t.tryLosing(ctx, j, found)
		}
	}
}

func (t *trial) tryContingency(ctx context.Context, i int) {
	mark := t.flow.mark()
	t.at.Contingency = i + 1
	t.override(t.contingencies[i])
	for _, o := range t.contingencies[i] {
		t.fitLink(o.Index)
	}
	t.report(t.judge(ctx))
	t.at.Contingency = 0
	t.rewind(0)
	t.flow.undo(mark)
}

// tryLosing takes the case with one more arc lost, and all that lose later arcs as well. Before is
// the verdict without it, which stands for a last arc that carries nothing.
func (t *trial) tryLosing(ctx context.Context, j int, before *Shortfall) {
	t.at.Lost = append(t.at.Lost, j)
	defer func() { t.at.Lost = t.at.Lost[:len(t.at.Lost)-1] }()
	last := len(t.at.Lost) == t.in.Outages
	idle := t.flow.carried(j) == amount{}
	if (last && idle && before == nil) || t.endsLeftOut(t.at.Scenario, t.at.Lost) {
		return
	}
	if last && idle {
		t.report(before)
		return
	}
	mark, kept := t.flow.mark(), len(t.replaced)
	t.set(network.Change{Index: j})
	t.fitLink(j)
	found := t.judge(ctx)
	t.report(found)
	for next := j + 1; !last && next < len(t.in.Arcs) && !t.over(ctx); next++ {
		t.tryLosing(ctx, next, found)
	}
	t.rewind(kept)
	if t.in.Outages > 1 || found != nil || before != nil {
		t.flow.undo(mark)
		return
	}
	t.flow.keep() // this flow serves the scenario too, and leaves more room for the next outage
	t.fitLink(j)
}

// judge returns nil if the case at hand is served.
func (t *trial) judge(ctx context.Context) *Shortfall {
	if t.flow.serve(ctx) || ctx.Err() != nil {
		return nil
	}
	set := t.flow.shortSet()
	need, most := t.balance(set, t.plan)
	slices.Sort(set)
	found := &Shortfall{Unserved: need - most, Nodes: make([]string, len(set))}
	for i, v := range set {
		found.Nodes[i] = t.in.Nodes[v].ID
	}
	return found
}

func (t *trial) report(found *Shortfall) {
	if found == nil {
		return
	}
	named := *found
	named.ID = t.in.CaseID(t.at)
	if n := len(t.short); n > 0 && slices.Equal(t.short[n-1].Nodes, named.Nodes) { // as for most events of a short scenario
		named.Nodes = t.short[n-1].Nodes
	}
	t.short = append(t.short, named)
}
