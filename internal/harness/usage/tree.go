package usage

import (
	"maps"
	"os"
	"sync"
	"syscall"
	"time"
)

// A process is a living one.
type process struct {
	id, parent, group int
	resident          int64
}

// descendants returns the processes below one, whatever their group or session. It adds those that share a group with
// them, other than the root's: on systems without Adopt, that is all that an orphan still has of its origin.
func descendants(root int, groups map[int]bool) (found []process) {
	all, below, ownGroup := processes(), map[int]bool{root: true}, 0
	for _, p := range all {
		if p.id == root {
			ownGroup = p.group
		}
	}
	for before := -1; before < len(found); {
		before = len(found)
		for _, p := range all {
			if !below[p.id] && (below[p.parent] || groups[p.group]) {
				below[p.id] = true
				found = append(found, p)
			}
			if below[p.id] && p.id == p.group && p.group != ownGroup {
				groups[p.group] = true
			}
		}
	}
	return found
}

// KillBelow ends every process below one. It looks again until there is none, since they may be starting others.
func KillBelow(root int) { killBelow(root, map[int]bool{}) }

func killBelow(root int, groups map[int]bool) {
	const patience = 10 * time.Second // for one that waits on a dead disk, or is another user's
	for began := time.Now(); time.Since(began) < patience; time.Sleep(time.Millisecond) {
		left := descendants(root, groups)
		if len(left) == 0 {
			return
		}
		for _, p := range left {
			_ = syscall.Kill(p.id, syscall.SIGKILL) // it may have just ended
		}
	}
}

// A Tree is all the processes below this one, which must have called Adopt. The zero value is ready.
type Tree struct {
	mu     sync.Mutex
	groups map[int]bool // that were last seen in it
	peak   int64
}

// Peak looks once more, and returns the most memory that they were seen to hold together.
func (t *Tree) Peak() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	members := t.members()
	var resident, proportional int64
	for _, p := range members {
		resident += p.resident
	}
	if len(members) < 2 || resident <= t.peak {
		t.peak = max(t.peak, resident)
		return t.peak
	}
	for _, p := range members { // slower, but counts once the pages that forked processes share
		proportional += p.proportional()
	}
	t.peak = max(t.peak, proportional)
	return t.peak
}

// members forgets a group once it is empty, since its number may then be given to another.
func (t *Tree) members() (found []process) {
	seen, living := map[int]bool{}, map[int]bool{}
	maps.Copy(seen, t.groups)
	if mayHaveDescendants() {
		found = descendants(os.Getpid(), seen)
	}
	for _, p := range found {
		living[p.group] = seen[p.group]
	}
	t.groups = living
	return found
}

// Kill ends them all.
func (t *Tree) Kill() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.members()
	if mayHaveDescendants() {
		killBelow(os.Getpid(), t.groups)
	}
}

// ChildrenCPU is CPU for the processes below this one that have ended. It collects them, so nothing else may be waiting for one.
func ChildrenCPU() time.Duration {
	for ended := 1; ended > 0; {
		ended, _ = syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage) // cannot fail with these arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
