// Package machine tells what the program has to run on.
package machine

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"sync"
)

// Memory is the memory of the machine or container, or a generous guess where it is not told.
var Memory = sync.OnceValue(func() float64 {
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
