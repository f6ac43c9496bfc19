package simplex

import (
	"math"
	"math/rand/v2"
	"testing"
)

type covering struct {
	*LP
	cost, upper []float64
	ids         []int
}

func newCovering(random *rand.Rand, n int) *covering {
	c := &covering{cost: make([]float64, n), upper: make([]float64, n)}
	for j := range n {
		c.cost[j], c.upper[j] = float64(1+random.IntN(3)), []float64{2, math.Inf(1)}[j%2]
	}
	c.LP = New(c.cost, make([]float64, n), c.upper, 1e-10)
	return c
}

func (c *covering) addCuts(random *rand.Rand, count int) {
	for range count {
		var arcs []int32
		var gains []float64
		for j := int32(random.IntN(4)); int(j) < len(c.X); j += int32(1 + random.IntN(12)) {
			arcs, gains = append(arcs, j), append(gains, float64(1+random.IntN(2)))
		}
		c.ids = append(c.ids, c.Add(arcs, gains, float64(len(arcs))*(1+random.Float64()), 1e-10))
	}
}

// check holds the plan and the weights to proving each other optimal.
func (c *covering) check(t *testing.T) {
	t.Helper()
	if err := c.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	earned, cost, bound := make([]float64, len(c.X)), 0.0, 0.0
	for _, id := range c.ids {
		column := c.columns[id]
		if short := column.need - dot(column.entries, c.X); short > 1e-8 {
			t.Fatalf("cut %d is short by %g", id, short)
		}
		subtract(earned, -c.Weight(id), column.entries)
		bound += c.Weight(id) * column.need
	}
	for j, x := range c.X {
		cost += c.cost[j] * x
		if earned[j] > c.cost[j] {
			bound -= (earned[j] - c.cost[j]) * c.upper[j]
		}
		if x < -1e-8 || x > c.upper[j]+1e-8 {
			t.Fatalf("x[%d] = %g", j, x)
		}
	}
	if !(math.Abs(cost-bound) <= 1e-7*cost && math.Abs(cost-c.Bound()) <= 1e-7*cost) {
		t.Fatalf("the cost is %g, the weights prove %g, and Bound says %g", cost, bound, c.Bound())
	}
}

func TestAddingAndRemovingCuts(t *testing.T) {
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		c := newCovering(random, 80)
		for range 8 {
			c.addCuts(random, 40)
			c.check(t)
			var kept, slack []int
			for _, id := range c.ids {
				if c.Binding(id) || random.IntN(2) == 0 {
					kept = append(kept, id)
				} else {
					slack = append(slack, id)
				}
			}
			c.ids = kept
			c.Remove(slack)
		}
	}
}

func TestCrossoverKeepsTheBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	c := newCovering(random, 80)
	c.addCuts(random, 200)
	c.check(t)
	optimum, cold := c.Bound(), c.Pivots
	var weights []Weighted
	for _, id := range c.ids {
		if c.Weight(id) > 0 {
			weights = append(weights, Weighted{id, c.Weight(id)})
		}
	}
	c.restart()
	c.Cross(t.Context(), weights)
	if c.Bound() < optimum*(1-1e-6) || c.Pivots-cold >= cold {
		t.Errorf("the bound went from %g to %g in %d pivots; a cold solve took %d", optimum, c.Bound(), c.Pivots-cold, cold)
	}
	c.check(t)
}

func TestSingularBasisIsReported(t *testing.T) {
	columns := [][]entry{{{0, 1}, {1, 2}}, {{0, 2}, {1, 4}}}
	if newLU(3, defaults().elimination).factor([]bool{false, false, true}, columns, make([]int32, 2)) {
		t.Error("two parallel columns were factorised")
	}
}
