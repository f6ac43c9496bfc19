// Package formulation builds the full LP, with a flow for every arc in every scenario, and writes it out.
package formulation

import (
	"math"

	"netsynth/solvers/internal/highs"
	"netsynth/solvers/internal/problem"
)

// An LP is the paper's problem (1). Its first columns are the investments, and its first rows the
// balances of every node but the source, scenario by scenario.
//
// It is kept as small as the model allows. A capacity that investment cannot change is a bound and
// not a row; an arc that can carry nothing is left out; the two directions of an undirected arc
// share one row.
type LP struct {
	highs.Columns
	RowLower, RowUpper []float64

	p       *problem.Problem
	flows   []flowColumn // the columns after the investments
	carries []flowColumn // the rows after the balances
}

type flowColumn struct {
	scenario, arc int32
	backward      bool
}

// A use is one entry of an investment's column.
type use struct {
	row  int
	gain float64
}

// Build returns the full LP, or ErrTooLarge.
func Build(p *problem.Problem) (*LP, error) {
	if err := checkSize(p); err != nil {
		return nil, err
	}
	lp := &LP{p: p}
	view := p.NewView()
	for k := range p.Scenarios {
		lp.RowLower = append(lp.RowLower, view.Enter(k).Demand[1:]...)
	}
	lp.RowUpper = append(lp.RowUpper, lp.RowLower...)

	uses := make([][]use, p.Arcs())
	lp.eachUsableArc(func(k, j int, base, gain float64, needsRow bool) {
		if needsRow {
			uses[j] = append(uses[j], use{len(lp.RowLower), gain})
			lp.RowLower, lp.RowUpper = append(lp.RowLower, math.Inf(-1)), append(lp.RowUpper, base)
			lp.carries = append(lp.carries, flowColumn{scenario: int32(k), arc: int32(j)})
		}
	})
	for j := range uses {
		lp.Add(p.Cost[j], p.Floor[j], p.Limit[j])
		for _, u := range uses[j] {
			lp.Put(u.row, -u.gain)
		}
	}
	row := lp.BalanceRow(len(p.Scenarios), 1)
	lp.eachUsableArc(func(k, j int, base, _ float64, needsRow bool) {
		switch {
		case needsRow:
			lp.addFlow(k, j, false, 0, math.Inf(1))
			lp.Put(row, 1)
			if p.Undirected[j] {
				lp.addFlow(k, j, true, 0, math.Inf(1))
				lp.Put(row, 1)
			}
			row++
		case p.Undirected[j]:
			lp.addFlow(k, j, false, -base, base)
		default:
			lp.addFlow(k, j, false, 0, base)
		}
	})
	return lp, nil
}

func (lp *LP) eachUsableArc(visit func(k, j int, base, gain float64, needsRow bool)) {
	p, view := lp.p, lp.p.NewView()
	for k := range p.Scenarios {
		view.Enter(k)
		for j, base := range view.Base {
			gain := view.Gain[j]
			needsRow := base < 0 || (gain > 0 && p.Limit[j] > 0 && base < view.Ample())
			if base < 0 || (p.Tail[j] != p.Head[j] && (needsRow || base > 0)) {
				visit(k, j, min(base, view.Ample()), gain, needsRow)
			}
		}
	}
}

func (lp *LP) addFlow(k, j int, backward bool, lower, upper float64) {
	from, to := lp.p.Tail[j], lp.p.Head[j]
	if backward {
		from, to = to, from
	}
	lp.Add(0, lower, upper)
	lp.flows = append(lp.flows, flowColumn{int32(k), int32(j), backward})
	if from == to {
		return
	}
	if from != problem.Source {
		lp.Put(lp.BalanceRow(k, from), -1)
	}
	lp.Put(lp.BalanceRow(k, to), 1)
}

// BalanceRow is the row of a node, which may not be the source, in scenario k.
func (lp *LP) BalanceRow(k int, node int32) int { return k*(lp.p.Nodes-1) + int(node) - 1 }
