package verify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"

	"netsynth/network"
)

// checkService finds a flow for every scenario, and reports the first that has none.
func (m *model) checkService(ctx context.Context, plan []float64) error {
	if err := m.checkCapacities(plan); err != nil {
		return err
	}
	for _, b := range m.bands() {
		errs := make([]error, min(len(m.scenarios), runtime.GOMAXPROCS(0)))
		var workers sync.WaitGroup
		for w := range errs {
			workers.Go(func() {
				t := m.newTrial(plan, b, 1-allowedShortfall+margin)
				errs[w] = t.serveEach(ctx, w*len(m.scenarios)/len(errs), (w+1)*len(m.scenarios)/len(errs))
			})
		}
		workers.Wait()
		if err := cmp.Or(errs...); err != nil {
			return err
		}
	}
	return nil
}

func (m *model) checkCapacities(plan []float64) (err error) {
	m.eachVariant(func(c network.Change, _ float64) {
		if size := capacity(c.Base, c.Gain, plan[c.Index]); err == nil && size < -allowedRounding*math.Abs(c.Base) {
			err = fmt.Errorf("the plan leaves %s with the negative capacity %g", m.name(c.Index), size)
		}
	})
	return err
}

// A trial is a plan's flow in one scenario after another. Each flow starts from the one before.
type trial struct {
	*state
	flow  *search
	plan  []float64
	band  band
	share float64 // of each demand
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

func (t *trial) moveTo(next *scenario) {
	last := t.now
	t.enter(next)
	for _, s := range [2]*scenario{last, next} {
		for _, c := range s.changes {
			t.fitLink(c.Index)
		}
		for _, d := range s.demands {
			t.fitNode(d.Node)
		}
	}
}

func (t *trial) serveEach(ctx context.Context, from, to int) error {
	for k := from; k < to; k++ {
		t.moveTo(&t.scenarios[k])
		served := t.flow.serve(ctx)
		if err := ctx.Err(); err != nil {
			return err
		}
		if !served {
			return t.shortfall(t.in.Scenarios[k].ID)
		}
	}
	return nil
}

func (t *trial) shortfall(id string) error {
	set := t.flow.shortSet()
	need, most := t.balance(set, t.plan)
	where := fmt.Sprintf("node %q", t.in.Nodes[set[0]].ID)
	if len(set) > 1 {
		where += fmt.Sprintf(" and %d near it", len(set)-1)
	}
	return fmt.Errorf("the plan leaves %g of the demand of %g unserved in scenario %q, at %s", need-most, need, id, where)
}
