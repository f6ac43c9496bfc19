// Package machine tells what the program has to run on.
package machine

import (
	"io/fs"
	"math"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Memory is the memory of the machine, container or job, or a generous guess where it is not told.
var Memory = sync.OnceValue(func() float64 { return memoryIn(os.DirFS("/")) })

func memoryIn(root fs.FS) float64 {
	memory := amountIn(root, "proc/meminfo", `MemTotal:\s*(\d+)`) * (1 << 10)
	for _, file := range limitFiles(root) {
		memory = min(memory, amountIn(root, file, `^(\d+)`))
	}
	if math.IsInf(memory, 1) {
		return 64 << 30
	}
	return memory
}

// amountIn is +Inf if the file or the pattern is not there.
func amountIn(root fs.FS, file, pattern string) float64 {
	text, _ := fs.ReadFile(root, file)
	match := regexp.MustCompile(pattern).FindSubmatch(text)
	if match == nil {
		return math.Inf(1)
	}
	amount, _ := strconv.ParseFloat(string(match[1]), 64)
	return amount
}

// limitFiles lists those of this process's control group and of every group above it, since Slurm
// limits a job but puts its processes in groups further down.
func limitFiles(root fs.FS) (files []string) {
	mounts, _ := fs.ReadFile(root, "proc/self/mountinfo")
	for line := range strings.Lines(string(mounts)) {
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 {
			continue
		}
		var name, controller string
		switch {
		case system[0] == "cgroup2":
			name = "memory.max"
		case system[0] == "cgroup" && slices.Contains(strings.Split(system[2], ","), "memory"):
			name, controller = "memory.limit_in_bytes", "memory"
		default:
			continue
		}
		top, place := mount[3], mount[4] // in a container, the mount shows only a part of the hierarchy
		group := path.Join("/", strings.TrimPrefix(groupOf(root, controller), top))
		for ; group != "/"; group = path.Dir(group) {
			files = append(files, path.Join(place, group, name)[1:])
		}
		files = append(files, path.Join(place, name)[1:])
	}
	return files
}

// groupOf returns this process's group under a controller of cgroup v1, or for "" under v2.
func groupOf(root fs.FS, controller string) string {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) == 3 && slices.Contains(strings.Split(fields[1], ","), controller) {
			return fields[2]
		}
	}
	return "/"
}
