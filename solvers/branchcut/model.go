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
	floor      []float64  // by arc, in the problem's units
	enough     []float64  // likewise: the investment beyond which no flow needs any
	sufficient []float64  // that, with a checker's margin
	leaves     [][2]int32 // the reason for those
	gates      problem.Gates
	base       float64 // the cost of the floors
	dearest    float64 // of the running costs, for a unit of weight
	headroom   float64 // a factor on the LP's investments that have no module
	runningOf  map[problem.Case]int32
}

func newModel(p *problem.Problem) *model {
	terms := p.Terms()
	enough, _ := p.Sufficient(0)
	sufficient, leaves := p.Sufficient(tolerance.Sufficient)
	m := &model{
		pool:  &pool{parameters: defaults(), p: p, history: &history{costs: make([][2]pseudoCost, p.Arcs())}},
		floor: terms.Floor, enough: enough, sufficient: sufficient, leaves: leaves, gates: p.Gates(), runningOf: map[problem.Case]int32{},
	}
	m.dearest, m.headroom = p.DearestPrice(), 1
	if p.DearestRunningCost() > neverPrice { // the LP meets a cut only nearly, and even that shortfall would be dear
		m.headroom = 1 + 10*tolerance.RowViolation
	}
	for j, cost := range terms.Cost {
		v := variable{id: int32(j), cost: cost, most: p.Useful(j) - m.floor[j], limit: math.Inf(1), unit: 1, wholeCost: p.HasWholeCost(j) || p.Useful(j) == 0}
		if module := p.Module(j); module > 0 {
			fewest, most := p.Modules(j)
			limit := max(fewest, min(p.MostModules(j), math.Ceil(sufficient[j]/module)))
			m.floor[j], v.cost, v.most, v.limit, v.whole = fewest*module, cost*module, min(most, limit)-fewest, limit-fewest, true
			v.unit = max(1, powerOfTwoNear(leastStep/module))
		}
		m.variables, m.base = append(m.variables, v), m.base+cost*m.floor[j]
	}
	return m
}

// neverPrice is how many times dearer than building a running cost must be, to stand for "never".
const neverPrice = 1e3

// leastStep is the least capacity, of a scaled demand of about 1000, that the LP measures a variable by. Its tolerances would hide a finer module.
const leastStep = 1.0 / 64

func powerOfTwoNear(x float64) float64 { return math.Ldexp(1, math.Ilogb(x)) }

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
		if !variables[j].whole {
			value = min(value*m.headroom, max(value, variables[j].most))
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
		r.Need -= tolerance.Reading * made.Worth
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
			id: m.runningOf[c], cost: m.p.Weight(c), most: math.Inf(1), limit: math.Inf(1), unit: m.runningUnit(c),
		})
	}
	return m.runningOf[c]
}

// runningUnit makes a unit of running cost cost about as much as a module does. Where demand has a price that means "never", a cut at that
// price would then dwarf its own variable. So the unit is at least a small share of what such a cut can ask.
func (m *model) runningUnit(c problem.Case) float64 {
	const leastShare = 1e-7
	return powerOfTwoNear(max(256/powerOfTwoNear(m.p.Weight(c)), leastShare*m.dearest*m.p.MaxDemand()))
}
