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
		b.StopTimer()
		if err := solvers.Available(name); err != nil {
			b.Skipf("skipped: %v", err)
		}
		in, err := c.instance()
		if err != nil {
			b.Fatal(err)
		}
		b.ReportAllocs()
		b.ResetTimer()
		means, peak := record.Work(network.Stats{}), int64(0)
		for range b.N {
			s, bytes := timedSolve(b, name, in, options, limit)
			seconds = 0
			if s == nil {
				b.ReportMetric(0, "ns/op") // which leaves it out
				b.ReportMetric(1, string(record.TimedOut))
				b.ReportMetric(limit.Seconds(), "limit-sec")
				return
			}
			c.check(b, in, s, options.Gap)
			for i, metric := range record.Work(s.Stats) {
				means[i].Value += metric.Value / float64(b.N)
			}
			peak = max(peak, bytes)
		}
		for _, metric := range means {
			b.ReportMetric(metric.Value, metric.Unit)
		}
		if !highsHasRun {
			b.ReportMetric(float64(peak), "peak-bytes")
		}
		b.ReportMetric(1, string(record.Verified))
		seconds = means[0].Value / 1e9
	})
	return seconds
}

// Memory that HiGHS has freed stays resident, so after it has run, a peak means nothing.
var highsHasRun bool

// timedSolve returns nil at the time limit.
func timedSolve(b *testing.B, name string, in *network.Instance, options solvers.Options, limit time.Duration) (*network.Solution, int64) {
	options.CompactLeftOut = true
	usage.ResetPeak()
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	b.StartTimer()
	s, err := solvers.SolveUnverified(ctx, name, in, options)
	b.StopTimer()
	if err != nil {
		b.Fatal(err)
	}
	highsHasRun = highsHasRun || s.Stats.HiGHS != ""
	if ctx.Err() != nil {
		awaitQuiet(b, name)
		return nil, 0
	}
	return s, usage.PeakBytes()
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
