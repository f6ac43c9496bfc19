package auto

import (
	"context"
	"math"

	"netsynth/solvers/blockipm"
	"netsynth/solvers/internal/problem"
)

// A selector watches dw, and weighs it against the interior-point method.
type selector struct {
	parameters
	p        *problem.Problem
	gap      float64
	analysis *blockipm.Analysis // nil while the interior point is known only to exceed ruledOut
	ruledOut float64
	chosen   bool
}

func (c *selector) prefersInteriorPoint(ctx context.Context, e problem.Effort) bool {
	worth := c.worthPaying(e)
	if worth < c.negligible {
		return false
	}
	if c.analysis == nil && worth > c.ruledOut {
		c.ruledOut = 2 * worth // so that the analysis is repeated only a few times
		c.analysis = blockipm.Analyse(ctx, c.p, c.ruledOut)
	}
	c.chosen = c.analysis != nil && c.analysis.Work() < worth && c.analysis.Fits() == nil
	return c.chosen
}

// worthPaying is the most work at which another method is the better choice.
func (c *selector) worthPaying(e problem.Effort) float64 {
	gain, ahead := 1.0, c.perExact*e.Ahead
	if c.gap >= c.looseGap {
		gain, ahead = c.looseGain, 0
	}
	if e.Columns == 0 {
		return c.predictionScale * math.Pow(float64(e.Invested), c.investedPower) * math.Pow(e.Entries, c.entriesPower) / gain
	}
	return max(ahead, (c.perScan*e.Scans+c.perRough*e.Rough+c.perExact*e.Exact)/c.overrun)
}

// hasWideBundle reports whether even dw's first round would cost more than the interior point. A repair buys parallel
// arcs one by one, and looks at all of them each time.
func hasWideBundle(ctx context.Context, p *problem.Problem) bool {
	if p.HasEvents() || p.Scenarios() == 1 {
		return false
	}
	tuning, widest := defaults(), float64(widestBundle(p))
	worth := tuning.perScan * widest * widest
	if worth < tuning.negligible {
		return false
	}
	analysis := blockipm.Analyse(ctx, p, worth)
	return analysis != nil && analysis.Work() < worth && analysis.Fits() == nil
}

// widestBundle is the most arcs that join the same two nodes.
func widestBundle(p *problem.Problem) (widest int) {
	count := make([]int, p.Nodes())
	for v := range int32(p.Nodes()) {
		for _, j := range p.Incident(v) {
			if u := p.Other(j, v); u != v {
				count[u]++
				widest = max(widest, count[u])
			}
		}
		for _, j := range p.Incident(v) {
			count[p.Other(j, v)] = 0
		}
	}
	return widest
}
