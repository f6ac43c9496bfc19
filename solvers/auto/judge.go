package auto

import (
	"context"
	"math"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/problem"
)

// dw's work, in the unit of blockipm's. These are least-squares fits to about 200 generated instances of
// every topology, with 100 to 3,000 nodes and 2 to 60 scenarios. The prediction is typically off by a
// factor of 1.7; but the two methods' times part so fast that this seldom matters.
const (
	perScan  = 7.7
	perRough = 3.1
	perExact = 0.64

	predictionScale = 820
	investedPower   = 0.56
	entriesPower    = 0.86

	// With a gap of looseGap or more, dw needs no exact master, and gains more than an interior point does.
	looseGap  = 1e-3
	looseGain = 3

	// dw is given up once it has taken this many times what the interior point would.
	overrun = 1.2
	// Below this work there is nothing to win, and dw's answer, a vertex, has the plainer amounts and reasons.
	negligible = 3e5
)

// A judge watches dw, and weighs it against the interior-point method.
type judge struct {
	p        *problem.Problem
	gap      float64
	analysis *blockipm.Analysis // nil while the interior point is known only to exceed ruledOut
	ruledOut float64
	chosen   bool
}

func (j *judge) prefersInteriorPoint(ctx context.Context, e problem.Effort) bool {
	worth := j.worthPaying(e)
	if worth < negligible {
		return false
	}
	if j.analysis == nil && worth > j.ruledOut {
		j.ruledOut = 2 * worth // so that the analysis is repeated only a few times
		j.analysis = blockipm.Analyse(ctx, j.p, j.ruledOut)
	}
	j.chosen = j.analysis != nil && j.analysis.Work() < worth && j.analysis.Fits() == nil
	return j.chosen
}

// worthPaying is the most work at which another method is the better choice.
func (j *judge) worthPaying(e problem.Effort) float64 {
	gain, ahead := 1.0, perExact*e.Ahead
	if j.gap >= looseGap {
		gain, ahead = looseGain, 0
	}
	if e.Columns == 0 {
		return predictionScale * math.Pow(float64(e.Invested), investedPower) * math.Pow(e.Entries, entriesPower) / gain
	}
	return max(ahead, (perScan*e.Scans+perRough*e.Rough+perExact*e.Exact)/overrun)
}
