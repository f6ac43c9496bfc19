package auto

import (
	"context"
	"math"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/problem"
)

// A judge watches dw, and weighs it against the interior-point method.
type judge struct {
	parameters
	p        *problem.Problem
	gap      float64
	analysis *blockipm.Analysis // nil while the interior point is known only to exceed ruledOut
	ruledOut float64
	chosen   bool
}

func (j *judge) prefersInteriorPoint(ctx context.Context, e problem.Effort) bool {
	worth := j.worthPaying(e)
	if worth < j.negligible {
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
	gain, ahead := 1.0, j.perExact*e.Ahead
	if j.gap >= j.looseGap {
		gain, ahead = j.looseGain, 0
	}
	if e.Columns == 0 {
		return j.predictionScale * math.Pow(float64(e.Invested), j.investedPower) * math.Pow(e.Entries, j.entriesPower) / gain
	}
	return max(ahead, (j.perScan*e.Scans+j.perRough*e.Rough+j.perExact*e.Exact)/j.overrun)
}

// hasWideBundle reports whether even dw's first round would cost more than the interior point. A repair buys parallel
// arcs one by one, and looks at all of them each time.
func hasWideBundle(ctx context.Context, p *problem.Problem) bool {
	if p.HasEvents() || p.Scenarios() == 1 {
		return false
	}
	tuning, widest := defaults(), float64(p.WidestBundle())
	worth := tuning.perScan * widest * widest
	if worth < tuning.negligible {
		return false
	}
	analysis := blockipm.Analyse(ctx, p, worth)
	return analysis != nil && analysis.Work() < worth && analysis.Fits() == nil
}
