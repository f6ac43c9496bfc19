package dw

import (
	"context"

	"netsynth/solvers/dw/internal/proximal"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/simplex"
	"netsynth/solvers/internal/tolerance"
)

// A master keeps the columns, and solves for their weights: roughly at first, and then exactly.
type master struct {
	columnParameters
	p        *problem.Problem
	steps    stepSet
	terms    problem.Terms // with the outputs
	splitter *splitter     // nil if there are no outputs

	rough *proximal.LP // nil once exact has taken over
	exact *simplex.LP

	columns []column // by the id that the LP in use gave them
	weights []float64
	needs   map[uint64]float64 // by key: the most that a column needs
	entries int                // of all columns
	bound   float64
	effort  problem.Effort // Rough and Exact only
	counted int            // pivots that are in effort

	// The best bound, and the columns that prove it. The master's own can fall: while it is rough, and when a solve
	// is stopped halfway.
	bestBound float64
	bestProof proof

	taken   []dual.Reason // in the last round
	row     dual.Row
	dropped []int
}

type column struct {
	reason        dual.Reason
	components    []*component // that were taken out of the cut
	bounds        *component   // if set, the column is this component's row, and has no reason
	key           uint64
	need, allowed float64
	entries       int
	scale         float64 // what its inequality was multiplied by; 0 for an id not in use
	idle          int     // rounds since it was last binding
}

// newMaster begins at the start plan. Boldness sets the rough master's steps, in mean investments
// of the first feasible plan.
func (d *solver) newMaster(start []float64, boldness float64) *master {
	cost, floor := d.terms.Cost, d.terms.Floor
	m := &master{
		columnParameters: d.columnParameters, p: d.p, steps: d.steps, terms: d.terms, bound: d.p.PlanCost(floor), needs: map[uint64]float64{},
	}
	start = m.makeOutputs(start)
	if !d.steps.has(proximalStep) {
		m.exact = m.newExact()
		return m
	}
	spent, rates := 0.0, 0.0
	for j, x := range d.Best.Plan {
		if x > floor[j] {
			spent, rates = spent+cost[j]*(x-floor[j]), rates+cost[j]
		}
	}
	reach := 1.0
	if spent > 0 {
		reach = boldness * spent / rates
	}
	m.rough = proximal.New(m.terms.Cost, m.terms.Floor, m.terms.Limit, start, reach)
	m.rough.Seed(d.pricing.Seed)
	return m
}

func (m *master) newExact() *simplex.LP {
	return simplex.New(m.terms.Cost, m.terms.Floor, m.terms.Limit, tolerance.PlanRounding*m.p.MaxDemand())
}

func (m *master) isRough() bool { return m.rough != nil }

func (m *master) binding() (count float64) {
	for _, weight := range m.weights {
		if weight > 0 {
			count++
		}
	}
	return count
}

// exactWork guesses what the simplex method would need for the present columns, in entries read. It
// makes a few pivots for each column that binds.
func (m *master) exactWork() float64 { return m.binding() * m.pivotWork() }

// pivotWork is a pass over the arcs and the columns.
func (m *master) pivotWork() float64 {
	return float64(m.p.Arcs()+m.entries/m.entriesPerRead) * (0.5 + m.binding()/m.fillingAt)
}

func (m *master) pivots() int {
	if m.isRough() {
		return 0
	}
	return m.exact.Pivots
}

func (m *master) plan() []float64 {
	if m.rough != nil {
		return m.rough.X[:m.p.Arcs()]
	}
	return m.exact.X[:m.p.Arcs()]
}

func (m *master) column(id int) *column {
	for len(m.columns) <= id {
		m.columns, m.weights = append(m.columns, column{}), append(m.weights, 0)
	}
	return &m.columns[id]
}

// solveRoughly updates the plan, the weights and the bound. They stay sound when it fails.
func (m *master) solveRoughly(ctx context.Context, passes int) error {
	err := m.rough.Improve(ctx, passes)
	m.bound = m.rough.Weights(m.weights)
	m.effort.Rough = float64(m.rough.Work)
	m.drop(m.rough, m.roughIdleRounds, true)
	return err
}

// solveExactly is solveRoughly for the exact master.
func (m *master) solveExactly(ctx context.Context) error {
	before := m.bound
	err := m.exact.Solve(ctx)
	m.bound = m.exact.Bound()
	for id := range m.weights {
		m.weights[id] = m.exact.Weight(id)
	}
	m.effort.Exact += float64(m.exact.Pivots-m.counted) * m.pivotWork()
	m.counted = m.exact.Pivots
	// Dropping only after the bound has risen rules out a cycle of adding and dropping.
	m.drop(m.exact, m.exactIdleRounds, m.bound > before*(1+m.realRise))
	return err
}

// useTrueCosts wins back what the exact master's perturbation took off the bound, if its basis allows.
func (m *master) useTrueCosts() {
	if !m.exact.Unperturb(m.terms.Cost) {
		return
	}
	for id := range m.weights {
		m.weights[id] = m.exact.Weight(id)
	}
}

type pool interface {
	Binding(id int) bool
	Remove(ids []int)
}

// drop ages the columns, and if allowed removes those that have been idle for some rounds.
func (m *master) drop(lp pool, rounds int, allowed bool) {
	m.dropped = m.dropped[:0]
	for id := range m.columns {
		c := &m.columns[id]
		c.idle++
		if c.scale == 0 || lp.Binding(id) {
			c.idle = 0
		} else if c.idle >= rounds && allowed && m.steps.has(dropStep) {
			c.scale, c.reason, c.components = 0, nil, nil
			m.dropped = append(m.dropped, id)
			m.entries -= c.entries
			if m.needs[c.key] == c.need {
				delete(m.needs, c.key)
			}
		}
	}
	lp.Remove(m.dropped)
}

// sharpen hands the columns over to the simplex method. If ctx ends first, the rough master stays.
func (m *master) sharpen(ctx context.Context) error {
	next := &master{exact: m.newExact()}
	var start []simplex.Weighted
	for id, c := range m.columns {
		if c.scale == 0 {
			continue
		}
		arcs, gains, need := m.rough.Cut(id)
		moved := next.exact.Add(arcs, gains, need, c.scale*c.allowed)
		*next.column(moved) = c
		if m.weights[id] > 0 && m.steps.has(crossoverStep) {
			start = append(start, simplex.Weighted{ID: moved, Weight: m.weights[id]})
		}
	}
	next.exact.Cross(ctx, start)
	if err := ctx.Err(); err != nil {
		return err
	}
	m.rough, m.exact = nil, next.exact
	m.columns, m.weights = next.columns, next.weights
	return nil
}
