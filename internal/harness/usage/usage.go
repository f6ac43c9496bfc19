// Package usage reports what this process has used, C code included.
package usage

import (
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strconv"
	"syscall"
	"time"
)

func self() (usage syscall.Rusage) {
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail with these arguments
	return usage
}

// CPU returns the user and system time of all threads so far.
func CPU() time.Duration {
	usage := self()
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// Busy sleeps briefly, and reports whether other threads were at work meanwhile. A solver that could
// not be interrupted is, and it would slow whatever is timed next.
func Busy() bool {
	const nap, idle = 40 * time.Millisecond, 8 * time.Millisecond
	before := CPU()
	time.Sleep(nap)
	return CPU()-before > idle
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s*(\d+)`)

// PeakBytes returns the largest resident size since ResetPeak.
func PeakBytes() int64 {
	// On Linux, getrusage would count the parent's size at the time of the fork.
	status, _ := os.ReadFile("/proc/self/status")
	if match := highWaterMark.FindSubmatch(status); match != nil {
		kibibytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
		return kibibytes << 10
	}
	if runtime.GOOS == "darwin" {
		return self().Maxrss
	}
	return self().Maxrss << 10
}

// ResetPeak gives garbage back to the system and, on Linux, restarts the peak from the present size.
func ResetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}
