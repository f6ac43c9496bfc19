package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"netsynth/internal/harness/usage"
)

// An outsider runs a Program.
type outsider struct {
	job
	tree    *usage.Tree
	command *exec.Cmd
	printed headBuffer
	elapsed time.Duration
}

func (o *outsider) path(name string) string { return filepath.Join(o.Scratch, name+o.ending()) }

func (o *outsider) prepare(write func(io.Writer) error) error {
	file, err := os.Create(o.path("instance"))
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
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
	// In a group of its own, a script's "kill 0" spares the worker.
	o.command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := o.connect(); err != nil {
		return err
	}
	began := time.Now()
	err := o.command.Run()
	o.elapsed = time.Since(began)
	o.tree.Kill()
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

// answerOf reads what the program wrote.
func answerOf[T any](o *outsider, read func(io.Reader) (*T, error)) (*T, error) {
	file, err := os.Open(o.path("solution"))
	if err != nil {
		return nil, fmt.Errorf("it wrote no solution\n%s", o.printed)
	}
	defer file.Close()
	answer, err := read(file)
	if err != nil {
		return nil, fmt.Errorf("%w\n%s", err, o.printed)
	}
	return answer, nil
}

// seconds is the program's time, given what it says of itself and where.
func (o *outsider) seconds(own float64, where string) (float64, error) {
	switch {
	case !o.Program.OwnClock:
		return o.elapsed.Seconds(), nil
	case own < 1e-9 || own > o.elapsed.Seconds():
		return 0, fmt.Errorf("own_clock is set, but %s %g, and the whole program took %v", where, own, o.elapsed)
	}
	return own, nil
}
