package dw

import (
	"context"
	"time"

	"netsynth/solvers/internal/repair"
)

// A first round that has lasted this long, or this share of the time limit, may not end in time.
const (
	slowFirstRound = 2 * time.Second
	slowShare      = 0.2
)

// survey finds the outages that must be left out, and a first plan. It reports whether to go on.
func (d *solver) survey(ctx context.Context) bool {
	if d.p.Surveyed { // as a part of a problem is
		return true
	}
	defer clock(&d.answer.Stats.PricingSeconds)()
	survey := repair.NewSurvey(ctx, d.p, d.Settings)
	if survey == nil {
		return false
	}
	d.p.LeftOut, d.p.Surveyed = survey.LeftOut, true
	d.answer.Bottleneck = survey.Bottleneck
	d.fallback = survey.Plan
	return survey.Bottleneck == nil
}

// insure starts a survey beside a first round that turns out slow, so that there is a plan if the
// round is stopped. The plan is used for nothing else, so timing never changes a finished answer.
func (d *solver) insure(ctx context.Context) (collect func()) {
	delay := slowFirstRound
	if deadline, limited := ctx.Deadline(); limited {
		delay = min(delay, time.Duration(slowShare*float64(time.Until(deadline))))
	}
	ctx, cancel := context.WithCancel(ctx)
	found := make(chan *repair.Survey, 1)
	timer := time.AfterFunc(delay, func() { found <- repair.NewSurvey(ctx, d.p, d.Settings) })
	return func() {
		cancel()
		if timer.Stop() {
			return
		}
		if survey := <-found; survey != nil && survey.Bottleneck == nil {
			d.fallback = survey.Plan
		}
	}
}
