package usage

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// Adopt makes this process the parent of any below it that loses its own, so that none can leave the tree.
func Adopt() {
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, groups still tell
}

// mayHaveDescendants spares a solver of ours, which has none, the look at every process.
func mayHaveDescendants() bool {
	return !errors.Is(unix.Waitid(unix.P_ALL, 0, &unix.Siginfo{}, unix.WEXITED|unix.WNOHANG|unix.WNOWAIT, nil), unix.ECHILD)
}

func processes() (all []process) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		id, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		line, _ := os.ReadFile("/proc/" + entry.Name() + "/stat") // it may have just ended
		fields := strings.Fields(string(line[bytes.LastIndexByte(line, ')')+1:]))
		const state, parent, group, threads, pages = 0, 1, 2, 17, 21 // after the name, which may hold anything
		if len(fields) <= pages || (fields[state] == "Z" && fields[threads] == "1") {
			continue
		}
		number := func(field int) int {
			n, _ := strconv.Atoi(fields[field])
			return n
		}
		all = append(all, process{id, number(parent), number(group), int64(number(pages)) * int64(os.Getpagesize())})
	}
	return all
}

var proportionalSize = regexp.MustCompile(`(?m)^Pss:\s*(\d+)`)

// proportional divides each page among the processes that share it.
func (p process) proportional() int64 {
	sizes, err := os.ReadFile(fmt.Sprintf("/proc/%d/smaps_rollup", p.id))
	if match := proportionalSize.FindSubmatch(sizes); match != nil {
		kibibytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
		return kibibytes << 10
	}
	if errors.Is(err, unix.ESRCH) || unix.Kill(p.id, 0) != nil {
		return 0
	}
	return p.resident
}
