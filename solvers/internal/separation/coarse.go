package separation

import (
	"netsynth/solvers/internal/problem"
)

// Coarse returns an oracle for the network in which every arc is contracted that has never been on the border of a cut.
// Its cuts are valid, and its plans are not. It returns nil if more than a share of the arcs would be left.
func (o *Oracle) Coarse(terms problem.Terms, s problem.Settings, most float64) *Oracle {
	keep := make([]bool, o.p.Arcs())
	for _, w := range o.workers {
		for j, border := range w.borders {
			keep[j] = keep[j] || border
		}
	}
	q, classes := o.p.Contract(keep, most)
	if q == nil {
		return nil
	}
	coarse := New(q, terms, s, o.parameters)
	for _, w := range coarse.workers {
		w.cuts.Classes = classes
	}
	return coarse
}
