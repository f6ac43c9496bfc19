package usage

import (
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// ChildrenCPU is CPU for the processes that this one has started and waited for.
func ChildrenCPU() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage) // cannot fail with these arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// A GroupPeak is the most resident memory that the other processes of this one's group were seen to
// hold together. The zero value is ready.
type GroupPeak struct {
	mu    sync.Mutex
	bytes int64
}

// Sample looks once more, and returns the peak.
func (g *GroupPeak) Sample() int64 {
	g.mu.Lock()
	defer g.mu.Unlock()
	if runtime.GOOS == "linux" {
		g.bytes = max(g.bytes, groupBytesByProc())
	} else {
		g.bytes = max(g.bytes, groupBytesByPS())
	}
	return g.bytes
}

func groupBytesByProc() (total int64) {
	entries, _ := os.ReadDir("/proc")
	self, ours := os.Getpid(), syscall.Getpgrp()
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil || pid == self {
			continue
		}
		if group, _ := syscall.Getpgid(pid); group != ours {
			continue
		}
		sizes, _ := os.ReadFile("/proc/" + entry.Name() + "/statm") // it may have just ended
		if fields := strings.Fields(string(sizes)); len(fields) > 1 {
			pages, _ := strconv.ParseInt(fields[1], 10, 64)
			total += pages * int64(os.Getpagesize())
		}
	}
	return total
}

func groupBytesByPS() (total int64) {
	printed, _ := exec.Command("ps", "-A", "-o", "pid=,pgid=,rss=").Output()
	self, ours := strconv.Itoa(os.Getpid()), strconv.Itoa(syscall.Getpgrp())
	for line := range strings.Lines(string(printed)) {
		if fields := strings.Fields(line); len(fields) == 3 && fields[0] != self && fields[1] == ours {
			kibibytes, _ := strconv.ParseInt(fields[2], 10, 64)
			total += kibibytes << 10
		}
	}
	return total
}
