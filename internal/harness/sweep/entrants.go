package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/harness/record"
	"netsynth/internal/limits"
	"netsynth/internal/option"
	"netsynth/internal/retired"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

// An entrant is a solver or a flow algorithm with one value of each setting.
type entrant struct {
	Solver  string
	Threads int
	Gap     float64
	Without []string
	Tuning  option.Values // each as its text

	keys string // its part of a run's name
}

// entrants gives each solver every combination of the settings that are lists. Steps are dw's, so no other is run for each.
func (s *Spec) entrants() (all []entrant) {
	for _, name := range s.Solvers {
		some := []entrant{s.entrant(name)}
		some = alongAxis(some, "threads", s.Threads, func(e *entrant, threads int64) { e.Threads = int(threads) })
		some = alongAxis(some, "gap", s.Gap, func(e *entrant, gap float64) { e.Gap = gap })
		if s.takesSteps(name) {
			some = alongAxis(some, "without", axis[string]{s.Without, true}, func(e *entrant, joined string) { e.Without = splitSteps(joined) })
		}
		options := s.optionsOf(name)
		for _, key := range slices.Sorted(maps.Keys(options)) {
			// One value is named too, so that runs with other options are never taken for these.
			some = alongAxis(some, record.OptionPrefix+key, axis[any]{options[key].values, true}, func(e *entrant, value any) { e.tune(key, value) })
		}
		all = append(all, some...)
	}
	return all
}

// tune leaves alone the map that the entrant shares with others.
func (e *entrant) tune(name string, value any) {
	tuning := option.Values{name: value}
	maps.Copy(tuning, e.Tuning)
	e.Tuning = tuning
}

func (e entrant) options() solvers.Options {
	return solvers.Options{Threads: e.Threads, Gap: e.Gap, Without: e.Without, Tuning: e.Tuning, CompactLeftOut: true}
}

// entrant has the settings that are not lists.
func (s *Spec) entrant(name string) entrant {
	e := entrant{Solver: name, Threads: int(s.Threads.single()), Gap: s.Gap.single(), keys: record.SolverKeys(name)}
	e.Threads = cmp.Or(e.Threads, min(runtime.GOMAXPROCS(0), limits.Threads))
	if s.maxFlow {
		e.keys = record.Key("flow", name)
	}
	return e
}

func alongAxis[T any](entrants []entrant, key string, a axis[T], set func(*entrant, T)) (all []entrant) {
	if !a.listed || len(a.values) == 0 {
		return entrants
	}
	for _, e := range entrants {
		for _, value := range a.values {
			varied := e
			varied.keys += "/" + record.Key(key, value)
			set(&varied, value)
			all = append(all, varied)
		}
	}
	return all
}

func (s *Spec) takesSteps(name string) bool {
	entry, _ := solvers.Lookup(name)
	return entry.TakesSteps
}

// label is for messages and the names of files.
func (e entrant) label() string {
	_, settings, _ := strings.Cut(strings.Replace(e.keys, "/flow=", "", 1), "/")
	return strings.TrimSpace(e.Solver + " " + record.Unescape(strings.NewReplacer("/", " ", record.OptionPrefix, "").Replace(settings)))
}

// threadsSetting is written with the results.
func (s *Spec) threadsSetting() string {
	if s.Threads.listed {
		return record.Varied
	}
	return strconv.Itoa(s.ThreadCount())
}

// ThreadCount is each run's, unless threads is a list.
func (s *Spec) ThreadCount() int { return s.entrant("").Threads }

// HasAxes reports whether a run's name holds settings or options.
func (s *Spec) HasAxes() bool {
	tuned := slices.ContainsFunc(s.Solvers, func(name string) bool { return len(s.optionsOf(name)) > 0 })
	return s.Threads.listed || s.Gap.listed || len(s.Without) > 0 || tuned
}

// Exact reports whether every answer must be optimal.
func (s *Spec) Exact() bool {
	return !slices.ContainsFunc(s.Gap.values, func(gap float64) bool { return gap != 0 })
}

// Notes are for the user.
func (s *Spec) Notes() []string {
	names := splitSteps(strings.Join(s.Without, "+"))
	for _, table := range s.Options {
		names = slices.AppendSeq(names, maps.Keys(table))
	}
	return retired.Notes(names)
}

func (s *Spec) checkAxes() (key string, err error) {
	for _, threads := range s.Threads.values {
		if threads < 0 || threads > limits.Threads || (threads == 0 && s.Threads.listed) {
			return "threads", fmt.Errorf("threads must be from 1 to %d", limits.Threads)
		}
	}
	for _, gap := range s.Gap.values {
		if _, err := solvers.FullName("dw", solvers.Options{Gap: gap}); err != nil {
			return "gap", err
		}
	}
	if _, err := solvers.FullName("dw", solvers.Options{Without: splitSteps(strings.Join(s.Without, "+"))}); err != nil {
		return "without", err
	}
	if len(s.Without) > 0 && !slices.ContainsFunc(s.Solvers, s.takesSteps) {
		return "without", errors.New("without names steps of dw, which is not among the solvers")
	}
	count := 0
	for _, name := range s.Solvers {
		combinations := min(max(1, len(s.Threads.values))*max(1, len(s.Gap.values))*max(1, len(s.Without)), maxEntrants+1)
		for _, a := range s.optionsOf(name) {
			combinations = min(combinations*len(a.values), maxEntrants+1)
		}
		count += combinations
	}
	return "", limits.Count("solvers with their settings", count, maxEntrants)
}

const maxEntrants = 100_000

func (s *Spec) isFlow(name string) bool {
	return s.Programs[name] == nil && slices.Contains(maxflow.Names(), name)
}
