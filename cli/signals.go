package cli

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
)

// onInterrupt is set while a command can wind down in good order.
var onInterrupt atomic.Pointer[context.CancelFunc]

// handleSignals makes Ctrl-C end the context of interruptible if there is one, and otherwise the
// program. So a second Ctrl-C always ends it.
func handleSignals() {
	// Left alone, a closed pipe would kill the program without a word.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for range signals {
			cancel := onInterrupt.Swap(nil)
			if cancel == nil {
				os.Exit(exitStopped)
			}
			(*cancel)()
		}
	}()
}

func interruptible() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.Background())
	onInterrupt.Store(&cancel)
	return ctx, cancel
}
