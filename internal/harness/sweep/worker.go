package sweep

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"sync"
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
	if err := errors.Join(err, solvers.Available(j.Solver)); err != nil {
		return err
	}
	go func() { // the input closes when the sweep dies, however it dies
		_, _ = io.Copy(io.Discard, input)
		os.Exit(1)
	}()
	send(j.run(in, send))
	return nil
}

func (j job) run(in *network.Instance, send func(message)) message {
	usage.ResetPeak()
	// Resident size is what matters, and no rlimit bounds that.
	solved := make(chan struct{})
	go func() {
		for ticker := time.NewTicker(20 * time.Millisecond); ; {
			select {
			case <-solved:
				return
			case <-ticker.C:
				if peak := usage.PeakBytes(); peak > j.MemoryLimit {
					send(message{Outcome: record.OutOfMemory, PeakBytes: peak})
					os.Exit(1)
				}
			}
		}
	}()
	send(message{})
	ctx, cancel := context.WithTimeout(context.Background(), j.TimeLimit)
	defer cancel()
	before := usage.CPU()
	s, err := solvers.SolveUnverified(ctx, j.Solver, in, solvers.Options{Threads: j.Threads, Gap: j.Gap})
	m, late := message{CPU: usage.CPU() - before, PeakBytes: usage.PeakBytes()}, ctx.Err() != nil
	close(solved)
	send(message{})

	if err == nil && s.Status != network.Stopped {
		if err := verify.Solution(in, s); err != nil {
			m.Outcome, m.Reason, m.Solution = record.Rejected, err.Error(), s
			return m
		}
		m.Solution = s.Summary()
	}
	switch {
	case errors.Is(err, fulllp.ErrTooLarge):
		m.Outcome, m.Reason = record.OutOfMemory, err.Error()
	case err != nil:
		m.Outcome, m.Reason = record.Crashed, err.Error()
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
