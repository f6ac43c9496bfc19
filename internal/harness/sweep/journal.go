package sweep

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"strings"
	"syscall"

	"netsynth/internal/harness/build"
	"netsynth/internal/harness/record"
	"netsynth/internal/harness/results"
)

// ErrCannotResume marks a results file that this sweep must not add to.
var ErrCannotResume = errors.New("cannot resume")

// A journal is the results file, which is also the sweep's only state. Each run is one appended
// line, synced before the next starts, so whatever kills the sweep loses at most the run under way.
type journal struct {
	file   *os.File
	config string                    // to be written before the next line
	done   map[string][]*results.Run // by the instance's keys, without its hash
}

var instanceKey = regexp.MustCompile(`^Sweep/(.*)/instance=[0-9a-f]+/`)

func openJournal(path string, p *Plan, shard Shard, threads int) (*journal, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file, done: map[string][]*results.Run{}}
	if err := j.resume(results.Heading{Spec: p.hash, Shard: shard.Index, Shards: shard.Count, Runs: p.Runs(shard)}, threads); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

func (j *journal) resume(heading results.Heading, threads int) error {
	path := j.file.Name()
	if info, err := j.file.Stat(); err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%w: %s is not an ordinary file", ErrCannotResume, path)
	}
	// Some cluster file systems have no locks; only a lock that is held is a reason to stop.
	if err := syscall.Flock(int(j.file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); errors.Is(err, syscall.EWOULDBLOCK) {
		return fmt.Errorf("%w: another sweep is writing to %s", ErrCannotResume, path)
	}
	data, err := io.ReadAll(j.file)
	if err != nil {
		return err
	}
	first := heading.String() + "\n"
	if !bytes.HasPrefix(data, []byte(first)) && !strings.HasPrefix(first, string(data)) {
		return fmt.Errorf("%w: %s is not from this spec, these files and this shard; choose another output", ErrCannotResume, path)
	}
	// A line without its end was cut off by a crash or a full disk.
	data = data[:bytes.LastIndexByte(data, '\n')+1]
	if err := j.file.Truncate(int64(len(data))); err != nil {
		return err
	}
	j.config = fmt.Sprintf("goos: %s\ngoarch: %s\ncpu: %s\n%s", runtime.GOOS, runtime.GOARCH, build.CPU(), record.Config(build.Commit(), threads))
	if len(data) == 0 {
		_, err := j.file.WriteString(first)
		return err
	}
	set := &results.Set{}
	if err := set.Read(bytes.NewReader(data), path); err != nil {
		return err
	}
	for _, run := range set.Runs {
		if match := instanceKey.FindStringSubmatch(run.Name); match != nil {
			j.done[match[1]] = append(j.done[match[1]], run)
		}
	}
	return nil
}

func (j *journal) append(lines string) error {
	if _, err := j.file.WriteString(j.config + lines); err != nil {
		return err
	}
	j.config = ""
	return j.file.Sync()
}
