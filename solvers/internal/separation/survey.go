package separation

import (
	"cmp"
	"context"
	"sync"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/repair"
	"netsynth/solvers/maxflow"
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
	survey := &Survey{Bottleneck: p.Stuck(), Plan: p.LeastPlan()}
	for band := p; band != nil; band = band.SmallConsumers() {
		known := band.LeavingOut(survey.LeftOut)
		parts := make([]surveyor, p.Workers(s.Threads))
		var workers sync.WaitGroup
		for i := range parts {
			workers.Go(func() { parts[i].run(ctx, known, s.NewFlow(), repair.Part{Index: i, Of: len(parts)}) })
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

func (s *surveyor) run(ctx context.Context, p *problem.Problem, algorithm maxflow.Algorithm, part repair.Part) {
	kit := repair.NewKit(p, p.Terms(), algorithm, repair.Defaults())
	for j := range kit.Flow.Plan {
		kit.Flow.Plan[j] = p.Useful(j)
	}
	s.used = make([]float64, p.Arcs())
	kit.Walker.Observe = func(j int) { s.used[j] = max(s.used[j], min(kit.Flow.Needs(j), p.Useful(j))) }
	kit.Walker.Mend = func() bool {
		b := kit.Buyer.Bottleneck()
		switch {
		case b == nil:
			return true
		case b.LostCount() > 0:
			s.leftOut = append(s.leftOut, *b)
		default:
			s.bottleneck = cmp.Or(s.bottleneck, b)
			s.leaveOutEveryOutage(p, b)
		}
		return false
	}
	kit.Walker.EveryCase(ctx, part)
}

// leaveOutEveryOutage is for a scenario that cannot be served even with nothing lost.
func (s *surveyor) leaveOutEveryOutage(p *problem.Problem, b *problem.Bottleneck) {
	for j := 0; b.Contingency == 0 && p.Outages() > 0 && j < p.Losable(); j++ {
		s.leftOut = append(s.leftOut, problem.Bottleneck{Case: problem.Outage(b.Scenario, []int32{int32(j)}), Nodes: b.Nodes})
	}
}
