package trusted

import (
	"math"
	"math/big"
)

// boundless is above any capacity that the numbers of an instance can give, and safe to add up.
const boundless = 1e200

// AtMost is false if either is NaN, or if b is infinite.
func AtMost(a, b float64) bool { return a <= b && !math.IsInf(b, 0) }

func bumped(x float64, tooLow bool) float64 {
	if tooLow {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

// twoSum returns the rounded sum, and exactly what that lacks (Knuth).
func twoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	fromB := sum - a
	return sum, (a - (sum - fromB)) + (b - fromB)
}

// Below this size a product's error may itself be lost, so it is taken to be there.
const underflow = 1e-290

func addUp(a, b float64) float64 {
	sum, rest := twoSum(a, b)
	return bumped(sum, rest > 0)
}

func mulUp(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	product := float64(a * b) // the conversion forbids fusing this with what follows
	return bumped(product, math.FMA(a, b, -product) > 0 || math.Abs(product) < underflow)
}

// divUp takes a positive divisor.
func divUp(a, b float64) float64 {
	quotient := a / b
	return bumped(quotient, mulDown(quotient, b) < a)
}

func addDown(a, b float64) float64 { return -addUp(-a, -b) }
func mulDown(a, b float64) float64 { return -mulUp(-a, b) }
func divDown(a, b float64) float64 { return -divUp(-a, b) }

// A Sum has no rounding. It is floats whose bits do not overlap, smallest first (Shewchuk, 1997). The zero value is 0.
type Sum []float64

// Add takes a finite term.
func (s *Sum) Add(x float64) {
	kept := (*s)[:0]
	for _, y := range *s {
		sum, rest := twoSum(x, y)
		if rest != 0 {
			kept = append(kept, rest)
		}
		x = sum
	}
	if x != 0 {
		kept = append(kept, x)
	}
	*s = kept
}

// addProduct is exact if the product is 0, or from 1e-290 to 1e300 in size.
func (s *Sum) addProduct(a, b float64) {
	if a == 0 || b == 0 {
		return
	}
	product := float64(a * b)
	s.Add(product)
	if rest := math.FMA(a, b, -product); rest != 0 {
		s.Add(rest)
	}
}

func (s *Sum) addTimes(other Sum, factor float64) {
	for _, part := range other {
		s.addProduct(part, factor)
	}
}

func (s Sum) positive() bool { return len(s) > 0 && s[len(s)-1] > 0 }

// Rounded is within two parts in 1e16 of the sum.
func (s Sum) Rounded() float64 { return s.folded(func(a, b float64) float64 { return a + b }) }

func (s Sum) up() float64   { return s.folded(addUp) }
func (s Sum) down() float64 { return s.folded(addDown) }

func (s Sum) folded(add func(a, b float64) float64) (total float64) {
	for _, part := range s {
		total = add(total, part)
	}
	return total
}

// wide has room for any sum of products of three floats, so that arithmetic on it is exact.
func wide(parts ...float64) *big.Float {
	total := new(big.Float).SetPrec(1 << 13)
	for _, part := range parts {
		total.Add(total, big.NewFloat(part))
	}
	return total
}
