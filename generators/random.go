package generators

import (
	"math"
	"math/rand/v2"
)

// random draws only through PCG's raw output, which is specified bit for bit, and computes in
// integers. Fused multiply-adds and library functions differ between platforms; these do not.
type random struct{ source *rand.PCG }

func newRandom(seed uint64) random { return random{rand.NewPCG(seed, 0x6e657473796e7468)} }

// below returns an integer in [0, n). The bias of the remainder is under n/2⁶⁴.
func (r random) below(n int) int { return int(r.source.Uint64() % uint64(n)) }

// Numbers have four decimals, which keeps files short.
const ticks = 1e4

func (r random) between(low, high float64) float64 {
	from, to := int(math.Round(low*ticks)), int(math.Round(high*ticks))
	return float64(from+r.below(to-from+1)) / ticks
}

// scaled returns v times a random factor.
func (r random) scaled(v, low, high float64) float64 {
	return math.Round(float64(v*r.between(low, high))*ticks) / ticks
}

func (r random) permutation(n int) []int {
	order := make([]int, n)
	for i := range order {
		j := r.below(i + 1)
		order[i], order[j] = order[j], i
	}
	return order
}
