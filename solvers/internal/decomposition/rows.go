package decomposition

import (
	"netsynth/solvers/internal/dual"
)

// A Row is an inequality that every plan meets, with the reason that a proof needs.
type Row struct {
	dual.Row
	Reason  dual.Reason
	Key     uint64 // equal for equal variables and gains
	Entries int    // the memory that it takes with its reason, in variables
}

// An Outline is what is known of a row before it is written out.
type Outline struct {
	Key                      uint64
	Need, Violation, Allowed float64
}

// Violated reports whether the master's plan misses the row by more than rounding.
func (o Outline) Violated() bool { return o.Violation > 2*o.Allowed }

// Rows are one round's. There may be many more than a master has room for, so only those that it wants are written out.
type Rows interface {
	// Take passes on the best of the wanted, up to about a budget of entries. A row's variables and gains hold only during that call.
	Take(wanted func(Outline) bool, budget int, take func(Row))
	// Entries is the size of all, written out.
	Entries() int
}
