// Package dual holds the reasons behind a bound: node sets and node prices, and the rows that they imply for every plan.
package dual

import (
	"iter"
	"slices"

	"netsynth/solvers/internal/problem"
	"netsynth/solvers/internal/tolerance"
)

// A Cut is a node set that was short in a case.
type Cut struct {
	problem.Case
	Nodes   []int32
	Classes Classes // if set, the nodes are those of a contraction
}

// A WeightedCut is a master column with its value.
type WeightedCut struct {
	Cut
	Weight float64
}

// All yields a cut's nodes in the problem itself.
func (c Cut) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, v := range c.Nodes {
			members := c.Nodes[i : i+1]
			if c.Classes != nil {
				members = c.Classes[v]
			}
			for _, member := range members {
				if !yield(member) {
					return
				}
			}
		}
	}
}

// PricesOf sums, for each node, the weights of the cuts that hold it.
func PricesOf(p *problem.Problem, cuts []WeightedCut) []problem.CasePrices {
	var lists []WeightedPrices
	for _, cut := range cuts {
		if cut.Weight > 0 {
			lists = cut.Prices(lists, cut.Weight)
		}
	}
	return Summed(p, lists)
}

// Summed adds up the prices that each case has in several lists, each times its weight. A negative weight, later in the
// list, takes a price down to no less than zero.
func Summed(p *problem.Problem, lists []WeightedPrices) []problem.CasePrices {
	slices.SortStableFunc(lists, func(a, b WeightedPrices) int { return a.Compare(b.Case) })
	sums := newPriceSums(p)
	for _, list := range lists {
		sums.enter(list.Case)
		for v, price := range list.Prices {
			sums.add(v, list.Weight*price)
		}
	}
	return sums.all()
}

// WeightedPrices are a part of a case's.
type WeightedPrices struct {
	problem.Case
	Prices iter.Seq2[int32, float64]
	Weight float64
}

// priceSums adds up prices, for one case after another.
type priceSums struct {
	done  []problem.CasePrices
	now   problem.CasePrices
	dense []float64
}

func newPriceSums(p *problem.Problem) *priceSums {
	return &priceSums{dense: make([]float64, p.Nodes())}
}

func (s *priceSums) enter(c problem.Case) {
	if c != s.now.Case {
		s.all()
		s.now.Case = c
	}
}

func (s *priceSums) add(v int32, price float64) {
	if s.dense[v] == 0 && price > 0 {
		s.now.Prices = append(s.now.Prices, problem.Price{Node: v})
	}
	s.dense[v] += price
	if price < 0 && s.dense[v] < -tolerance.SameLevel*price { // what is left is rounding
		s.dense[v] = 0
	}
}

func (s *priceSums) all() []problem.CasePrices {
	for i, price := range s.now.Prices {
		s.now.Prices[i].Value = s.dense[price.Node]
		s.dense[price.Node] = 0
	}
	s.now.Prices = slices.DeleteFunc(s.now.Prices, func(price problem.Price) bool { return price.Value == 0 })
	if len(s.now.Prices) > 0 {
		s.done = append(s.done, s.now)
	}
	s.now.Prices = nil
	return s.done
}

// Sparse lists the positive prices of a vector by node.
func Sparse(dense []float64) []problem.Price {
	var prices []problem.Price
	for v, price := range dense {
		if price > 0 {
			prices = append(prices, problem.Price{Node: int32(v), Value: price})
		}
	}
	return prices
}

// Classes are the nodes of a problem for each node of its contraction.
type Classes [][]int32

// A Reason is why a row holds: it is what some prices say of every plan.
type Reason interface {
	// Prices appends those to a list, for a row with a weight.
	Prices(list []WeightedPrices, weight float64) []WeightedPrices
}

// Prices gives each node of the set the weight.
func (c Cut) Prices(list []WeightedPrices, weight float64) []WeightedPrices {
	each := func(yield func(int32, float64) bool) {
		for v := range c.All() {
			if !yield(v, 1) {
				return
			}
		}
	}
	return append(list, WeightedPrices{c.Case, each, weight})
}
