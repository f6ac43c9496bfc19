// Package sketch solves the full LP roughly, by a first-order method, to give dw a head start.
//
// With few scenarios one pass over all their flows is cheaper than one over the master's cuts, which
// are long and nested. The method is the primal–dual hybrid gradient of Chambolle and Pock (2011),
// with restarted Halpern averaging (Lu and Yang, 2024). Only the nodes' balances get prices; each
// arc's investment and flows are kept within its capacities exactly.
package sketch

import (
	"context"
	"math"

	"netsynth/solvers/internal/problem"
)

// parameters tune the method.
type parameters struct {
	// A restart comes once the average is leastAge old, and has lasted 1/restartFraction of the run. So
	// restarts are frequent at first, while the steps' balance is still far off.
	leastAge, restartFraction int
	// One restart's estimate of the balance is noisy, so it may change that only by the factor mostRebalance.
	mostRebalance float64
	// newtonEnd is the relative move at which an investment has been found.
	newtonEnd float64
}

func defaults() parameters {
	return parameters{leastAge: 20, restartFraction: 3, mostRebalance: 4, newtonEnd: 1e-9}
}

// A point is an iterate. Flows and prices are by arc or node first, and then by scenario.
type point struct{ plan, flow, price []float64 }

type method struct {
	parameters
	p         *problem.Problem
	terms     problem.Terms
	scenarios int

	base, gain, demand []float64
	degree             []float64

	now, next, anchor point   // the anchor is Halpern's
	balance           float64 // the primal step; the dual step is its inverse
	inflow            []float64
}

// A Sketch is a nearly optimal plan, with prices by scenario and node. Neither need be feasible.
type Sketch struct {
	Plan   []float64
	Prices [][]float64
}

// Draw runs the given number of iterations.
func Draw(ctx context.Context, p *problem.Problem, terms problem.Terms, iterations int) Sketch {
	m := newMethod(p, terms)
	for done, age := 0, 0; done < iterations && ctx.Err() == nil; done++ {
		age++
		m.step(float64(age) / float64(age+1))
		if age >= m.leastAge && age*m.restartFraction >= done {
			m.restart()
			age = 0
		}
	}
	s := Sketch{Plan: m.next.plan, Prices: make([][]float64, m.scenarios)}
	for k := range s.Prices {
		s.Prices[k] = make([]float64, p.Nodes())
		for v := range s.Prices[k] {
			s.Prices[k][v] = m.next.price[v*m.scenarios+k]
		}
	}
	return s
}

func newMethod(p *problem.Problem, terms problem.Terms) *method {
	scenarios := p.Scenarios()
	flows, prices := p.Arcs()*scenarios, p.Nodes()*scenarios
	m := &method{
		parameters: defaults(), p: p, terms: terms, scenarios: scenarios,
		base: make([]float64, flows), gain: make([]float64, flows), demand: make([]float64, prices),
		degree: make([]float64, p.Nodes()), inflow: make([]float64, prices),
		balance: p.MaxDemand() / float64(p.Nodes()) * float64(scenarios),
	}
	for _, z := range []*point{&m.now, &m.next, &m.anchor} {
		*z = point{append([]float64(nil), terms.Floor...), make([]float64, flows), make([]float64, prices)}
	}
	view := p.NewView()
	for k := range scenarios {
		view.Enter(k)
		for j, base := range view.Base {
			m.base[j*scenarios+k], m.gain[j*scenarios+k] = min(base, view.Ample()), view.Gain[j]
		}
		for v, demand := range view.Demand {
			m.demand[v*scenarios+k] = demand
		}
	}
	for j := range p.Arcs() {
		m.degree[p.Tail(j)]++
		m.degree[p.Head(j)]++
	}
	return m
}

// step sets next to one iteration from now, and moves now to a mix of the anchor and its own
// reflection in next.
func (m *method) step(share float64) {
	n, stride := m.scenarios, m.balance/2
	clear(m.inflow)
	for j := range m.p.Arcs() {
		from, to, at := int(m.p.Tail(j))*n, int(m.p.Head(j))*n, j*n
		flow, wanted, anchor := m.now.flow[at:at+n], m.next.flow[at:][:n], m.anchor.flow[at:][:n]
		base, gain := m.base[at:][:n], m.gain[at:][:n]
		low, high := m.now.price[from:][:n], m.now.price[to:][:n]
		out, in := m.inflow[from:][:n], m.inflow[to:][:n]
		against := 0.0
		if m.p.Undirected(j) {
			against = -1
		}
		for k := range flow {
			wanted[k] = flow[k] + stride*(high[k]-low[k])
		}
		x := m.invest(j, wanted, base, gain, against, stride)
		for k := range flow {
			capacity := base[k] + gain[k]*x
			wanted[k] = max(against*capacity, min(wanted[k], capacity))
			reflected := 2*wanted[k] - flow[k]
			in[k] += reflected
			out[k] -= reflected
			flow[k] = anchor[k] + share*(reflected-anchor[k])
		}
		m.next.plan[j] = x
		m.now.plan[j] = m.anchor.plan[j] + share*(2*x-m.now.plan[j]-m.anchor.plan[j])
	}
	for v := 1; v < m.p.Nodes(); v++ { // the source's price stays 0
		stride := 1 / (m.balance * max(1, m.degree[v]))
		for i := v * n; i < (v+1)*n; i++ {
			price := max(0, m.now.price[i]+stride*(m.demand[i]-m.inflow[i]))
			m.next.price[i] = price
			m.now.price[i] = m.anchor.price[i] + share*(2*price-m.now.price[i]-m.anchor.price[i])
		}
	}
}

// invest weighs an arc's cost against the flows that want more than its capacity. The slope of
// that trade is concave and piecewise linear, so Newton's method from the floor ends exactly.
func (m *method) invest(j int, wanted, base, gain []float64, against, stride float64) float64 {
	x, limit := m.terms.Floor[j], m.terms.Limit[j]
	pull := stride*m.terms.Cost[j] - m.now.plan[j]
	for m.terms.Cost[j] > 0 {
		slope, curvature := pull+x, 1.0
		for k, f := range wanted {
			if over := max(f, against*f) - base[k] - gain[k]*x; over > 0 {
				slope -= gain[k] * over
				curvature += gain[k] * gain[k]
			}
		}
		move := -slope / curvature
		if move <= m.newtonEnd*(x+stride) {
			break
		}
		x += move
		if x >= limit {
			return limit
		}
	}
	return x
}

// restart also rebalances the steps, so that flows and prices move equally far in their own norms.
func (m *method) restart() {
	var primal, dual float64
	for i, f := range m.next.flow {
		primal += 2 * (f - m.anchor.flow[i]) * (f - m.anchor.flow[i])
	}
	for i, price := range m.next.price {
		dual += m.degree[i/m.scenarios] * (price - m.anchor.price[i]) * (price - m.anchor.price[i])
	}
	if primal > 0 && dual > 0 {
		m.balance *= max(1/m.mostRebalance, min(m.mostRebalance, math.Sqrt(math.Sqrt(primal/dual)/m.balance)))
	}
	for _, z := range []point{m.now, m.anchor} {
		copy(z.plan, m.next.plan)
		copy(z.flow, m.next.flow)
		copy(z.price, m.next.price)
	}
}
