package verify

import (
	"math"
	"math/bits"
)

// An amount is a signed 128-bit count of quanta. Flows are counted in these, so that adding 1e-9 to
// 1e9 loses nothing.
type amount struct {
	high int64
	low  uint64
}

func (a amount) plus(b amount) amount {
	low, carry := bits.Add64(a.low, b.low, 0)
	return amount{a.high + b.high + int64(carry), low}
}

func (a amount) minus(b amount) amount {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return amount{a.high - b.high - int64(borrow), low}
}

func (a amount) negated() amount { return amount{}.minus(a) }

func (a amount) above(b amount) bool { return a.high > b.high || (a.high == b.high && a.low > b.low) }

func (a amount) positive() bool { return a.above(amount{}) }

func (a amount) negative() bool { return a.high < 0 }

// over divides a positive amount by 2^shift, for a shift from 1 to 63.
func (a amount) over(shift uint) amount {
	return amount{a.high >> shift, a.low>>shift | uint64(a.high)<<(64-shift)}
}

func (a amount) rounded() float64 {
	if a.negative() {
		return -a.negated().rounded()
	}
	return float64(a.high)*(1<<64) + float64(a.low)
}

func lesser(a, b amount) amount {
	if a.above(b) {
		return b
	}
	return a
}

// whole converts a whole number from 0 to 2^126.
func whole(quanta float64) amount {
	high := math.Floor(quanta / (1 << 64))
	return amount{int64(high), uint64(quanta - high*(1<<64))}
}
