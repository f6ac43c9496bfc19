package dw

import (
	"context"
	"time"

	"netsynth/solvers/internal/separation"
)

// surveyIfSlow starts a survey beside a first round that turns out slow, so that there is a plan if the
// round is stopped. The plan is used for nothing else, so timing never changes a finished answer.
func (d *solver) surveyIfSlow(ctx context.Context) (collect func()) {
	seconds := d.slowFirstRound
	if deadline, limited := ctx.Deadline(); limited {
		seconds = min(seconds, d.slowShare*time.Until(deadline).Seconds())
	}
	ctx, cancel := context.WithCancel(ctx)
	found := make(chan *separation.Survey, 1)
	timer := time.AfterFunc(time.Duration(seconds*float64(time.Second)), func() { found <- separation.NewSurvey(ctx, d.p, d.settings) })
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
