// Package rational solves a small instance in exact arithmetic, where floating point has failed to reach a proof: Benders' decomposition
// inside branch-and-bound, with every number a fraction. It has no tolerances, and none of the other solvers' techniques.
//
// Its proof must still be written in floats. So it solves for a little less than each demand, which leaves every inequality a margin that
// is far above the rounding of its weight.
package rational

import (
	"context"
	"errors"

	"netsynth/network"
)

// An instance is small if it has at most so many links, and so many in all its cases together.
const (
	mostLinks        = 150
	mostLinksInCases = 30_000
)

// mostWork, in operations on fractions, is about ten seconds.
const mostWork = 30_000_000

// Takes reports whether an instance is small enough to try.
func Takes(in *network.Instance) bool {
	links := len(in.Arcs)
	for _, v := range in.Nodes {
		if v.Supply != nil {
			links++
		}
	}
	return links <= mostLinks && float64(links+len(in.Nodes))*in.CaseCount() <= mostLinksInCases
}

// rounding is the share of its demand by which a case must be short to have no plan. It is above what a bottleneck must lack, and below
// what a case may lack and still be relied on.
const rounding = 1.5e-13

// margins are the shares to take off each demand, in turn. A larger one moves a near tie further from the edge. All are within what a
// plan may leave unserved, and the last only for demand without a price.
var margins = []float64{rounding, 1e-11, 9e-10, 5e-8}

var errGaveUp = errors.New("it has done all the work that it may")

// Solve returns the first solution that accept takes, or nil.
func Solve(ctx context.Context, in *network.Instance, accept func(*network.Solution) bool) *network.Solution {
	m := newModel(ctx, in)
	s, err := m.survey()
	if err != nil {
		return nil
	}
	if s.Status == network.Infeasible {
		if accept(s) {
			return s
		}
		return nil
	}
	for _, margin := range margins {
		search := m.newSearch(margin)
		if search.run() != nil {
			return nil
		}
		search.write(s)
		if accept(s) {
			return s
		}
	}
	return nil
}
