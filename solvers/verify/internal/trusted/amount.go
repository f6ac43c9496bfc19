package trusted

import (
	"math"
	"math/bits"
)

// An Amount is a signed 128-bit count of quanta. Flows are counted in these, so that adding 1e-9 to 1e9 loses nothing.
type Amount struct {
	high int64
	low  uint64
}

// Quanta converts a whole number from 0 to 2^126.
func Quanta(count float64) Amount {
	high := math.Floor(count / (1 << 64))
	return Amount{int64(high), uint64(count - high*(1<<64))}
}

// Plus is a + b.
func (a Amount) Plus(b Amount) Amount {
	low, carry := bits.Add64(a.low, b.low, 0)
	return Amount{a.high + b.high + int64(carry), low}
}

// Minus is a − b.
func (a Amount) Minus(b Amount) Amount {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return Amount{a.high - b.high - int64(borrow), low}
}

// Negated is −a.
func (a Amount) Negated() Amount { return Amount{}.Minus(a) }

// Above is a > b.
func (a Amount) Above(b Amount) bool { return a.high > b.high || (a.high == b.high && a.low > b.low) }

// Positive is a > 0.
func (a Amount) Positive() bool { return a.Above(Amount{}) }

// Negative is a < 0.
func (a Amount) Negative() bool { return a.high < 0 }

// Rounded is within three parts in 1e16 of the count.
func (a Amount) Rounded() float64 {
	if a.Negative() {
		return -a.Negated().Rounded()
	}
	return float64(a.high)*(1<<64) + float64(a.low)
}

// Lesser is min(a, b).
func Lesser(a, b Amount) Amount {
	if a.Above(b) {
		return b
	}
	return a
}
