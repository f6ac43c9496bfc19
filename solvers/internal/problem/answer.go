package problem

import (
	"iter"
	"slices"

	"netsynth/network"
	"netsynth/solvers/internal/tolerance"
)

// A Cut is a node set that was short in a case.
type Cut struct {
	Case
	Nodes   []int32
	Classes Classes // if set, the nodes are those of a contraction
}

// An Answer is what a built-in solver found. With neither Plan nor Bottleneck, it was stopped.
type Answer struct {
	Plan       []float64
	Running    float64      // the plan's running cost
	Prices     []CasePrices // in the order of their cases
	Bottleneck *Bottleneck
	Stats      network.Stats
	// With modules: the search's proof, or an outside solver's word, and what that bounds the cost by.
	Certificate *network.Certificate
	Claimed     bool
	WholeBound  float64
	Method      string // what ran, if the solver has a choice

	proved              bool // Prices are tidy, and prove bound
	bound               float64
	shaved, shavedShare float64 // what Shave took off the cost, and off each capacity
}

// CasePrices are the positive prices of one case.
type CasePrices struct {
	Case
	Prices []Price
}

// A Price is the dual variable λ of one node in one case.
type Price struct {
	Node  int32
	Value float64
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
func (p *Problem) PricesOf(cuts []WeightedCut) []CasePrices { return p.PricesLess(cuts, nil) }

// PricesLess is PricesOf, less the weights of some other sets, and no less than zero.
func (p *Problem) PricesLess(cuts, less []WeightedCut) []CasePrices {
	cuts = slices.DeleteFunc(slices.Clone(cuts), func(cut WeightedCut) bool { return cut.Weight <= 0 })
	for _, set := range less {
		cuts = append(cuts, WeightedCut{set.Cut, -set.Weight})
	}
	slices.SortStableFunc(cuts, func(a, b WeightedCut) int { return a.Compare(b.Case) })
	sums := p.newPriceSums()
	for _, cut := range cuts {
		sums.enter(cut.Case)
		for v := range cut.All() {
			sums.add(v, cut.Weight)
		}
	}
	return sums.all()
}

// Summed adds up the prices that each case has in several lists, each times its weight.
func (p *Problem) Summed(lists []WeightedPrices) []CasePrices {
	slices.SortStableFunc(lists, func(a, b WeightedPrices) int { return a.Compare(b.Case) })
	sums := p.newPriceSums()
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
	Case
	Prices iter.Seq2[int32, float64]
	Weight float64
}

// priceSums adds up prices, for one case after another.
type priceSums struct {
	done  []CasePrices
	now   CasePrices
	dense []float64
}

func (p *Problem) newPriceSums() *priceSums { return &priceSums{dense: make([]float64, p.nodes)} }

func (s *priceSums) enter(c Case) {
	if c != s.now.Case {
		s.all()
		s.now.Case = c
	}
}

func (s *priceSums) add(v int32, price float64) {
	if s.dense[v] == 0 && price > 0 {
		s.now.Prices = append(s.now.Prices, Price{Node: v})
	}
	s.dense[v] += price
	if price < 0 && s.dense[v] < -tolerance.SameLevel*price { // what is left is rounding
		s.dense[v] = 0
	}
}

func (s *priceSums) all() []CasePrices {
	for i, price := range s.now.Prices {
		s.now.Prices[i].Value = s.dense[price.Node]
		s.dense[price.Node] = 0
	}
	s.now.Prices = slices.DeleteFunc(s.now.Prices, func(price Price) bool { return price.Value == 0 })
	if len(s.now.Prices) > 0 {
		s.done = append(s.done, s.now)
	}
	s.now.Prices = nil
	return s.done
}

// Sparse lists the positive prices of a vector by node.
func Sparse(dense []float64) []Price {
	var prices []Price
	for v, price := range dense {
		if price > 0 {
			prices = append(prices, Price{int32(v), price})
		}
	}
	return prices
}
