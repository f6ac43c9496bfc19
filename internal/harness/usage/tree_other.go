//go:build !linux

package usage

import (
	"fmt"
	"os/exec"
	"strings"
)

// Adopt does nothing here, so a process that leaves both its parent and its group is lost.
func Adopt() {}

func mayHaveDescendants() bool { return true }

func processes() (all []process) {
	ps := exec.Command("ps", "-A", "-o", "pid=,ppid=,pgid=,rss=,stat=")
	printed, _ := ps.Output()
	for line := range strings.Lines(string(printed)) {
		var p process
		var state string
		if _, err := fmt.Sscan(line, &p.id, &p.parent, &p.group, &p.resident, &state); err == nil && state[0] != 'Z' && p.id != ps.Process.Pid {
			p.resident <<= 10
			all = append(all, p)
		}
	}
	return all
}

func (p process) proportional() int64 { return p.resident }
