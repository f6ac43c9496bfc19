package dense

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func randomMatrix(random *rand.Rand, rows, columns int) Matrix {
	m := Matrix{Stride: rows + random.IntN(3)}
	for range m.Stride*columns + Padding {
		m.Data = append(m.Data, random.NormFloat64())
	}
	return m
}

// Comparing the whole slice also shows that nothing outside C is written.
func TestKernelAgreesWithThePortablePath(t *testing.T) {
	if !hasKernel {
		t.Skip("skipped: this processor has no AVX2 and FMA")
	}
	random := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		rows, columns, depth := 1+random.IntN(40), 1+random.IntN(14), 1+random.IntN(20)
		a, b, got := randomMatrix(random, rows, depth), randomMatrix(random, columns, depth), randomMatrix(random, rows, columns)
		want := Matrix{slices.Clone(got.Data), got.Stride}
		subtractByTiles(rows, columns, depth, a, b, got)
		subtractPortably(rows, columns, depth, a, b, want)
		if !floats.EqualApprox(got.Data, want.Data, 1e-13) {
			t.Fatalf("they differ at %d × %d × %d", rows, columns, depth)
		}
	}
}

func BenchmarkProduct(b *testing.B) {
	paths := map[string]func(int, int, int, Matrix, Matrix, Matrix){"gonum": subtractPortably}
	if hasKernel {
		paths["avx2"] = subtractByTiles
	}
	for _, size := range [][2]int{{60, 12}, {600, 48}, {2400, 96}} {
		for _, name := range []string{"avx2", "gonum"} {
			b.Run(fmt.Sprintf("rows=%d/width=%d/solver=%s", size[0], size[1], name), func(b *testing.B) {
				if paths[name] == nil {
					b.Skip("skipped: this processor has no AVX2 and FMA")
				}
				random, rows, width := rand.New(rand.NewPCG(1, 0)), size[0], size[1]
				left, target := randomMatrix(random, rows, width), randomMatrix(random, rows, width)
				for b.Loop() {
					paths[name](rows, width, width, left, left, target)
				}
				b.ReportMetric(float64(2*rows*width*width*b.N)/float64(b.Elapsed().Nanoseconds()), "Gflop/s")
			})
		}
	}
}
