package branchcut

import (
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A model is the problem as cuts over variables. Threads may share it.
type model struct {
	*pool
	floor      []float64 // by arc, in the problem's units
	enough     []float64 // likewise: the investment beyond which no flow needs any
	sufficient []float64 // that, with a checker's margin
	gates      problem.Gates
	base       float64 // the cost of the floors
	runningOf  map[problem.Case]int32
}

func newModel(p *problem.Problem) *model {
	terms, sufficient := p.Terms(), p.Sufficient(tolerance.Sufficient)
	m := &model{
		pool:  &pool{parameters: defaults(), p: p, history: &history{costs: make([][2]pseudoCost, p.Arcs())}},
		floor: terms.Floor, enough: p.Sufficient(0), sufficient: sufficient, gates: p.Gates(), runningOf: map[problem.Case]int32{},
	}
	for j, cost := range terms.Cost {
		v := variable{id: int32(j), cost: cost, most: p.Useful(j) - m.floor[j], limit: math.Inf(1), unit: 1, wholeCost: p.HasWholeCost(j) || p.Useful(j) == 0}
		if module := p.Module(j); module > 0 {
			fewest, most := p.Modules(j)
			limit := max(fewest, min(p.MostModules(j), math.Ceil(sufficient[j]/module)))
			m.floor[j], v.cost, v.most, v.limit, v.whole = fewest*module, cost*module, min(most, limit)-fewest, limit-fewest, true
		}
		m.variables, m.base = append(m.variables, v), m.base+cost*m.floor[j]
	}
	return m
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
		if variables[j].cost == 0 { // it is as high as can help
			value = variables[j].most
		}
		plan[j] = m.floor[j] + value*m.size(j)
		if variables[j].whole && value == math.Round(value) {
			plan[j] = math.Round(m.floor[j]/m.size(j)+value) * m.size(j)
		}
	}
	return plan
}

// counted is a plan in which no module counts for more than is enough. That changes nothing for a whole one, and lets the flows of
// any other find the cuts that count likewise.
func (m *model) counted(plan []float64) []float64 {
	plan = slices.Clone(plan)
	for j := range plan {
		if module := m.p.Module(j); module > m.enough[j] && m.floor[j] == 0 {
			plan[j] *= m.enough[j] / module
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
		if made.Gains[i] == 0 {
			continue
		}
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
	variables, _ := m.snapshot()
	r.drift = 1e-15 * max(made.Worth, r.Need)
	return r.tighten(variables)
}

func (m *model) runningCostOf(c problem.Case) int32 {
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, known := m.runningOf[c]; !known {
		m.runningOf[c] = int32(len(m.variables))
		m.variables = append(m.variables, variable{
			id: m.runningOf[c], cost: m.p.Weight(c), most: math.Inf(1), limit: math.Inf(1), unit: math.Ldexp(1, 8-math.Ilogb(m.p.Weight(c))),
		})
	}
	return m.runningOf[c]
}
