package reduce

import (
	"math"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// SmallConsumers returns the problem with only those consumers that rounding could lose, in the
// same units, or nil if there are none. A plan must serve it too, and its own totals are small.
func SmallConsumers(p *problem.Problem) *problem.Problem {
	return consumersBetween(p, 0, tolerance.SmallConsumer*p.MaxDemand())
}

// LargeConsumers returns the problem with only the demands above a share of the largest total, or nil
// if that is all or none of them.
func LargeConsumers(p *problem.Problem, share float64) *problem.Problem {
	if p.LeastDemand() > share*p.MaxDemand() {
		return nil
	}
	return consumersBetween(p, share*p.MaxDemand(), math.Inf(1))
}

// HasDemandBetween reports whether any demand is above one share of the largest total, and up to another.
func HasDemandBetween(p *problem.Problem, low, high float64) bool {
	return consumersBetween(p, low*p.MaxDemand(), high*p.MaxDemand()) != nil
}

func consumersBetween(p *problem.Problem, above, most float64) *problem.Problem {
	if p.LeastDemand() > most {
		return nil
	}
	part := p.WithDemands(func(_ int, demand float64) float64 {
		if demand <= above || demand > most {
			return 0
		}
		return demand
	})
	if part.MaxDemand() == 0 {
		return nil
	}
	return part
}

// TinyConsumers is SmallConsumers for the demands that are lost in the tolerance of a cut on the others.
func TinyConsumers(p *problem.Problem) *problem.Problem {
	return consumersBetween(p, 0, 1e3*tolerance.CutViolation*p.MaxDemand())
}
