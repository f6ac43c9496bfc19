package bench_test

import (
	"fmt"
	"testing"
	"time"

	"netsynth/bench"
	"netsynth/generators"
)

// Call Solvers from a Benchmark function. examples/extend is a whole module that does.
func ExampleSolvers() {
	result := testing.Benchmark(func(b *testing.B) {
		specs := []generators.Spec{{Topology: "grid", Nodes: 25, Uncertainty: "noise", Scenarios: 10, Seed: 1}}
		bench.Solvers(b, specs, []string{"dw"}, time.Minute)
	})
	fmt.Println("measured:", result.NsPerOp() > 0)
	// Output: measured: true
}
