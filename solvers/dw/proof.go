package dw

import (
	"slices"

	"netsynth/solvers/internal/problem"
)

// A proof is the columns that have weight.
type proof []weightedColumn

type weightedColumn struct {
	problem.WeightedCut
	pockets []*pocket // that were taken out of the cut
	bounds  *pocket   // if set, the column is this pocket's row, and has no cut
}

// proof reuses the memory of an earlier one.
func (m *master) proof(earlier proof) proof {
	columns := earlier[:0]
	for id, c := range m.columns {
		if weight := c.scale * m.weights[id]; weight > 0 {
			columns = append(columns, weightedColumn{problem.WeightedCut{Cut: c.Cut, Weight: weight}, c.pockets, c.bounds})
		}
	}
	return columns
}

// prices fill each region's pockets, and take out in their place the mix of pockets that the weights give each output.
func (columns proof) prices(p *problem.Problem) []problem.CasePrices {
	type use struct {
		problem.Case
		output int32
	}
	var cuts []problem.WeightedCut
	var uses []use
	used, mixes, totals := map[use]float64{}, map[int32][]weightedColumn{}, map[int32]float64{}
	for _, c := range columns {
		if c.bounds != nil {
			mixes[c.bounds.output] = append(mixes[c.bounds.output], c)
			totals[c.bounds.output] += c.Weight
		}
	}
	for _, c := range slices.DeleteFunc(slices.Clone(columns), func(c weightedColumn) bool { return c.bounds != nil }) {
		cuts = append(cuts, c.WeightedCut)
		for _, hole := range c.pockets {
			key := use{c.Case, hole.output}
			if totals[hole.output] == 0 {
				continue
			}
			if used[key] == 0 {
				uses = append(uses, key)
			}
			used[key] += c.Weight
			cuts = append(cuts, problem.WeightedCut{Cut: problem.Cut{Case: c.Case, Nodes: hole.nodes}, Weight: c.Weight})
		}
	}
	var less []problem.WeightedCut
	for _, key := range uses {
		for _, c := range mixes[key.output] {
			less = append(less, problem.WeightedCut{Cut: problem.Cut{Case: key.Case, Nodes: c.bounds.nodes}, Weight: used[key] * c.Weight / totals[key.output]})
		}
	}
	return p.PricesLess(cuts, less)
}
