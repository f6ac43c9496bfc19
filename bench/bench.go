// Package bench runs solvers and flow algorithms as Go benchmarks, with names that benchstat and
// `netsynth report` can pivot on. This package's own benchmarks use it, and so can a program that
// registers its own.
//
// Generating and verifying stay off the clock, and a wrong answer fails the benchmark.
package bench

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os/exec"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"netsynth/generators"
	"netsynth/internal/harness/build"
	"netsynth/internal/harness/record"
	"netsynth/internal/harness/usage"
	"netsynth/network"
	"netsynth/solvers"
	"netsynth/solvers/verify"
)

// Solvers runs each named solver, such as "dw" or "dw/dinic", on each instance. One that reaches
// the time limit is recorded as a time-out, with no time.
func Solvers(b *testing.B, specs []generators.Spec, names []string, limit time.Duration) {
	for _, spec := range specs {
		c := generated(spec)
		for _, name := range names {
			c.run(b, record.SolverKeys(name), name, solvers.Options{}, limit)
		}
	}
}

// A contest is one instance, and what the solvers have said of it so far.
type contest struct {
	keys     string
	instance func() (*network.Instance, error) // made only if -bench selects it
	answers  []*network.Solution
}

func generated(spec generators.Spec) *contest {
	return &contest{keys: record.SpecKeys(spec), instance: sync.OnceValues(func() (*network.Instance, error) {
		in, _, err := generators.Generate(spec)
		return in, err
	})}
}

// run is one benchmark. It returns the mean seconds, or 0 if it did not run or finish.
func (c *contest) run(b *testing.B, keys, name string, options solvers.Options, limit time.Duration) (seconds float64) {
	printConfig()
	b.Run(c.keys+"/"+keys, func(b *testing.B) {
		if err := solvers.Available(name); err != nil {
			b.Skipf("skipped: %v", err)
		}
		in, err := c.instance()
		if err != nil {
			b.Fatal(err)
		}
		b.ReportAllocs()
		r := &repeats{contest: c, in: in, name: name, options: options, limit: limit, sums: record.Work(network.Stats{})}
		usage.ResetPeak()
		for b.Loop() {
			if !r.timedOut {
				r.solve(b)
			}
		}
		seconds = r.report(b)
	})
	return seconds
}

// repeats are the solves of one benchmark.
type repeats struct {
	*contest
	in      *network.Instance
	name    string
	options solvers.Options
	limit   time.Duration

	checked  *network.Solution // the last answer that was, without its statistics
	sums     []record.Metric
	peak     int64 // of the first solve: returning memory to the system before each would take far longer than a small one
	timedOut bool
}

// Memory that HiGHS has freed stays resident, so after it has run, a peak means nothing.
var highsHasRun bool

func (r *repeats) solve(b *testing.B) {
	r.options.CompactLeftOut = true
	ctx, cancel := context.WithTimeout(b.Context(), r.limit)
	defer cancel()
	s, err := solvers.SolveUnverified(ctx, r.name, r.in, r.options)
	if err != nil {
		b.Fatal(err)
	}
	highsHasRun = highsHasRun || s.Stats.HiGHS != ""
	if ctx.Err() != nil {
		awaitQuiet(b, r.name)
		r.timedOut = true
		return
	}
	for i, metric := range record.Work(s.Stats) {
		r.sums[i].Value += metric.Value
	}
	// An answer that has been checked needs no second check.
	s.Stats = network.Stats{}
	if reflect.DeepEqual(s, r.checked) {
		return
	}
	b.StopTimer()
	if r.checked == nil {
		r.peak = usage.PeakBytes()
	}
	r.check(b, r.in, s, r.options.Gap)
	r.checked = s
	b.StartTimer()
}

// report returns the mean seconds, or 0 after a time-out.
func (r *repeats) report(b *testing.B) float64 {
	if r.timedOut {
		reportTimeOut(b, r.limit.Seconds())
		return 0
	}
	for _, metric := range r.sums {
		b.ReportMetric(metric.Value/float64(b.N), metric.Unit)
	}
	if !highsHasRun {
		b.ReportMetric(float64(r.peak), "peak-bytes")
	}
	outcome := record.Verified
	if r.checked.Claims(r.options.Gap) {
		outcome = record.Claimed
	}
	b.ReportMetric(1, string(outcome))
	return r.sums[0].Value / float64(b.N) / 1e9
}

func reportTimeOut(b *testing.B, limit float64) {
	b.ReportMetric(0, "ns/op") // which leaves it out
	b.ReportMetric(1, string(record.TimedOut))
	b.ReportMetric(limit, "limit-sec")
}

// awaitQuiet lets a solver that ran on past its limit end, before another is timed beside it.
func awaitQuiet(b *testing.B, name string) {
	const patience = time.Hour
	for began := time.Now(); usage.Busy(); {
		if time.Since(began) > patience {
			b.Fatalf("%s is still at work %v after its time limit; use a sweep, which kills it", name, patience)
		}
	}
}

func (c *contest) check(b *testing.B, in *network.Instance, s *network.Solution, gap float64) {
	if err := verify.Solution(in, s); err != nil {
		b.Fatalf("%s is wrong: %v", s.Solver, err)
	}
	if !s.Settles(gap) {
		b.Fatalf("%s left a gap of %g", s.Solver, s.Gap())
	}
	for _, earlier := range c.answers {
		if err := verify.Agree(earlier, s); err != nil {
			b.Fatal(err)
		}
	}
	if n := len(c.answers); n == 0 || c.answers[n-1].Solver != s.Solver {
		c.answers = append(c.answers, s.Summary())
	}
}

var printConfig = sync.OnceFunc(func() {
	if selected := flag.Lookup("test.bench"); selected == nil || selected.Value.String() == "" {
		return // testing.Benchmark prints no results for it to describe
	}
	commit := build.Commit()
	if commit == build.Unknown { // `go test` does not stamp its binaries
		described, _ := exec.Command("git", "describe", "--always", "--dirty", "--abbrev=12").Output()
		commit = cmp.Or(strings.TrimSpace(string(described)), commit)
	}
	fmt.Print(record.Config(commit, runtime.GOMAXPROCS(0)))
})
