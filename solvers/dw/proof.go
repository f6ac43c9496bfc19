package dw

import (
	"math"

	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A proof is the columns that have weight.
type proof []weightedColumn

type weightedColumn struct {
	column
	weight float64
}

// proof reuses the memory of an earlier one.
func (m *master) proof(earlier proof) proof {
	columns := earlier[:0]
	for id, c := range m.columns {
		if weight := c.scale * m.weights[id]; weight > 0 {
			columns = append(columns, weightedColumn{c, weight})
		}
	}
	return columns
}

func (m *master) keepProofIfBetter() {
	if m.bound > m.bestBound {
		m.bestBound, m.bestProof = m.bound, m.proof(m.bestProof)
	}
}

// bestPrices are the last unless an earlier round's were better by more than the perturbation.
func (m *master) bestPrices() []problem.CasePrices {
	if m.bound < m.bestBound*(1-tolerance.ClosedGap) || math.IsNaN(m.bound) {
		return m.bestProof.prices(m.p)
	}
	return m.proof(nil).prices(m.p)
}

// prices fill each region's components, and take out in their place the mix of components that the weights give each output.
func (columns proof) prices(p *problem.Problem) []problem.CasePrices {
	type use struct {
		problem.Case
		output int32
	}
	var lists []dual.WeightedPrices
	var uses []use
	used, mixes, totals := map[use]float64{}, map[int32][]weightedColumn{}, map[int32]float64{}
	for _, c := range columns {
		if c.bounds != nil {
			mixes[c.bounds.output] = append(mixes[c.bounds.output], c)
			totals[c.bounds.output] += c.weight
		}
	}
	for _, c := range columns {
		if c.bounds == nil {
			lists = c.reason.Prices(lists, c.weight)
		}
		for _, hole := range c.components {
			key := use{c.reason.(dual.Cut).Case, hole.output}
			if totals[hole.output] == 0 {
				continue
			}
			if used[key] == 0 {
				uses = append(uses, key)
			}
			used[key] += c.weight
			lists = dual.Cut{Case: key.Case, Nodes: hole.nodes}.Prices(lists, c.weight)
		}
	}
	for _, key := range uses {
		for _, c := range mixes[key.output] {
			lists = dual.Cut{Case: key.Case, Nodes: c.bounds.nodes}.Prices(lists, -used[key]*c.weight/totals[key.output])
		}
	}
	return dual.Summed(p, lists)
}
