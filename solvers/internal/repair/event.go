package repair

import (
	"netsynth/network"
	"netsynth/solvers/internal/problem"
)

// An event is a change to a flow's case that can be taken back. Events nest.
type event struct {
	mark
	replaced int // the view's changes before it
}

func (f *Flow) begin() event { return event{f.journal.begin(), len(f.view.Replaced)} }

// enterCase makes the changes of one of the present scenario's cases.
func (f *Flow) enterCase(c problem.Case) event {
	e := f.begin()
	f.now = c
	f.view.AddEvent(c)
	for _, change := range f.view.Replaced[e.replaced:] {
		f.refit(change.Index)
	}
	return e
}

// lose takes one more arc away.
func (f *Flow) lose(j int32) event {
	e := f.begin()
	f.view.Set(network.Change{Index: int(j)})
	f.refit(int(j))
	return e
}

// undo returns to the flow before an event, which served all demand. Investments stay, and none may be
// left uncommitted.
func (f *Flow) undo(e event) {
	f.view.Rewind(e.replaced)
	for _, j := range f.journal.undo(e.mark) {
		f.refit(int(j))
	}
}

// restore ends the only open event, the loss of one arc, but keeps the flow that served it.
func (f *Flow) restore(e event) {
	lost := f.view.Replaced[e.replaced].Index
	f.view.Rewind(e.replaced)
	f.journal.keep()
	f.refit(lost)
}
