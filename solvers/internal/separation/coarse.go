package separation

import (
	"context"

	"netsynth/solvers/internal/decomposition"
	"netsynth/solvers/internal/reduce"
)

// coarsening is an oracle's state for Parameters.Coarse.
type coarsening struct {
	coarse       *Oracle // nil if that would not pay
	scansOfEvery int     // the work of the last round over every case, until its borders have been taken in
	scans, flows int     // of all coarse oracles so far
}

// IsCoarse reports whether the active cases are separated on a contraction.
func (o *Oracle) IsCoarse() bool { return o.coarse != nil }

// separateActive uses the coarse network if there is one. Its cuts are valid.
func (o *Oracle) separateActive(ctx context.Context, q decomposition.Query) (*cutRows, decomposition.Separation) {
	if o.parameters.Coarse && o.scansOfEvery > o.parameters.CoarsePasses*(o.p.Arcs()+o.p.Changes()) {
		o.coarsen()
	}
	o.scansOfEvery = 0
	if o.coarse == nil {
		return o.separate(ctx, q)
	}
	scans := o.coarse.Scans()
	rows, found := o.coarse.separate(ctx, q)
	o.scans += o.coarse.Scans() - scans
	o.flows += found.Flows
	if found.Bottleneck != nil { // only rounding, since a plan serves the whole network
		o.coarse = nil
		return o.separate(ctx, q)
	}
	return rows, found
}

// coarsen contracts every arc that has never been on the border of a cut.
func (o *Oracle) coarsen() {
	keep := make([]bool, o.p.Arcs())
	for _, w := range o.workers {
		for j, border := range w.borders {
			keep[j] = keep[j] || border
		}
	}
	o.coarse = nil
	if q, classes := reduce.Contract(o.p, keep, o.parameters.CoarseShare); q != nil {
		o.coarse = New(q, o.terms, o.settings, o.parameters)
		o.coarse.cases = o.cases
		for _, w := range o.coarse.workers {
			w.cuts.Classes = classes
		}
	}
}
