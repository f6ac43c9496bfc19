package sweep

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"netsynth/internal/harness/record"
	"netsynth/internal/harness/usage"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/fulllp"
	"netsynth/solvers/verify"
)

// WorkerCommand is the hidden command by which a sweep starts this program again, to call Work.
const WorkerCommand = "sweep-worker"

// A job is the first line of a worker's standard input. The instance follows.
type job struct {
	Solver        string
	Threads       int
	Gap           float64
	TimeLimit     time.Duration
	MemoryLimit   int64
	InstanceBytes int64

	Program *Program // nil for a registered solver
	Folder  string   // that it runs in
	Scratch string   // a folder for its files
}

// A message is a line on the worker's file descriptor 3; a solver may print what it likes. The
// worker sends one as the clock starts, one as it stops, and a last one with the Outcome.
type message struct {
	Outcome   record.Outcome
	Reason    string
	Solution  *network.Solution // without its plan and prices, unless they were rejected
	CPU       time.Duration
	PeakBytes int64
}

// Work does one run.
func Work() error {
	input, encoder := bufio.NewReader(os.Stdin), json.NewEncoder(os.NewFile(3, "messages"))
	var mu sync.Mutex
	send := func(m message) {
		mu.Lock()
		defer mu.Unlock()
		if encoder.Encode(m) != nil { // such as for a NaN in a rejected solution
			m.Solution = nil
			_ = encoder.Encode(m) // if this fails too, the sweep is gone
		}
	}
	var j job
	line, err := input.ReadBytes('\n')
	if err := errors.Join(err, json.Unmarshal(line, &j)); err != nil {
		return errors.New("this command is for `netsynth sweep` to call")
	}
	in, _, err := format.ReadInstance(io.LimitReader(input, j.InstanceBytes), "the instance")
	if err != nil {
		return err
	}
	syscall.CloseOnExec(3)
	go func() { // the input closes when the sweep dies, however it dies
		_, _ = io.Copy(io.Discard, input)
		j.abort()
	}()
	send(j.run(in, send))
	return nil
}

// abort ends the worker, and whatever it has started.
func (j job) abort() {
	if j.Program != nil {
		_ = os.RemoveAll(j.Scratch)
		_ = syscall.Kill(-os.Getpid(), syscall.SIGKILL) // the sweep has made the worker a group's leader
	}
	os.Exit(1)
}

// A contestant is a solver as a worker runs it. Only solve is under the limits.
type contestant interface {
	prepare(in *network.Instance) error
	solve(ctx context.Context) error
	answer(late bool) (*network.Solution, error)
	cpu() time.Duration
	peakBytes() int64
}

// An insider is a contestant from the registry.
type insider struct {
	job
	in       *network.Instance
	solution *network.Solution
}

func (c *insider) prepare(in *network.Instance) error {
	c.in = in
	defer usage.ResetPeak()
	return solvers.Available(c.Solver)
}

func (c *insider) solve(ctx context.Context) (err error) {
	c.solution, err = solvers.SolveUnverified(ctx, c.Solver, c.in, solvers.Options{Threads: c.Threads, Gap: c.Gap, CompactLeftOut: true})
	return err
}

func (c *insider) answer(bool) (*network.Solution, error) { return c.solution, nil }
func (c *insider) cpu() time.Duration                     { return usage.CPU() }
func (c *insider) peakBytes() int64                       { return usage.PeakBytes() }

// watchMemory samples the resident size, which is what matters, and which no rlimit bounds.
func (j job) watchMemory(c contestant, send func(message), solved <-chan struct{}) {
	for ticker := time.NewTicker(20 * time.Millisecond); ; {
		select {
		case <-solved:
			return
		case <-ticker.C:
			if peak := c.peakBytes(); peak > j.MemoryLimit {
				send(message{Outcome: record.OutOfMemory, PeakBytes: peak})
				j.abort()
			}
		}
	}
}

func (j job) run(in *network.Instance, send func(message)) message {
	var c contestant = &insider{job: j}
	if j.Program != nil {
		c = &outsider{job: j}
	}
	if err := c.prepare(in); err != nil {
		return failure(err)
	}
	solved := make(chan struct{})
	go j.watchMemory(c, send, solved)
	send(message{})
	ctx, cancel := context.WithTimeout(context.Background(), j.TimeLimit)
	defer cancel()
	before := c.cpu()
	err := c.solve(ctx)
	m, late := message{CPU: c.cpu() - before, PeakBytes: c.peakBytes()}, ctx.Err() != nil
	close(solved)
	send(message{})
	if err != nil {
		return failure(err)
	}
	s, err := c.answer(late)
	if err != nil {
		return failure(err)
	}
	return j.judge(m, in, s, late)
}

func failure(err error) message {
	if errors.Is(err, fulllp.ErrTooLarge) {
		return message{Outcome: record.OutOfMemory, Reason: err.Error()}
	}
	return message{Outcome: record.Crashed, Reason: err.Error()}
}

func (j job) judge(m message, in *network.Instance, s *network.Solution, late bool) message {
	if s.Status != network.Stopped {
		if err := verify.Solution(in, s); err != nil {
			m.Outcome, m.Reason, m.Solution = record.Rejected, err.Error(), s
			return m
		}
		m.Solution = s.Summary()
	}
	switch {
	case m.PeakBytes > j.MemoryLimit:
		m.Outcome = record.OutOfMemory
	case late:
		m.Outcome = record.TimedOut
	case !s.Settles(j.Gap):
		m.Outcome = record.Unproved
	default:
		m.Outcome = record.Verified
	}
	return m
}
