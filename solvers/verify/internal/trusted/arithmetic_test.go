package trusted

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func TestAmountsAreExact(t *testing.T) {
	value := func(a Amount) *big.Int {
		v := big.NewInt(a.high)
		return v.Add(v.Lsh(v, 64), new(big.Int).SetUint64(a.low))
	}
	random := rand.New(rand.NewPCG(1, 3))
	for range 2000 {
		x, y := math.Floor(math.Exp2(124*random.Float64())), math.Floor(math.Exp2(124*random.Float64()))
		a, b := Quanta(x), Quanta(y)
		difference := new(big.Rat).Sub(rat(x), rat(y)).Num()
		if value(a.Minus(b)).Cmp(difference) != 0 || value(a.Plus(b.Negated())).Cmp(difference) != 0 || a.Above(b) != (x > y) {
			t.Fatalf("wrong for %g and %g", x, y)
		}
	}
}

// Each result must be the nearest float on its side, so an exact one stays as it is.
func TestRoundingIsDirected(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	number := func() float64 {
		return []float64{0, 1, 3, 0.1, 0.2, 0.3, math.Exp(200 * (random.Float64() - 0.5))}[random.IntN(7)] * float64(2*random.IntN(2)-1)
	}
	for range 5000 {
		a, b := number(), number()
		divisor := cmp.Or(math.Abs(b), 7)
		for name, c := range map[string]struct {
			down, up float64
			exact    *big.Rat
		}{
			"sum":      {addDown(a, b), addUp(a, b), new(big.Rat).Add(rat(a), rat(b))},
			"product":  {mulDown(a, b), mulUp(a, b), new(big.Rat).Mul(rat(a), rat(b))},
			"quotient": {divDown(a, divisor), divUp(a, divisor), new(big.Rat).Quo(rat(a), rat(divisor))},
		} {
			_, isFloat := c.exact.Float64()
			if rat(c.down).Cmp(c.exact) > 0 || rat(c.up).Cmp(c.exact) < 0 || c.up != bumped(c.down, !isFloat) {
				t.Fatalf("the %s of %g and %g lies from %g to %g", name, a, b, c.down, c.up)
			}
		}
	}
}

func TestTheAllowanceCoversWhatWasWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	e := ease(allowance)
	for range 5000 {
		text := fmt.Sprintf("%de%d", random.IntN(2000)-1000, random.IntN(60)-30)
		written, _ := new(big.Rat).SetString(text)
		x, _ := strconv.ParseFloat(text, 64)
		if rat(e.lowered(x)).Cmp(written) > 0 || rat(e.raised(x)).Cmp(written) < 0 || e.raised(x)-e.lowered(x) > 2e-15*math.Abs(x) {
			t.Fatalf("%s is eased to %v and %v", text, e.lowered(x), e.raised(x))
		}
	}
}
