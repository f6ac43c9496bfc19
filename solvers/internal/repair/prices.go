package repair

import "netsynth/solvers/internal/problem"

// Prices are the dual variables λ of one case. Invariant: priced lists each node with a positive one, once.
type Prices struct {
	value  []float64 // by node
	priced []int32
}

// NewPrices returns prices of zero.
func NewPrices(nodes int) *Prices { return &Prices{value: make([]float64, nodes)} }

// Raise adds a positive amount to a node's price.
func (p *Prices) Raise(v int32, amount float64) {
	if p.value[v] == 0 {
		p.priced = append(p.priced, v)
	}
	p.value[v] += amount
}

// Clear sets all to zero, in time linear in those that were not.
func (p *Prices) Clear() {
	for _, v := range p.priced {
		p.value[v] = 0
	}
	p.priced = p.priced[:0]
}

// Sparse returns a copy of the positive ones.
func (p *Prices) Sparse() []problem.Price {
	prices := make([]problem.Price, len(p.priced))
	for i, v := range p.priced {
		prices[i] = problem.Price{Node: v, Value: p.value[v]}
	}
	return prices
}
