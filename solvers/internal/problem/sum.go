package problem

import "math"

// A Sum carries its own rounding error along, which gives it about twice a float's digits
// (Ogita, Rump and Oishi, 2005). The zero value is 0.
type Sum struct{ high, low float64 }

// Add adds a finite number.
func (s *Sum) Add(x float64) {
	total := s.high + x
	fromX := total - s.high
	s.low += (s.high - (total - fromX)) + (x - fromX)
	s.high = total
}

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b) // the conversion forbids fusing this with what follows
	s.Add(product)
	s.low += math.FMA(a, b, -product)
}

// AddSum adds another sum.
func (s *Sum) AddSum(t Sum) {
	s.Add(t.high)
	s.low += t.low
}

// Minus returns the difference.
func (s Sum) Minus(t Sum) Sum {
	s.AddSum(Sum{-t.high, -t.low})
	return s
}

// AddTimes adds another sum times a factor.
func (s *Sum) AddTimes(t Sum, factor float64) {
	s.AddProduct(t.high, factor)
	s.AddProduct(t.low, factor)
}

// Value rounds the sum.
func (s Sum) Value() float64 { return s.high + s.low }
