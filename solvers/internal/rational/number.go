package rational

import (
	"math"
	"math/big"
	"slices"
	"strconv"
)

// A number is never changed once it is made.
type number = *big.Rat

var zero, one = decimal(0), decimal(1)

// decimal reads a float as the shortest decimal that gives it.
func decimal(x float64) number {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

func zeros(count int) []number { return slices.Repeat([]number{zero}, count) }

func plus(a, b number) number  { return new(big.Rat).Add(a, b) }
func minus(a, b number) number { return new(big.Rat).Sub(a, b) }
func times(a, b number) number { return new(big.Rat).Mul(a, b) }
func over(a, b number) number  { return new(big.Rat).Quo(a, b) }

func below(a, b number) bool { return a.Cmp(b) < 0 }

func lesser(a, b number) number  { return slices.MinFunc([]number{a, b}, number.Cmp) }
func greater(a, b number) number { return slices.MaxFunc([]number{a, b}, number.Cmp) }

func floor(a number) number { return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())) }
func ceil(a number) number  { return minus(zero, floor(minus(zero, a))) }

func nearest(a number) float64 {
	x, _ := a.Float64()
	return x
}

// roundedDown is the greatest float that is no more than a number, whether it is read as it is or as its decimal.
func roundedDown(a number) float64 {
	x := nearest(a)
	for !math.IsInf(x, 0) && (below(a, new(big.Rat).SetFloat64(x)) || below(a, decimal(x))) {
		x = math.Nextafter(x, math.Inf(-1))
	}
	return x
}

func roundedUp(a number) float64 { return 0 - roundedDown(minus(zero, a)) }
