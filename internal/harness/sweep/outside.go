package sweep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"netsynth/internal/harness/usage"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
)

// An outsider is a contestant that runs a Program, inside the worker's process group.
type outsider struct {
	job
	leftOut *network.LeftOut // of the cases that were written out for it
	command *exec.Cmd
	printed headBuffer
	elapsed time.Duration
	peak    usage.GroupPeak
}

func (o *outsider) path(name string) string { return filepath.Join(o.Scratch, name+".json") }

func (o *outsider) prepare(in *network.Instance) (err error) {
	if !o.Program.TakesCases {
		in, o.leftOut, err = solvers.Expand(context.Background(), in)
	}
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if err := format.WriteInstance(&text, in); err != nil {
		return err
	}
	return os.WriteFile(o.path("instance"), text.Bytes(), 0o600)
}

func (o *outsider) solve(ctx context.Context) error {
	fill := strings.NewReplacer("{instance}", o.path("instance"), "{solution}", o.path("solution"),
		"{time_limit}", fmt.Sprint(o.TimeLimit.Seconds()), "{memory_limit}", fmt.Sprint(o.MemoryLimit),
		"{threads}", strconv.Itoa(o.Threads), "{gap}", fmt.Sprint(o.Gap))
	words := slices.Clone(o.Program.Command)
	for i := range words {
		words[i] = fill.Replace(words[i])
	}
	o.command = exec.CommandContext(ctx, words[0], words[1:]...)
	o.command.Dir, o.command.WaitDelay = o.Folder, 100*time.Millisecond
	o.command.Env = append(os.Environ(), "TMPDIR="+o.Scratch) // which is removed even if it is killed
	o.command.Stdout, o.command.Stderr = &o.printed, &o.printed
	if err := o.connect(); err != nil {
		return err
	}
	began := time.Now()
	err := o.command.Run()
	o.elapsed = time.Since(began)
	// Statuses 3 and 4 come with a solution, as netsynth's own do.
	if ctx.Err() != nil || slices.Contains([]int{0, 3, 4}, o.command.ProcessState.ExitCode()) {
		return nil //nolint:nilerr // the caller judges a late run by the clock
	}
	return fmt.Errorf("%w\n%s", err, o.printed)
}

// connect uses standard input and output for what the command does not name. The worker's exit closes the files.
func (o *outsider) connect() (err error) {
	line := strings.Join(o.Program.Command, " ")
	if !strings.Contains(line, "{instance}") {
		o.command.Stdin, err = os.Open(o.path("instance"))
	}
	if err == nil && !strings.Contains(line, "{solution}") {
		o.command.Stdout, err = os.Create(o.path("solution"))
	}
	return err
}

func (o *outsider) answer(late bool) (*network.Solution, error) {
	text, err := os.ReadFile(o.path("solution"))
	if err != nil {
		err = errors.New("it wrote no solution")
	}
	var s *network.Solution
	if err == nil {
		s, err = format.ReadSolution(bytes.NewReader(text), "its solution")
	}
	switch {
	case err != nil && late:
		return &network.Solution{Status: network.Stopped}, nil
	case err != nil:
		return nil, fmt.Errorf("%w\n%s", err, o.printed)
	case !o.Program.OwnClock:
		s.Stats.Seconds = o.elapsed.Seconds()
	case !late && (s.Stats.Seconds < 1e-9 || s.Stats.Seconds > o.elapsed.Seconds()):
		return nil, fmt.Errorf("own_clock is set, but stats.seconds is %g, and the whole program took %v", s.Stats.Seconds, o.elapsed)
	}
	s.Solver = o.Solver
	if !o.Program.TakesCases && s.HasPlan() {
		s.LeftOut = o.leftOut
	}
	return s, nil
}

func (o *outsider) cpu() time.Duration { return usage.ChildrenCPU() }

func (o *outsider) peakBytes() int64 { return o.peak.Sample() }
