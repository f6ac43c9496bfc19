package cli

import (
	"runtime"
	"syscall"
)

// firstHeap is about what a solve of some tenths of a second allocates.
const firstHeap = 96 << 20

// askForHugePages spares a short run tens of thousands of page faults, which can be a sixth of its time.
// The heap reuses what is freed here, and the advice stays with those addresses.
func askForHugePages() {
	_ = syscall.Madvise(make([]byte, firstHeap), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
