package repair

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"netsynth/solvers/internal/problem"
)

// A Shortage is the demand that a maximum flow leaves unserved in one case.
type Shortage struct {
	problem.Case
	Amount float64
}

// Shortages lists the cases that a plan does not serve, worst first. It passes over the events of a
// scenario that is short by more than the given amount even without them. If ctx ends, the list is partial.
func Shortages(ctx context.Context, p *problem.Problem, plan []float64, negligible float64, s problem.Settings) []Shortage {
	parts := make([][]Shortage, p.Workers(s.Threads))
	var workers sync.WaitGroup
	for i := range parts {
		workers.Go(func() {
			r := NewRouter(p, s.NewFlow())
			r.SetPlan(plan)
			r.everyCase(ctx, i, len(parts), func() bool {
				amount := r.unserved()
				if amount > negligible {
					parts[i] = append(parts[i], Shortage{r.Case(), amount})
					return false
				}
				for _, v := range r.short { // forgiven, so that the next case does not search for it again
					r.addExcess(v, -max(0, r.g.Excess[v]))
				}
				return true
			})
		})
	}
	workers.Wait()
	all := slices.Concat(parts...)
	slices.SortFunc(all, func(a, b Shortage) int { return cmp.Or(cmp.Compare(b.Amount, a.Amount), a.Compare(b.Case)) })
	return all
}

func (r *Router) unserved() (amount float64) {
	for _, v := range r.short {
		amount += max(0, r.g.Excess[v])
	}
	return amount
}
