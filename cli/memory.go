package cli

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no real memory. It spares a short run the many collections of
// a heap that starts small.
var ballast []byte //nolint:unused // holding it is its use

const (
	ballastBytes = 128 << 20
	// A large heap is mostly arrays of numbers, which are cheap to collect, so it need not double first.
	gcPercent = 35
)

func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, ballastBytes)
		debug.SetGCPercent(gcPercent)
	}
}
