package verify

import (
	"math"
	"math/big"
)

// An exactSum holds a sum without any rounding, as floats whose bits do not overlap, smallest first
// (Shewchuk, 1997). The zero value is 0. No term may overflow.
type exactSum []float64

func (s *exactSum) add(x float64) {
	kept := (*s)[:0]
	for _, y := range *s {
		high := x + y
		fromY := high - x
		if low := (x - (high - fromY)) + (y - fromY); low != 0 {
			kept = append(kept, low)
		}
		x = high
	}
	if x != 0 {
		kept = append(kept, x)
	}
	*s = kept
}

// addProduct is exact if the product is 0, or from 1e-290 to 1e300 in size.
func (s *exactSum) addProduct(a, b float64) {
	if a == 0 || b == 0 {
		return
	}
	product := float64(a * b) // the conversion forbids fusing this with what follows
	s.add(product)
	if low := math.FMA(a, b, -product); low != 0 {
		s.add(low)
	}
}

// addTimes adds the parts of another sum, each times a factor.
func (s *exactSum) addTimes(parts []float64, factor float64) {
	for _, part := range parts {
		s.addProduct(part, factor)
	}
}

func (s exactSum) positive() bool { return len(s) > 0 && s[len(s)-1] > 0 }

// rounded is within two parts in 1e16 of the sum.
func (s exactSum) rounded() (total float64) {
	for _, part := range s {
		total += part
	}
	return total
}

// wideBits holds any sum of products of three floats, so that arithmetic at this precision is exact.
const wideBits = 1 << 13

func wide(x float64) *big.Float { return new(big.Float).SetPrec(wideBits).SetFloat64(x) }

func (s exactSum) wide() *big.Float {
	total := wide(0)
	for _, part := range s {
		total.Add(total, wide(part))
	}
	return total
}

func roundedDown(x *big.Float) float64 {
	nearest, accuracy := x.Float64()
	if accuracy == big.Above {
		return math.Nextafter(nearest, math.Inf(-1))
	}
	return nearest
}
