package formulation

import (
	"fmt"
	"math"

	"netsynth/internal/machine"
	"netsynth/solvers/internal/problem"
)

// bytesPerNonzero is less than any HiGHS method needs, so that no LP that could fit is refused.
const bytesPerNonzero = 150

// CheckSize refuses an LP of too many cases. It judges from counts alone, so that a refusal takes no time.
func CheckSize(p *problem.Problem, cases int) error {
	perScenario := float64(p.Nodes())
	for j := range p.Arcs() {
		perScenario += 4
		if p.Undirected(j) {
			perScenario += 3
		}
	}
	nonzeros := perScenario * float64(cases)
	if nonzeros > math.MaxInt32 {
		return fmt.Errorf("%w: about %.2g nonzeros, over the limit of HiGHS's 32-bit indices; the solver dw does not build it",
			problem.ErrTooLarge, nonzeros)
	}
	if need, have := nonzeros*bytesPerNonzero, machine.Memory(); need > have {
		return fmt.Errorf("%w: about %.2g nonzeros need over %.0f GiB of memory, and there is %.0f GiB; the solver dw does not build it",
			problem.ErrTooLarge, nonzeros, need/(1<<30), have/(1<<30))
	}
	return nil
}
