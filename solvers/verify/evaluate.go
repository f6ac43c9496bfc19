package verify

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"netsynth/network"
)

// ErrNegativeCapacity marks a plan that does not lift some negative base to zero.
var ErrNegativeCapacity = errors.New("the plan has a negative capacity")

// An Evaluation says how a plan fares on an instance.
type Evaluation struct {
	Cost    float64     `json:"cost"`
	Cases   int         `json:"cases"`    // that it was tried on
	LeftOut int         `json:"left_out"` // and that it was not, since no plan could serve them
	Short   []Shortfall `json:"short"`    // worst first
	// Negative lists the capacities that the plan does not lift to zero. They carry nothing.
	Negative []NegativeCapacity `json:"negative,omitempty"`
	// Fractions lists the investments that are not whole. The plan is tried as it is.
	Fractions []Fraction `json:"not_whole,omitempty"`
	// Running is nil without running costs. Cost includes them, but nothing for a shortfall.
	Running *Running `json:"running,omitempty"`
}

// A Fraction is an arc or a supply with a part of a module.
type Fraction struct {
	Kind    string  `json:"kind"`
	ID      string  `json:"id"`
	Modules float64 `json:"modules"`
}

// A NegativeCapacity is an arc or a supply, with the least capacity that it has in any case.
type NegativeCapacity struct {
	Kind     string  `json:"kind"`
	ID       string  `json:"id"`
	Capacity float64 `json:"capacity"`
}

// A Shortfall is a case that a plan does not serve.
type Shortfall struct {
	ID       string  `json:"id"`
	Unserved float64 `json:"unserved"` // by the best flow
	// Nodes is the smallest set that lacks so much: every link into it is full. Shortfalls may share one.
	Nodes []string `json:"nodes"`
}

// Evaluate tries a plan on every case but those left out, which it confirms; that list may be nil. An error
// that wraps ErrNegativeCapacity comes with the whole evaluation.
func Evaluate(ctx context.Context, in *network.Instance, invest network.Plan, leftOut *network.LeftOut) (*Evaluation, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	m := newModel(in)
	plan, invested, err := m.readPlan(invest)
	if err != nil {
		return nil, err
	}
	if err := m.confirmLeftOut(ctx, leftOut); err != nil {
		return nil, err
	}
	short, err := m.findShort(ctx, plan, false)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(short, func(a, b Shortfall) int { return cmp.Or(cmp.Compare(b.Unserved, a.Unserved), cmp.Compare(a.ID, b.ID)) })
	e, seen := &Evaluation{Cost: invested + in.Constant, Short: []Shortfall{}, Negative: m.negativeCapacities(plan)}, map[string]bool{}
	for _, s := range short {
		if !seen[s.ID] {
			seen[s.ID] = true
			e.Short = append(e.Short, s)
		}
	}
	if m.leftOut.added > 0 {
		e.LeftOut = leftOut.Count
	}
	e.Cases = int(in.CaseCount()) - e.LeftOut
	e.Fractions = m.notWhole(plan)
	if m.whole != nil {
		e.Running, err = m.withAllDemand().runningCosts(ctx, plan)
		if err != nil {
			return nil, err
		}
		e.Cost += e.Running.Flow + e.Running.Unserved
	}
	return e, m.checkCapacities(plan)
}

// A Flow serves as much of one case as a plan allows. With running costs it is a cheapest one, and otherwise
// nothing here makes it short.
type Flow struct {
	// By arc in the instance's order, and after those by producer. An undirected arc's amount is
	// negative if it goes against the arc.
	Amounts, Capacities []float64
	Demands, Unserved   []float64 // by node
}

// FlowIn returns a flow in the case with the given id.
func FlowIn(in *network.Instance, invest network.Plan, id string) (*Flow, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	m := newModel(in)
	plan, _, planErr := m.readPlan(invest)
	c, err := m.findCase(id)
	if err := cmp.Or(planErr, err); err != nil {
		return nil, err
	}
	if m.whole != nil {
		return m.whole.cheapestFlow(plan, c), nil
	}
	b := m.widestBand()
	t := m.newTrial(plan, b, 1)
	t.moveTo(c.Scenario)
	t.enterCase(c)
	for _, change := range t.replaced {
		t.fitLink(change.Index)
	}
	t.flow.served()
	t.flow.serveNearby(math.MaxInt) // whole paths, so that what is missing stays with the consumers
	f := &Flow{Demands: t.demand[:m.source]}
	for j := range m.links {
		f.Amounts = append(f.Amounts, t.flow.carried(j).rounded()/b.perQuantum)
		f.Capacities = append(f.Capacities, max(0, capacity(t.base[j], t.gain[j], plan[j])))
	}
	for v, demand := range f.Demands {
		missing := t.flow.need[v].rounded() / b.perQuantum
		if missing <= allowedShortfall*demand {
			missing = 0
		}
		f.Unserved = append(f.Unserved, missing)
	}
	return f, nil
}
