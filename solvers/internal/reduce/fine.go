package reduce

import (
	"slices"

	"netsynth/solvers/internal/problem"
)

// IsFine reports whether an arc has a module of which it would take millions to carry all demand. A MIP solver's tolerances hide one.
func IsFine(p *problem.Problem, j int) bool {
	return p.Module(j) > 0 && p.Module(j) < 1e-7*p.MaxDemand()
}

// WithoutFineModules is a relaxation, whose plans cost little more once they are rounded up.
func WithoutFineModules(p *problem.Problem) *problem.Problem {
	d := p.Data()
	d.Module = slices.Clone(d.Module)
	for j := range d.Module {
		if IsFine(p, j) {
			d.Module[j] = 0
		}
	}
	return p.With(d)
}
