package blockipm

import (
	"context"
	"fmt"
	"math"

	"netsynth/solvers/blockipm/internal/cholesky"
	"netsynth/solvers/internal/problem"
)

// An Analysis is the symbolic factorisation of a problem, which tells what solving it would cost.
type Analysis struct {
	p       *problem.Problem
	pattern *cholesky.Pattern
}

// Work is counted in nanoseconds of one machine, so that kinds of work can be added up and set against
// another method's. Only the ratios matter.
const (
	perFlop      = 0.018 // on two threads
	perScattered = 0.6
	perEntry     = 1.2 // of the factor, for clearing it and in each solve
	perWeight    = 1.5 // K² for each arc
	perFlow      = 22  // in each solve
	solves       = 3
	// The iterates, steps and residuals take this many bytes for each flow.
	bytesPerFlow = 320
)

// typicalIterations is a fit to generated instances.
func typicalIterations(p *problem.Problem) float64 {
	return 6 * math.Pow(float64(len(p.Scenarios)), 0.27) * math.Pow(float64(p.Nodes), 0.13)
}

// Analyse returns nil if ctx ends, or if solving would clearly take more than the given work.
func Analyse(ctx context.Context, p *problem.Problem, mostWork float64) *Analysis {
	count := float64(len(p.Scenarios))
	if typicalIterations(p)*float64(p.Arcs())*count*count*perWeight > mostWork {
		return nil
	}
	pattern := cholesky.Analyse(ctx, neighbours(p), len(p.Scenarios), mostWork/typicalIterations(p)/perFlop)
	if pattern == nil {
		return nil
	}
	return &Analysis{p, pattern}
}

// Work predicts the whole solve.
func (a *Analysis) Work() float64 {
	return typicalIterations(a.p) * (a.factorWork() + solves*a.solveWork())
}

func (a *Analysis) flows() float64 { return float64(a.p.Arcs() * len(a.p.Scenarios)) }

func (a *Analysis) factorWork() float64 {
	return perFlop*a.pattern.Flops + perScattered*a.pattern.Scattered + perWeight*a.flows()*float64(len(a.p.Scenarios))
}

func (a *Analysis) solveWork() float64 { return perEntry*a.pattern.Entries + perFlow*a.flows() }

// correctors are worth more where a factorisation is dear beside a solve.
func (a *Analysis) correctors() int {
	const most = 4
	return int(min(most, 1+a.factorWork()/a.solveWork()/2))
}

// Fits returns an error that wraps problem.ErrTooLarge if the factor will not fit in memory.
func (a *Analysis) Fits() error { return fits(8*a.pattern.Entries + bytesPerFlow*a.flows()) }

func fits(bytes float64) error {
	if have := problem.MachineMemory(); bytes > have {
		return fmt.Errorf("%w: block-ipm's factor needs at least %.0f GiB of memory, and there is %.0f GiB; the solver dw does not build it",
			problem.ErrTooLarge, bytes/(1<<30), have/(1<<30))
	}
	return nil
}
