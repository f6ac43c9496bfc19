package formulation

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"sync"

	"netsynth/solvers/internal/problem"
)

// ErrTooLarge means that the full LP cannot be built on this machine.
var ErrTooLarge = errors.New("the full LP is too large")

// bytesPerNonzero is less than any HiGHS method needs, so that no LP that could fit is refused.
const bytesPerNonzero = 150

// checkSize judges from counts alone, so that a refusal takes no time.
func checkSize(p *problem.Problem) error {
	perScenario := float64(p.Nodes)
	for _, undirected := range p.Undirected {
		perScenario += 4
		if undirected {
			perScenario += 3
		}
	}
	nonzeros := perScenario * float64(len(p.Scenarios))
	if nonzeros > math.MaxInt32 {
		return fmt.Errorf("%w: about %.2g nonzeros, over the limit of HiGHS's 32-bit indices; the solver dw does not build it",
			ErrTooLarge, nonzeros)
	}
	if need, have := nonzeros*bytesPerNonzero, machineMemory(); need > have {
		return fmt.Errorf("%w: about %.2g nonzeros need over %.0f GiB of memory, and there is %.0f GiB; the solver dw does not build it",
			ErrTooLarge, nonzeros, need/(1<<30), have/(1<<30))
	}
	return nil
}

// machineMemory is the memory of the machine or container, or a generous guess where it is not told.
var machineMemory = sync.OnceValue(func() float64 {
	memory := math.Inf(1)
	for _, source := range []struct {
		file, pattern string
		unit          float64
	}{{"/proc/meminfo", `MemTotal:\s*(\d+)`, 1 << 10}, {"/sys/fs/cgroup/memory.max", `^(\d+)`, 1}} {
		text, _ := os.ReadFile(source.file)
		if match := regexp.MustCompile(source.pattern).FindSubmatch(text); match != nil {
			amount, _ := strconv.ParseFloat(string(match[1]), 64)
			memory = min(memory, amount*source.unit)
		}
	}
	if math.IsInf(memory, 1) {
		return 64 << 30
	}
	return memory
})
