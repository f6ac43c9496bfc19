package exact

import (
	"math/big"
	"slices"
	"strconv"
)

// A number is never changed once it is made. As an upper limit, nil stands for none.
type number = *big.Rat

var zero, one = decimal(0), decimal(1)

// decimal takes a finite float.
func decimal(x float64) number {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

// float is for messages.
func float(a number) float64 {
	x, _ := a.Float64()
	return x
}

func zeros(count int) []number { return slices.Repeat([]number{zero}, count) }

func add(a, b number) number { return new(big.Rat).Add(a, b) }
func sub(a, b number) number { return new(big.Rat).Sub(a, b) }
func mul(a, b number) number { return new(big.Rat).Mul(a, b) }
func div(a, b number) number { return new(big.Rat).Quo(a, b) }
func neg(a number) number    { return new(big.Rat).Neg(a) }
func abs(a number) number    { return new(big.Rat).Abs(a) }

func less(a, b number) bool { return a != nil && (b == nil || a.Cmp(b) < 0) }

func least(a, b number) number {
	if less(b, a) {
		return b
	}
	return a
}

func most(a, b number) number {
	if less(a, b) {
		return b
	}
	return a
}

func floor(a number) number { return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())) }
func ceil(a number) number  { return neg(floor(neg(a))) }
