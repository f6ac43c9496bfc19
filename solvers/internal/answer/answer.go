// Package answer holds what a built-in solver found, and works out what that proves, as a checker will.
package answer

import (
	"netsynth/network"
	"netsynth/solvers/internal/dual"
	"netsynth/solvers/internal/problem"
)

// An Answer is what a built-in solver found. With neither Plan nor Bottleneck, it was stopped.
type Answer struct {
	Plan       []float64
	Running    float64           // the plan's running cost
	Prices     []dual.CasePrices // in the order of their cases
	Bottleneck *problem.Bottleneck
	Stats      network.Stats
	// With modules: the search's proof, or an outside solver's word, and what that bounds the cost by.
	Certificate *network.Certificate
	Claimed     bool
	WholeBound  float64
	Method      string // what ran, if the solver has a choice

	proved                   bool // Prices are tidy, and prove bound
	bound                    float64
	roundedOff, roundedShare float64 // what RoundOff took off the cost, and off each capacity
}

// Gap proves an answer that has a plan, and returns the share of its cost left unproved.
func (a *Answer) Gap(p *problem.Problem) float64 { return gapOf(p, a.Cost(p), a.Bound(p)) }

// Cost is that of an answer's plan, to build and to run.
func (a *Answer) Cost(p *problem.Problem) float64 { return p.PlanCost(a.Plan) + a.Running }

func gapOf(p *problem.Problem, cost, bound float64) float64 {
	if cost <= bound {
		return 0
	}
	return (cost - bound) / p.CostScale(cost)
}

// SetBound is for a reduction that knows what the prices prove. They are then left as they are.
func (a *Answer) SetBound(bound float64) { a.bound, a.proved = bound, true }

// SetPrices replaces them by some that are yet to be proved.
func (a *Answer) SetPrices(prices []dual.CasePrices) { a.Prices, a.proved = prices, false }
