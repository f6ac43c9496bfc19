package branchcut

import (
	"hash/maphash"
	"math"
	"slices"
	"sync"

	"netsynth/solvers/internal/master"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A variable is how far an investment is above its floor, in modules if it has any, or else the running cost of a case.
// The investments come first, in the problem's order.
type variable struct {
	cost  float64
	most  float64 // that can help
	limit float64 // that is allowed; +Inf for none
	unit  float64 // for the LP
	whole bool
}

// A row is a cut, and how it was derived. None changes once it is in the pool.
type row struct {
	master.Row
	id int32

	// Either from a case,
	origin  problem.Case
	prices  []problem.Price // of a running cost
	set     nodeSet         // otherwise
	running bool
	// or by rounding a sum of others.
	sum          []weighted
	divisor      float64
	complemented []int32
	rank         int // how many roundings lie behind it
}

type weighted struct {
	row    *row
	weight float64
}

// A model is the problem as cuts over variables. Threads may share it.
type model struct {
	parameters
	p     *problem.Problem
	floor []float64 // by arc, in the problem's units
	free  []bool    // by arc: it costs nothing, and so is as high as can help
	base  float64   // the cost of the floors

	mu        sync.Mutex
	variables []variable
	runningOf map[problem.Case]int32
	rows      []*row
	known     map[uint64]*row
	entries   int
	seed      maphash.Seed
}

func newModel(p *problem.Problem) *model {
	terms := p.Terms()
	m := &model{parameters: defaults(), p: p, floor: terms.Floor, runningOf: map[problem.Case]int32{}, known: map[uint64]*row{}, seed: maphash.MakeSeed()}
	for j, cost := range terms.Cost {
		v := variable{cost, p.Useful(j) - m.floor[j], math.Inf(1), 1, false}
		if module := p.Module(j); module > 0 {
			fewest, most := p.Modules(j)
			m.floor[j], v = fewest*module, variable{cost * module, most - fewest, p.MostModules(j) - fewest, 1, true}
		}
		m.variables, m.free, m.base = append(m.variables, v), append(m.free, cost == 0), m.base+cost*m.floor[j]
	}
	return m
}

// snapshot holds all that there is now. Later additions leave it as it is.
func (m *model) snapshot() ([]variable, []*row) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clip(m.variables), slices.Clip(m.rows)
}

func (m *model) entriesHeld() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.entries
}

func (m *model) size(j int) float64 {
	if m.p.Module(j) > 0 {
		return m.p.Module(j)
	}
	return 1
}

// plan turns the variables' values into the problem's.
func (m *model) plan(variables []variable, x []float64) []float64 {
	plan := make([]float64, m.p.Arcs())
	for j := range plan {
		value := x[j]
		if m.free[j] {
			value = variables[j].most
		}
		plan[j] = m.floor[j] + value*m.size(j)
		if variables[j].whole && value == math.Round(value) {
			plan[j] = math.Round(m.floor[j]/m.size(j)+value) * m.size(j)
		}
	}
	return plan
}

// values is the other way round.
func (m *model) values(plan []float64) []float64 {
	x := make([]float64, len(plan))
	for j := range x {
		x[j] = (plan[j] - m.floor[j]) / m.size(j)
		if m.p.Module(j) > 0 {
			x[j] = math.Round(x[j])
		}
	}
	return x
}

// fromCase makes the row of a set, or of a case's prices. It returns nil for one that asks nothing.
func (m *model) fromCase(c problem.Case, prices []problem.Price, made *problem.Row, running bool) *row {
	r, allWhole := &row{origin: c, running: running}, true
	r.Need = made.Need
	for i, j := range made.Arcs {
		r.Need -= made.Gains[i] * m.floor[j]
		r.Variables, r.Gains = append(r.Variables, j), append(r.Gains, made.Gains[i]*m.size(int(j)))
		allWhole = allWhole && m.p.Module(int(j)) > 0
	}
	switch {
	case running:
		r.Variables, r.Gains = append(r.Variables, m.runningCostOf(c)), append(r.Gains, 1)
	case allWhole:
		r.Need -= tolerance.ForgivenWhole * made.Worth
	default:
		r.Need -= tolerance.ForgivenMixed * made.Worth
	}
	if r.Need <= 1e-14*made.Worth {
		return nil
	}
	if running {
		r.prices = prices
	} else {
		r.set = packed(prices)
	}
	return m.tightened(r)
}

// tightened lets no module count for more than the whole need.
func (m *model) tightened(r *row) *row {
	for i, v := range r.Variables {
		if int(v) < m.p.Arcs() && m.p.Module(int(v)) > 0 {
			r.Gains[i] = min(r.Gains[i], r.Need)
		}
	}
	r.Allowed = tolerance.RowViolation * r.Need
	return r
}

func (m *model) runningCostOf(c problem.Case) int32 {
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, known := m.runningOf[c]; !known {
		m.runningOf[c] = int32(len(m.variables))
		m.variables = append(m.variables, variable{m.p.Weight(c), math.Inf(1), math.Inf(1), math.Ldexp(1, 8-math.Ilogb(m.p.Weight(c))), false})
	}
	return m.runningOf[c]
}

// add returns the pool's row, which is another if that had one like it.
func (m *model) add(r *row) *row {
	var key uint64
	for i, v := range r.Variables { // a sum, so that their order does not matter
		key += maphash.Comparable(m.seed, [2]float64{float64(v), float64(float32(r.Gains[i] / r.Need))})
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if twin := m.known[key]; twin != nil && twin.implies(r) {
		return twin
	}
	r.id, m.known[key] = int32(len(m.rows)), r
	m.rows, m.entries = append(m.rows, r), m.entries+len(r.Variables)+len(r.prices)+len(r.set)/16
	return r
}

func (r *row) implies(other *row) bool {
	for i, v := range r.Variables {
		at := i
		if i >= len(other.Variables) || other.Variables[i] != v {
			at = slices.Index(other.Variables, v)
		}
		if at < 0 || r.Gains[i]/r.Need > other.Gains[at]/other.Need*(1+1e-12) {
			return false
		}
	}
	return true
}

// forLP is the row without the investments that cost nothing, or nil if that leaves it nothing to ask.
func (m *model) forLP(variables []variable, r *row) *master.Row {
	if !slices.ContainsFunc(r.Variables, func(v int32) bool { return variables[v].cost == 0 }) {
		return &r.Row
	}
	kept := &master.Row{Need: r.Need, Allowed: r.Allowed}
	for i, v := range r.Variables {
		if variables[v].cost == 0 {
			kept.Need -= r.Gains[i] * variables[v].most
		} else {
			kept.Variables, kept.Gains = append(kept.Variables, v), append(kept.Gains, r.Gains[i])
		}
	}
	if kept.Need <= r.Allowed || len(kept.Variables) == 0 {
		return nil
	}
	return kept
}
