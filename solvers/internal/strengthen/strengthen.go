// Package strengthen makes rows that hold only for plans in whole modules, and are stronger between them. Each
// kind rests on a premise that a certificate states: a gate, a sufficient size, or a component with little to spare.
package strengthen

import (
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

// A RowMaker is for one goroutine.
type RowMaker struct {
	p          *problem.Problem
	floor      []float64
	plain      *dual.RowMaker
	view       *problem.View
	set        []problem.Price
	components components
}

// NewRowMaker returns one for a problem with modules.
func NewRowMaker(p *problem.Problem) *RowMaker {
	plain := dual.NewRowMaker(p)
	return &RowMaker{p: p, floor: p.Data().Floor, plain: plain, view: plain.View()}
}
