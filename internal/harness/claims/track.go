package claims

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"netsynth/generators"
	"netsynth/internal/harness/record"
	"netsynth/internal/harness/sweep"
	"netsynth/network"
)

// A solveFunc returns the statistics of a verified optimum, or nil if a limit came first.
type solveFunc func(ctx context.Context, name string, in *network.Instance, limit time.Duration) (*network.Stats, error)

// alone gives each run a process, so that a solver which cannot be stopped never slows the next.
func alone(spec *sweep.Spec) solveFunc {
	return func(ctx context.Context, name string, in *network.Instance, limit time.Duration) (*network.Stats, error) {
		s, _, err := spec.RunAlone(ctx, name, in, limit)
		if s == nil {
			return nil, err
		}
		return &s.Stats, nil
	}
}

// Include adds a sweep's instances to the timed claims as real networks, and its outside programs as
// rivals. Its threads and its memory limit then hold for every run.
func (l *Lab) Include(plan *sweep.Plan) error {
	if !plan.Exact() || plan.HasAxes() {
		return errors.New("the claims are about exact answers, so the spec may have no gap, and no list of settings")
	}
	for _, name := range plan.Solvers {
		if plan.Programs[name] == nil {
			continue
		}
		if err := plan.Available(name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		l.outside = append(l.outside, name)
	}
	l.solve = alone(plan.Spec)
	return plan.Each(func(keys string, in *network.Instance) error {
		c := Course{Family: shortName(keys), Real: true, Nodes: len(in.Nodes), Scenarios: int(in.CaseCount())}
		l.real = append(l.real, track{c, func(int) (*network.Instance, error) { return in, nil }})
		return nil
	})
}

// shortName leaves a file's folder out of a run's keys.
func shortName(keys string) string {
	parts := strings.Split(keys, "/")
	if path, isFile := strings.CutPrefix(parts[0], "file="); isFile {
		parts[0] = filepath.Base(record.Unescape(path))
	}
	return strings.Join(parts, " ")
}

// A track is a course that has yet to be run.
type track struct {
	Course
	instance func(heat int) (*network.Instance, error)
}

func generated(topology, uncertainty string, nodes, scenarios int) track {
	return track{Course{Family: topology + " " + uncertainty, Nodes: nodes, Scenarios: scenarios}, func(heat int) (*network.Instance, error) {
		in, _, err := generators.Generate(generators.Spec{Topology: topology, Nodes: nodes, Uncertainty: uncertainty, Scenarios: scenarios, Seed: uint64(101 + heat)})
		return in, err
	}}
}

func (l *Lab) limit() float64 { return sized(l, 2.0, 30) }

// runCourses gives each heat the earlier heats of its course, from which to decide what is worth running.
func (l *Lab) runCourses(tracks []track, run func(in *network.Instance, earlier []Heat) (Heat, error)) (courses []Course, err error) {
	for _, t := range slices.Concat(tracks, l.real) {
		l.Progress(t.Course)
		for heat := range sized(l, 2, 5) {
			in, err := t.instance(heat)
			if err != nil {
				return nil, err
			}
			h, err := run(in, t.Heats)
			if err != nil {
				return nil, err
			}
			t.Heats = append(t.Heats, h)
		}
		courses = append(courses, t.Course)
	}
	return courses, nil
}

// time runs a solver once, and enters it in the heat.
func (l *Lab) time(ctx context.Context, h Heat, name string, in *network.Instance, seconds float64) error {
	seconds = min(seconds, l.limit())
	stats, err := l.solve(ctx, name, in, time.Duration(seconds*1e9))
	h[name] = Time{Seconds: seconds}
	if stats != nil {
		h[name] = Time{stats.Seconds, true, stats.Rounds, stats.PricingSeconds / float64(max(1, stats.Flows))}
	}
	return err
}

func (l *Lab) realNetworks() string {
	if len(l.real) == 0 {
		return "No real network was given (see --with)."
	}
	return fmt.Sprintf("%d of the shapes are given networks, with repeats in place of seeds.", len(l.real))
}
