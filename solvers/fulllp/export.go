package fulllp

import (
	"errors"
	"io"
	"math"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/formulation"
	"netsynth/solvers/internal/problem"
)

// ErrTooLarge means that the full LP cannot be built on this machine.
var ErrTooLarge = problem.ErrTooLarge

// An Export is the full LP, ready to be written for another solver.
type Export struct {
	CostUnit   float64 // the LP's optimum times this is the cost
	FarFromOne bool    // it has numbers on which LP solvers can report wrong optima

	lp *formulation.LP
}

// NewExport builds the LP in the instance's units, or scaled as the built-in solvers see it.
func NewExport(in *network.Instance, scaled bool) (*Export, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if in.HasEvents() {
		return nil, errors.New("the instance has contingencies or outages: write them out first, with solvers.Expand")
	}
	view := problem.Unscaled
	if scaled {
		view = problem.New
	}
	p := view(in)
	lp, err := formulation.Build(p)
	if err != nil {
		return nil, err
	}
	far := slices.ContainsFunc(slices.Concat(lp.Cost, lp.Value, lp.RowLower), farFromOne)
	return &Export{CostUnit: p.CostUnit(), FarFromOne: far, lp: lp}, nil
}

func farFromOne(v float64) bool {
	return v != 0 && !math.IsInf(v, 0) && math.Abs(math.Log10(math.Abs(v))) > 6
}

// WriteMPS writes free MPS.
func (e *Export) WriteMPS(w io.Writer) error { return e.lp.WriteMPS(w) }

// WriteLP writes the CPLEX LP format.
func (e *Export) WriteLP(w io.Writer) error { return e.lp.WriteLP(w) }
