package cholesky

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func graph(nodes int, edges [][2]int) [][]int32 {
	neighbours := make([][]int32, nodes)
	for _, e := range edges {
		if e[0] != e[1] && !slices.Contains(neighbours[e[0]], int32(e[1])) {
			neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], int32(e[1])), append(neighbours[e[1]], int32(e[0]))
		}
	}
	return neighbours
}

// solveRandom fills a dominant matrix, and returns a known solution and the one found.
func solveRandom(t *testing.T, neighbours [][]int32, block, threads int) (want, got []float64) {
	random, f := rand.New(rand.NewPCG(1, 0)), Analyse(t.Context(), neighbours, block, math.Inf(1)).NewFactor(threads)
	want, got = make([]float64, len(neighbours)*block), make([]float64, len(neighbours)*block)
	for i := range want {
		want[i] = random.NormFloat64()
	}
	for u := range neighbours {
		for _, v := range append(slices.Clone(neighbours[u]), int32(u)) {
			m := f.Block(int32(u), v)
			for i := 0; i < block && int(v) <= u; i++ {
				for j := range i + 1 {
					value := random.Float64() - 0.5
					if int(v) == u && i == j {
						value = float64(block * (1 + len(neighbours[u])))
					}
					m.Data[i+j*m.Stride], m.Data[j+i*m.Stride] = value, value
				}
			}
		}
	}
	for u := range neighbours {
		for _, v := range append(slices.Clone(neighbours[u]), int32(u)) {
			m := f.Block(int32(u), v)
			for i := range block {
				got[u*block+i] += floats.Dot(m.From(0, i).Data[:block], want[int(v)*block:][:block])
			}
		}
	}
	if err := f.Factorise(t.Context()); err != nil {
		t.Fatal(err)
	}
	f.Solve(got)
	return want, got
}

func TestSolvesAndGivesTheSameBitsOnAnyThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, c := range [][3]int{{0, 0, 2}, {1, 0, 1}, {30, 20, 3}, {60, 150, 1}, {200, 600, 5}, {150, 500, 13}, {6, 9, 101}} {
		var edges [][2]int
		for range c[1] {
			edges = append(edges, [2]int{random.IntN(c[0]), random.IntN(c[0])})
		}
		want, alone := solveRandom(t, graph(c[0], edges), c[2], 1)
		_, together := solveRandom(t, graph(c[0], edges), c[2], 4)
		if !floats.EqualApprox(alone, want, 1e-10) || !slices.Equal(alone, together) {
			t.Errorf("%d nodes with blocks of %d: off by %g, and by %g between threads", c[0], c[2], floats.Distance(alone, want, 2), floats.Distance(alone, together, 2))
		}
	}
}

func TestTheOrderKeepsFillLow(t *testing.T) {
	const side = 60
	var edges [][2]int
	for v := range side * side {
		edges = append(edges, [2]int{v, v - min(1, v%side)}, [2]int{v, v - side*min(1, v/side)})
	}
	// Row by row, a grid takes side⁴ flops.
	if p := Analyse(t.Context(), graph(side*side, edges), 1, math.Inf(1)); p.Flops > math.Pow(side, 4)/3 {
		t.Errorf("%g flops", p.Flops)
	}
	if Analyse(t.Context(), graph(side*side, edges), 1, 1e5) != nil {
		t.Error("the limit on flops was not heeded")
	}
}

func TestClearingAndFactorisingCanBeStopped(t *testing.T) {
	f := Analyse(t.Context(), graph(2, [][2]int{{0, 1}}), 100, math.Inf(1)).NewFactor(1)
	for i := range f.values {
		f.values[i] = 4
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if f.Clear(ctx) == nil || f.Factorise(ctx) == nil || slices.Min(f.values) != 4 {
		t.Error("the work went on")
	}
}
