// Package solvers runs interchangeable solvers, by name, and checks what they answer.
//
// A name is a registered solver, such as "dw", optionally with a flow algorithm: "dw/dinic".
package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"netsynth/internal/limits"
	"netsynth/network"
	"netsynth/solvers/dw"
	"netsynth/solvers/internal/groups"
	"netsynth/solvers/maxflow"
	"netsynth/solvers/verify"
)

// A Solver answers with a plan and prices, or with a bottleneck.
type Solver interface {
	// Solve is given a valid instance with every case written out as a scenario (but see Entry.TakesCases), and options
	// with Flow and Threads filled in. When ctx ends it returns soon, with no error, and with its best plan or the status Stopped. The solution's
	// Format, Solver, Stats.Seconds and Stats.Threads are set for it afterwards.
	Solve(ctx context.Context, in *network.Instance, options Options) (*network.Solution, error)
}

// DefaultFlow is the flow algorithm that a solver gets when none is named.
const DefaultFlow = "push-relabel"

// Options tune a solve. The zero value asks for the optimum, on all cores.
type Options struct {
	Flow    string   // overridden by a flow in the solver's name
	Threads int      // the most to use
	Gap     float64  // a solver may stop once its plan is proved within this share of the optimum
	Without []string // steps of dw to switch off; see Steps
	// Tuning sets the solver's own options by name; see Entry.Options. A value may be given as its text.
	// A solver is handed every option that it declares, each with the type of its default.
	Tuning map[string]any

	// Progress, if set, is called after each round, from one goroutine at a time.
	Progress func(Progress)
	// Detail adds Plan and Cuts to each Progress, which takes time on a large instance.
	Detail bool

	// CompactLeftOut lets a long list of the cases left out come as LeftOut.Compact, in place of LeftOut.Cases.
	CompactLeftOut bool

	onLongSearch func() // see problem.Settings
}

// steersDecomposition reports whether the options ask for something that only that has.
func (o *Options) steersDecomposition() bool {
	return cmp.Or(o.Flow, DefaultFlow) != DefaultFlow || len(o.Without) > 0 || o.Detail
}

// Progress is a solver's state after one round.
type Progress struct {
	Round   int           `json:"round"`
	Seconds float64       `json:"seconds"`
	Lower   float64       `json:"lower"`
	Upper   *float64      `json:"upper"` // the cost of the best feasible plan; nil until there is one
	Columns int           `json:"columns"`
	Plan    *network.Plan `json:"plan,omitempty"` // the master's, which may not serve every scenario yet
	Cuts    []Cut         `json:"cuts,omitempty"` // added in this round
}

// A Cut is a node set that was short in a scenario.
type Cut struct {
	Scenario string   `json:"scenario"`
	Nodes    []string `json:"nodes"`
}

// Steps lists the accelerating steps of dw. Two of them, "haste" and "share", are only names: leaving them out does nothing.
func Steps() []string { return dw.StepNames() }

// ErrRejected marks an answer whose proof does not hold.
var ErrRejected = errors.New("the proof was rejected")

// ErrUnknownOption marks a name in Options.Tuning that the solver does not have.
var ErrUnknownOption = errors.New("unknown option")

// Solve runs a solver and verifies its answer. A Stopped solution claims nothing, and is returned
// as it is.
func Solve(ctx context.Context, name string, in *network.Instance, options Options) (*network.Solution, error) {
	compact := options
	compact.CompactLeftOut = true // which is faster to check
	s, err := SolveUnverified(ctx, name, in, compact)
	if err != nil || s.Status == network.Stopped {
		return s, err
	}
	if err := verify.Solution(in, s); err != nil {
		return nil, fmt.Errorf("%s answered %q, but %w: %w", s.Solver, s.Status, ErrRejected, err)
	}
	return options.shaped(s), nil
}

func (o *Options) shaped(s *network.Solution) *network.Solution {
	if !o.CompactLeftOut {
		s.LeftOut = s.LeftOut.InFull()
	}
	return s
}

