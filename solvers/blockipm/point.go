package blockipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"netsynth/solvers/internal/problem"
)

// pairs has a value for each inequality of the LP, in one slice and by kind.
type pairs struct {
	all            []float64
	upper, lower   []float64 // by arc and scenario: a flow's two bounds
	surplus        []float64 // by node and scenario
	floor, ceiling []float64 // by arc: an investment's
}

func (l *lp) newPairs() pairs {
	flows, arcs := len(l.base), len(l.arcs)
	p := pairs{all: make([]float64, 2*flows+len(l.demand)+2*arcs)}
	rest := p.all
	take := func(count int) []float64 {
		part := rest[:count:count]
		rest = rest[count:]
		return part
	}
	p.upper, p.lower, p.surplus, p.floor, p.ceiling = take(flows), take(flows), take(len(l.demand)), take(arcs), take(arcs)
	return p
}

// A point is an iterate, or a step. Each inequality has a slack and a dual value: the investment is
// its floor's slack, and the price a surplus's dual. One that does not apply has the slack 1 and the
// dual 0, and never moves.
//
// Invariant: the slacks of the arcs' bounds are those of the flows and the investments. Only the nodes'
// balances and the dual equations are met in the limit alone.
type point struct {
	flow        []float64
	slack, dual pairs
}

func (l *lp) newPoint() *point {
	return &point{make([]float64, len(l.base)), l.newPairs(), l.newPairs()}
}

// start returns a point at which every slack times its dual is the same.
func (l *lp) start(p *problem.Problem) *point {
	z, size := l.newPoint(), l.firstFlow*p.MaxDemand()/float64(p.Nodes())
	logs, priced := 0.0, 0.0
	for _, a := range l.arcs {
		if a.limit > 0 {
			logs += math.Log(a.cost)
			priced++
		}
	}
	product := size * l.firstPrice * max(math.Exp(logs/max(1, priced)), floats.Sum(l.rate)/float64(max(1, len(l.rate))))
	for j, a := range l.arcs {
		x := min(size, a.limit/2, product/a.cost)
		z.slack.floor[j] = x
		if a.limit < math.Inf(1) {
			z.slack.ceiling[j] = a.limit - x
		}
		for i := j * l.scenarios; i < (j+1)*l.scenarios; i++ {
			capacity := l.base[i] + l.gain[i]*x
			z.flow[i] = (1 - a.against) * min(size, capacity/2)
			z.slack.upper[i], z.slack.lower[i] = capacity-z.flow[i], a.against*capacity+z.flow[i]
		}
	}
	for i := l.scenarios; i < len(l.demand); i++ {
		z.slack.surplus[i] = size
	}
	for i, slack := range z.slack.all {
		if slack > 0 {
			z.dual.all[i] = product / slack
		} else {
			z.slack.all[i] = 1
		}
	}
	return z
}

// invested is an arc's investment beyond what is fixed.
func (z *point) invested(j int) float64 {
	if z.dual.floor[j] == 0 {
		return 0
	}
	return z.slack.floor[j]
}

// complementarity is the sum of each slack times its dual: the gap, once all equations are met.
func (z *point) complementarity() (sum float64, count int) {
	for i, dual := range z.dual.all {
		if dual > 0 {
			sum += dual * z.slack.all[i]
			count++
		}
	}
	return sum, count
}

// longest returns the step length, up to a bound, at which the first value reaches zero.
func longest(values, steps []float64, bound float64) float64 {
	steps = steps[:len(values)]
	for i, v := range values {
		if v+bound*steps[i] < 0 {
			bound = -v / steps[i]
		}
	}
	return bound
}

// lengths are those of a step in the slacks and in the duals.
type lengths struct{ primal, dual float64 }

// lengthsOf goes a share of the way to the boundary, but no more than the whole step.
func (z *point) lengthsOf(step *point, share float64) lengths {
	return lengths{share * longest(z.slack.all, step.slack.all, 1/share), share * longest(z.dual.all, step.dual.all, 1/share)}
}

func (z *point) productAfter(step *point, by lengths, i int) float64 {
	return (z.slack.all[i] + by.primal*step.slack.all[i]) * (z.dual.all[i] + by.dual*step.dual.all[i])
}
