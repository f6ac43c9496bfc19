package repair

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"netsynth/solvers/internal/problem"
)

// A Survey is what can be learnt with every investment at its limit. Then nearly every shortage is
// mended by one short path, so a survey is much faster than a round of pricing.
type Survey struct {
	LeftOut    problem.LeftOut
	Bottleneck *problem.Bottleneck // of a scenario or a contingency
	Plan       []float64           // what the survey's flows used: feasible, but heedless of cost
}

// NewSurvey looks at every case, or returns nil if ctx ends first.
func NewSurvey(ctx context.Context, p *problem.Problem, s problem.Settings) *Survey {
	survey := &Survey{Bottleneck: p.Stuck, Plan: slices.Clone(p.Floor)}
	for band := p; band != nil; band = band.SmallConsumers() {
		known := *band
		known.LeftOut = survey.LeftOut
		parts := make([]surveyor, p.Workers(s.Threads))
		var workers sync.WaitGroup
		for i := range parts {
			workers.Go(func() { parts[i].run(ctx, NewRouter(&known, s.NewFlow()), i, len(parts)) })
		}
		workers.Wait()
		if ctx.Err() != nil {
			return nil
		}
		survey.add(parts)
	}
	return survey
}

func (s *Survey) add(parts []surveyor) {
	proofs := s.LeftOut.Proofs
	for _, part := range parts {
		proofs = append(proofs, part.leftOut...)
		if s.Bottleneck == nil {
			s.Bottleneck = part.bottleneck
		}
		for j, x := range part.used {
			s.Plan[j] = max(s.Plan[j], x)
		}
	}
	s.LeftOut = problem.Smallest(proofs)
}

type surveyor struct {
	leftOut    []problem.Bottleneck
	bottleneck *problem.Bottleneck
	used       []float64
}

func (s *surveyor) run(ctx context.Context, r *Router, part, parts int) {
	for j := range r.Plan {
		r.Plan[j] = r.p.Useful(j)
	}
	s.used = make([]float64, r.p.Arcs())
	r.observe = func(m mark) { s.measure(r, m) }
	r.everyCase(ctx, part, parts, func() bool {
		b := r.bottleneck(0)
		switch {
		case b == nil:
			return true
		case b.LostCount() > 0:
			s.leftOut = append(s.leftOut, *b)
		default:
			s.bottleneck = cmp.Or(s.bottleneck, b)
			s.leaveOutEveryOutage(r.p, b)
		}
		return false
	})
}

// leaveOutEveryOutage is for a scenario that cannot be served even with nothing lost.
func (s *surveyor) leaveOutEveryOutage(p *problem.Problem, b *problem.Bottleneck) {
	for j := 0; b.Contingency == 0 && p.Outages > 0 && j < p.Losable(); j++ {
		s.leftOut = append(s.leftOut, problem.Bottleneck{Case: problem.Outage(b.Scenario, []int32{int32(j)}), Nodes: b.Nodes})
	}
}

// measure takes note of the investment that the flow needs on each arc that may have changed.
func (s *surveyor) measure(r *Router, m mark) {
	for _, entry := range r.arcs[m.arcs:] {
		j := int(entry.arc)
		if gain := r.view.Gain[j]; gain > 0 {
			// The flow on a wide arc is known only to within dust.
			needed := (math.Abs(r.flow(j)) + r.g.Dust - r.view.Base[j]) / gain
			s.used[j] = max(s.used[j], min(needed*(1+0x1p-50), r.p.Useful(j)))
		}
	}
}
