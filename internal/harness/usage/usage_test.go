package usage

import (
	"sync/atomic"
	"testing"
)

// A loaded machine can starve or stall any one look, so each answer is given many tries.
func TestBusySeesAnotherThreadWork(t *testing.T) {
	eventually := func(want bool) {
		for range 500 {
			if Busy() == want {
				return
			}
		}
		t.Fatalf("Busy is never %v", want)
	}
	var stop atomic.Bool
	go func() {
		for !stop.Load() {
			CPU()
		}
	}()
	eventually(true)
	stop.Store(true)
	eventually(false)
}
