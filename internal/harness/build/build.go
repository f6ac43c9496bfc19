// Package build says which program, on which machine, produced a result.
package build

import (
	"cmp"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"

	"netsynth/solvers"
)

// commit is set by the Makefile.
var commit string

// Unknown is the commit of a program that was not told its own.
const Unknown = "unknown"

// Commit names the source that the program was built from.
func Commit() string {
	revision, dirty := "", ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				revision = setting.Value[:min(12, len(setting.Value))]
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				dirty = "-dirty"
			}
		}
	}
	return cmp.Or(commit, revision+dirty, Unknown)
}

// CPU names the processor as `go test -bench` does.
func CPU() string {
	text, _ := os.ReadFile("/proc/cpuinfo")
	if match := regexp.MustCompile(`(?m)^model name\s*:\s*(.+)$`).FindSubmatch(text); match != nil {
		return strings.TrimSpace(string(match[1]))
	}
	if runtime.GOOS == "darwin" {
		if name, err := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output(); err == nil {
			return strings.TrimSpace(string(name))
		}
	}
	// Linux on ARM gives numbers in place of a name.
	parts := regexp.MustCompile(`(?m)^CPU (?:implementer|part)\s*:\s*(.+)$`).FindAllSubmatch(text, 2)
	name := runtime.GOARCH
	for _, part := range parts {
		name += " " + string(part[1])
	}
	return name
}

// HiGHS is the version of the library in use, or "none".
func HiGHS() string {
	library, _ := solvers.HiGHS()
	return cmp.Or(library.Version, "none")
}
