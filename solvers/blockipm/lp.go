package blockipm

import (
	"math"
	"slices"

	"netsynth/solvers/internal/problem"
)

// An lp is the full LP, laid out by arc or node first and then by scenario:
//
//	minimise cost·x + rate·f  subject to  0 ≤ x ≤ limit,  inflow − outflow ≥ demand at each node, and
//	−against·(base + gain·x) ≤ f ≤ base + gain·x  on each arc.
//
// Floors, and whatever is free, are part of the bases. A flow that can only be 0 has base and gain 0.
type lp struct {
	parameters
	scenarios  int
	arcs       []arc
	base, gain []float64
	rate       []float64 // the weighted flow costs, which only directed arcs may have; shedding is an arc from the source
	demand     []float64 // the source's are 0
	fixed      []float64 // by the problem's arc: the investment that is in the bases
}

type arc struct {
	index       int // the problem's, or −1 for shedding
	tail, head  int32
	against     float64 // 1 if undirected, and otherwise 0
	cost, limit float64 // the limit is 0 if no investment can help
}

func newLP(p *problem.Problem, tuning parameters) *lp {
	count, terms := p.Scenarios(), p.TermsWithFreeCapacity()
	l := &lp{parameters: tuning, scenarios: count, fixed: terms.Floor, demand: make([]float64, p.Nodes()*count)}
	base, gain := make([]float64, p.Arcs()*count), make([]float64, p.Arcs()*count)
	view, rate, costs := p.NewView(), make([]float64, p.Arcs()*count), make([]float64, p.Arcs())
	for k := range count {
		s := view.Enter(k).Scenario()
		for v, demand := range view.Demand {
			l.demand[v*count+k] = demand
		}
		p.FlowCosts(problem.Case{Scenario: k}, costs)
		weight := p.Weight(problem.Case{Scenario: k})
		for j, x := range l.fixed {
			rate[j*count+k] = weight * costs[j]
			base[j*count+k] = max(0, min(math.FMA(view.Gain[j], x, view.Base[j]), l.roomy*s.Total))
			if base[j*count+k] < s.Total && x < p.Useful(j) {
				gain[j*count+k] = view.Gain[j]
			}
		}
	}
	l.base, l.gain, l.rate = base[:0], gain[:0], rate[:0]
	for j := range p.Arcs() {
		a := arc{index: j, tail: p.Tail(j), head: p.Head(j), cost: terms.Cost[j]}
		bases, gains := base[j*count:][:count], gain[j*count:][:count]
		if slices.Max(gains) > 0 {
			a.limit = terms.Limit[j] - l.fixed[j]
		}
		if p.Undirected(j) {
			a.against = 1
		}
		if a.tail != a.head && (a.limit > 0 || slices.Max(bases) > 0) {
			l.arcs, l.base, l.gain = append(l.arcs, a), append(l.base, bases...), append(l.gain, gains...)
			l.rate = append(l.rate, rate[j*count:][:count]...)
		}
	}
	for v := range int32(p.Nodes()) {
		if demands := l.of(l.demand, int(v)); slices.Max(demands) > 0 && !math.IsInf(p.Unserved(v), 1) {
			l.arcs, l.base, l.gain = append(l.arcs, arc{index: -1, head: v}), append(l.base, demands...), append(l.gain, make([]float64, count)...)
			for k := range count {
				l.rate = append(l.rate, p.Weight(problem.Case{Scenario: k})*p.Unserved(v))
			}
		}
	}
	return l
}

// of returns one arc's or node's values, by scenario.
func (l *lp) of(values []float64, i int) []float64 { return values[i*l.scenarios:][:l.scenarios] }

// neighbours is the network without its source, whose price is 0. Node v is number v − 1.
func neighbours(p *problem.Problem) [][]int32 {
	lists := make([][]int32, p.Nodes()-1)
	for v := int32(1); int(v) < p.Nodes(); v++ {
		list := make([]int32, 0, len(p.Incident(v)))
		for _, j := range p.Incident(v) {
			if u := p.Other(j, v); u != v && u != problem.Source {
				list = append(list, u-1)
			}
		}
		slices.Sort(list)
		lists[v-1] = slices.Compact(list)
	}
	return lists
}
