package solvers_test

import (
	"math"
	"math/big"
	"slices"

	"netsynth/internal/files/links"
	"netsynth/network"
)

// An exactModel is a tiny instance as its cuts, one for every node set in every case, in rational numbers.
type exactModel struct {
	in    *network.Instance
	links []links.Link
	cuts  map[string][]exactCut // by case
	// omitted are the cases that no plan serves and that may be left out.
	omitted  map[string]bool
	feasible bool
}

// An exactCut is Σ gains·x ≥ demand − base. Without demand, it keeps one capacity from being negative.
type exactCut struct {
	gains        []*big.Rat
	demand, base *big.Rat
}

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// need forgives a share of the demand, or of a negative base.
func (c exactCut) need(share float64) *big.Rat {
	need := new(big.Rat).Sub(c.demand, c.base)
	if c.demand.Sign() == 0 && need.Sign() > 0 {
		return times(need, rat(1-share))
	}
	return need.Sub(need, times(c.demand, rat(share)))
}

func (c exactCut) holds(plan []float64, share float64) bool {
	left := c.need(share)
	for j, gain := range c.gains {
		if gain.Sign() > 0 && math.IsInf(plan[j], 1) {
			return true
		} else if gain.Sign() > 0 {
			left.Sub(left, times(gain, rat(plan[j])))
		}
	}
	return left.Sign() <= 0
}

// decimalRounding is what writing tenths as floats can make of a tie.
const decimalRounding = 1e-14

func newExactModel(in *network.Instance) *exactModel {
	m := &exactModel{in: in, links: links.Of(in), cuts: map[string][]exactCut{}, omitted: map[string]bool{}, feasible: true}
	var add func(c network.Case)
	add = func(c network.Case) {
		m.addCase(c)
		for j := 0; c.Contingency == 0 && len(c.Lost) < in.Outages && j < len(in.Arcs); j++ {
			if len(c.Lost) == 0 || j > slices.Max(c.Lost) {
				add(network.Case{Scenario: c.Scenario, Lost: append(slices.Clip(c.Lost), j)})
			}
		}
	}
	for k := range in.Scenarios {
		for contingency := range 1 + len(in.Contingencies) {
			add(network.Case{Scenario: k, Contingency: contingency})
		}
	}
	return m
}

func (m *exactModel) addCase(c network.Case) {
	s, standing, limits := m.in.CaseScenario(c), slices.Clone(m.links), make([]float64, len(m.links))
	for j, l := range standing {
		changes, index := s.Arcs, j
		if l.Supply {
			changes, index = s.Supply, l.To
		}
		if at := slices.IndexFunc(changes, func(c network.Change) bool { return c.Index == index }); at >= 0 {
			standing[j].Base, standing[j].Gain = changes[at].Base, changes[at].Gain
		}
		limits[j] = l.Limit
	}
	cutOf := func(counts func(j int) bool) exactCut {
		cut := exactCut{demand: rat(0), base: rat(0)}
		for j, l := range standing {
			cut.gains = append(cut.gains, rat(0))
			if counts(j) {
				cut.gains[j] = rat(l.Gain)
				cut.base.Add(cut.base, rat(l.Base))
			}
		}
		return cut
	}
	var cuts []exactCut
	for own := range standing {
		cuts = append(cuts, cutOf(func(j int) bool { return j == own }))
	}
	for set := 1; set < 1<<len(m.in.Nodes); set++ {
		holds := func(v int) bool { return v >= 0 && set>>v&1 == 1 }
		cut := cutOf(func(j int) bool {
			l := standing[j]
			return holds(l.From) != holds(l.To) && (holds(l.To) || l.Undirected)
		})
		for v, node := range m.in.Nodes {
			if at := slices.IndexFunc(s.Demand, func(d network.Demand) bool { return d.Node == v }); at >= 0 {
				node.Demand = s.Demand[at].Value
			}
			if holds(v) && node.UnservedCost == nil {
				cut.demand.Add(cut.demand, rat(node.Demand))
			}
		}
		cuts = append(cuts, cut)
	}
	switch {
	case !slices.ContainsFunc(cuts, func(cut exactCut) bool { return !cut.holds(limits, decimalRounding) }):
		m.cuts[s.ID] = cuts
	case len(c.Lost) > 0 || (c.Contingency > 0 && m.in.LeaveOut):
		m.omitted[s.ID] = true
	default:
		m.feasible = false
	}
}

// optimum is the simplex method on the dual, with Bland's rule. The model must be feasible.
func (m *exactModel) optimum() float64 {
	rows := len(m.links)
	var columns [][]*big.Rat // each with its reduced profit last
	unit := func(j int, entry, profit float64) {
		column := make([]*big.Rat, rows+1)
		for i := range column {
			column[i] = rat(0)
		}
		column[j], column[rows] = rat(entry), rat(profit)
		columns = append(columns, column)
	}
	basis, values := make([]int, rows), []*big.Rat{}
	for j, l := range m.links {
		basis[j], values = j, append(values, rat(l.Cost))
		unit(j, 1, 0)
	}
	values = append(values, rat(0)) // the objective, negated
	for j, l := range m.links {
		if !math.IsInf(l.Limit, 1) {
			unit(j, -1, -l.Limit)
		}
	}
	for _, cuts := range m.cuts {
		for _, cut := range cuts {
			if need := cut.need(decimalRounding); need.Sign() > 0 {
				columns = append(columns, append(slices.Clone(cut.gains), need))
			}
		}
	}
	for {
		entering := slices.IndexFunc(columns, func(column []*big.Rat) bool { return column[rows].Sign() > 0 })
		if entering < 0 {
			value, _ := values[rows].Float64()
			return m.in.Constant - value
		}
		pivot, leaving := slices.Clone(columns[entering]), -1
		for i := range rows {
			if pivot[i].Sign() <= 0 {
				continue
			}
			if leaving < 0 {
				leaving = i
			} else if order := times(values[i], pivot[leaving]).Cmp(times(values[leaving], pivot[i])); order < 0 || (order == 0 && basis[i] < basis[leaving]) {
				leaving = i
			}
		}
		for _, column := range append(columns, values) {
			eliminate(column, pivot, leaving)
		}
		basis[leaving] = entering
	}
}

func eliminate(column, pivot []*big.Rat, row int) {
	if column[row].Sign() == 0 {
		return
	}
	factor := new(big.Rat).Quo(column[row], pivot[row])
	for i := range column {
		if pivot[i].Sign() != 0 {
			column[i] = new(big.Rat).Sub(column[i], times(factor, pivot[i]))
		}
	}
	column[row] = factor
}
