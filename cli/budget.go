package cli

import (
	"context"
	"errors"
	"strconv"
	"time"

	"netsynth/network"
)

// A duration is a flag that also takes a bare number, as seconds.
type duration time.Duration

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 { // so that help shows no default
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("expected a time such as 30s or 5m")
	}
	*d = duration(value)
	return nil
}

// A budget shares a time limit among a command's parts. The command may overrun it by a second or a
// tenth, its grace. The zero value is no limit.
type budget struct {
	began time.Time
	limit time.Duration
}

func newBudget(limit duration) budget { return budget{time.Now(), time.Duration(limit)} }

// The shares of the grace after which each part is given up. The rest is for writing.
const (
	readingGrace   = 0.3
	solvingGrace   = 0.55
	verifyingGrace = 0.7
)

func (b budget) grace() time.Duration { return max(time.Second, b.limit/10) }

// until returns a context that ends a share of the grace after the limit.
func (b budget) until(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if b.limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, b.began.Add(b.limit+time.Duration(share*float64(b.grace()))))
}

// forSolver returns a context that ends at the limit, or earlier if finishing may take more than
// half the grace. The solver keeps at least half of the time that is left.
func (b budget) forSolver(ctx context.Context, finishing time.Duration) (context.Context, context.CancelFunc) {
	early := max(0, min(finishing-b.grace()/2, (b.limit-time.Since(b.began))/2))
	return b.until(ctx, -early.Seconds()/b.grace().Seconds())
}

// errOutOfTime is for work that was left running.
var errOutOfTime = errors.New("the time limit was reached")

// awaited runs work that may not heed a context, and stops waiting for it when that ends.
func awaited[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		var none T
		return none, errOutOfTime
	}
}

// finishingTime guesses how long verifying and writing take. Like reading, they go with the file's size,
// and then with the cases that it does not spell out.
func finishingTime(reading time.Duration, in *network.Instance) time.Duration {
	const perCase = 3 * time.Microsecond
	return 3*reading + time.Duration(in.CaseCount())*perCase
}