// SolveUnverified is Solve without the check, for callers that measure the two apart.
func SolveUnverified(ctx context.Context, name string, in *network.Instance, options Options) (*network.Solution, error) {
	if err := options.tune(name); err != nil {
		return nil, err
	}
	entry, name, err := resolve(standIn(name, in, &options), &options)
	err = cmp.Or(err, in.Validate())
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(entry.Takes(in), entry.available()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if _, ours := entry.Solver.(builtin); ours {
		if err := checkRange(in); err != nil {
			return nil, fmt.Errorf("%s: %w: %w", name, ErrUnsupported, err)
		}
	}
	began := time.Now()
	s, err := entry.run(ctx, name, in, options)
	if err != nil {
		return nil, err
	}
	s.Format, s.Options = network.SolutionFormat, options.Tuning
	s.Stats.Seconds, s.Stats.Threads = time.Since(began).Seconds(), options.Threads
	return options.shaped(s), nil
}

// run hands the solver any risk groups as contingencies.
func (e Entry) run(ctx context.Context, name string, in *network.Instance, options Options) (*network.Solution, error) {
	written, err := groups.WriteOut(ctx, in, settingsOf(options))
	if err != nil && ctx.Err() != nil {
		return &network.Solution{Solver: name, Status: network.Stopped}, nil //nolint:nilerr // being stopped is an answer
	} else if err != nil {
		return nil, err
	}
	solve := func(ctx context.Context, options Options) (*network.Solution, error) {
		s, err := e.answer(ctx, name, written.Instance, options)
		if err == nil {
			s.LeftOut = written.Restored(s.LeftOut)
		}
		return s, err
	}
	if b, ours := e.Solver.(builtin); ours && b.withRational {
		return withRational(ctx, in, written.Instance, options, solve)
	}
	return solve(ctx, options)
}

// answer has the solver's name.
func (e Entry) answer(ctx context.Context, name string, in *network.Instance, options Options) (*network.Solution, error) {
	s, err := solveCases(ctx, e, in, e.withDefaults(options))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if s == nil {
		return nil, fmt.Errorf("%s returned neither a solution nor an error", name)
	}
	if s.LeftOut != nil && s.LeftOut.Compact != nil {
		if err := s.LeftOut.Compact.Validate(); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	if _, ours := e.Solver.(builtin); !ours || s.Solver == "" {
		s.Solver = name
	} else if !strings.HasPrefix(s.Solver, name) {
		s.Solver = name + ":" + s.Solver
	}
	return s, nil
}

// FullName checks a name and options, and returns the name that the solution will carry: with its
// flow if the solver takes one, and otherwise without. A solver that leaves the work to another adds that one's name, as in
// "auto:block-ipm", and "block-ipm" adds "+dw" if that had to finish for it. "+rational" is added if the answer had to be found in fractions.
func FullName(name string, options Options) (string, error) {
	tuneErr := options.tune(name)
	_, name, err := resolve(standIn(name, nil, &options), &options)
	return name, cmp.Or(err, tuneErr)
}

func resolve(name string, options *Options) (Entry, string, error) {
	name, flow, paired := strings.Cut(name, "/")
	entry, err := entries.Get(name)
	if err != nil {
		return entry, "", err
	}
	if paired && !entry.TakesFlow {
		return entry, "", fmt.Errorf("the solver %s takes no flow algorithm", name)
	}
	options.Flow = cmp.Or(flow, options.Flow)
	err = options.fillIn()
	if entry.TakesFlow {
		name += "/" + options.Flow
	}
	return entry, name, err
}

// fillIn gives the options their defaults, and checks them.
func (o *Options) fillIn() error {
	o.Flow = cmp.Or(o.Flow, DefaultFlow)
	o.Threads = cmp.Or(o.Threads, min(runtime.GOMAXPROCS(0), limits.Threads))
	if o.Threads < 0 || o.Threads > limits.Threads {
		return fmt.Errorf("threads must be from 1 to %d, not %d", limits.Threads, o.Threads)
	}
	if !(o.Gap >= 0 && o.Gap < 1) {
		return fmt.Errorf("the gap must be a share from 0 to below 1, such as 0.01, not %g", o.Gap)
	}
	_, err := maxflow.New(o.Flow)
	return cmp.Or(err, dw.CheckSteps(o.Without))
}
