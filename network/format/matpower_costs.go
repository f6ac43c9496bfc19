package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"netsynth/internal/limits"
	"netsynth/network"
)

// The columns of gencost, and the one that PowerModels adds to a branch's for a candidate line.
const (
	costModel, costCount, firstCost = 0, 3, 4
	constructionCost                = 13
)

// fuelCosts are the linear costs, by generator.
type fuelCosts struct {
	linear                      []float64
	curved, piecewise, negative int
}

func (f *fuelCosts) read(row *matrixRow) {
	const piecewise, polynomial = 1, 2
	model, count := row.number("model", costModel), row.number("ncost", costCount)
	width := count
	if model == piecewise {
		width *= 2
	}
	if (model != piecewise && model != polynomial) || count < 0 || count != math.Trunc(count) || firstCost+width > float64(row.table.Columns) {
		row.fail(errors.New("its model must be 1 or 2, and its ncost fit its columns"))
		return
	}
	last, linear := firstCost+int(width)-1, 0.0
	switch {
	case count < 2:
	case model == piecewise:
		f.piecewise++
		linear = (row.number("cost", last) - row.number("cost", firstCost+1)) / cmp.Or(row.number("output", last-1)-row.number("output", firstCost), math.Inf(1))
	default:
		linear = row.number("cost", last-1)
		if count > 2 && row.number("cost", last-2) != 0 {
			f.curved++
		}
	}
	if linear < 0 {
		f.negative++
	}
	f.linear = append(f.linear, max(0, linear))
}

// addPlant gives a generator a node of its own, since a bus has only one supply and so one cost.
func (p *matpowerParser) addPlant(row *matrixRow, bus int, most float64) {
	if row.index >= len(p.fuel.linear) {
		row.fail(fmt.Errorf("gencost has only %d rows", len(p.fuel.linear)))
		return
	}
	if most <= 0 {
		return
	}
	id, supply := "g"+strconv.Itoa(row.index+1), fixedSupply(most)
	supply.FlowCost = p.fuel.linear[row.index]
	p.in.Nodes = append(p.in.Nodes, network.Node{ID: id, Supply: supply})
	p.in.Arcs = append(p.in.Arcs, network.Arc{ID: id, From: len(p.in.Nodes) - 1, To: bus, Capacity: *fixedSupply(unrated)})
}

func (p *matpowerParser) candidate(row *matrixRow) {
	from, fromConnected := p.find(row, branchFrom)
	to, toConnected := p.find(row, branchTo)
	if !fromConnected || !toConnected || row.number("status", branchInService) <= 0 {
		return
	}
	c := network.Capacity{Gain: cmp.Or(row.amountOrInf("rateA", rating), unrated), Cost: row.number("construction cost", constructionCost), Limit: 1, Module: 1}
	row.fail(cmp.Or(limits.Amount("rateA", c.Gain), limits.Amount("construction cost", c.Cost)))
	p.in.Arcs = append(p.in.Arcs, network.Arc{ID: "n" + strconv.Itoa(row.index+1), From: from, To: to, Undirected: true, Capacity: c})
}
