package claims

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/network"
	"netsynth/solvers"
)

// Damage to a bipartite network suits a decomposition least, and swings in demand suit highs-lazy best.
var raceFamilies = [][2]string{{"grid", "noise"}, {"bipartite", "damage"}, {"backbone", "demand"}}

// largestRace bounds nodes × scenarios. Beyond it, too often neither side finishes.
const largestRace = 6400

func (l *Lab) rivals() []string {
	rivals := []string{"highs-lazy", "highs-ipm", "highs-hipo", "highs-simplex"}
	rivals = slices.DeleteFunc(rivals, func(name string) bool { return name == "highs-hipo" && solvers.Available(name) != nil })
	return append(rivals, l.outside...)
}

func (l *Lab) race(ctx context.Context) ([]Finding, error) {
	var tracks []track
	for _, family := range raceFamilies {
		for _, nodes := range sized(l, []int{25, 200}, []int{25, 50, 100, 200, 400}) {
			for _, scenarios := range sized(l, []int{1, 4, 64}, []int{1, 4, 16, 64, 256}) {
				if nodes*scenarios <= largestRace {
					tracks = append(tracks, generated(family[0], family[1], nodes, scenarios))
				}
			}
		}
	}
	courses, err := l.runCourses(tracks, func(in *network.Instance, earlier []Heat) (Heat, error) {
		if len(earlier) == 0 {
			return l.rivalsFirst(ctx, in, Methods, l.rivals())
		}
		return l.laterHeat(ctx, in, earlier[0])
	})
	if err != nil {
		return nil, err
	}
	experiment := fmt.Sprintf("Against the fastest of %s on a shape's first seed, which then runs the other seeds too. Each solver runs once on each seed, "+
		"in a process of its own, for at most %g s, and the side that is behind is stopped at %g times the other's time, or 1 s. %s",
		strings.Join(l.rivals(), ", "), l.limit(), farBehind, l.realNetworks())
	findings := []Finding{
		{ID: "7a", Statement: "The paper's method beats general LP solvers", Experiment: experiment, Courses: courses},
		{ID: "7b", Statement: "dw beats general LP solvers (our claim, not the paper's)", Experiment: "The same runs."},
		{ID: "7c", Statement: "auto beats general LP solvers (our claim, not the paper's)", Experiment: "The same runs."},
	}
	for i, method := range Methods {
		l.judgeTimes(&findings[i], courses, Speedup(method))
	}
	findings[0].Tables = []*table.Table{crossoverTable(courses)}
	findings[1].Tables = []*table.Table{raceTable(courses), roundsTable(courses)}
	return findings, nil
}

const farBehind = 2.5

func allowance(leader float64) float64 { return max(1, farBehind*leader) }

// laterHeat lets the side that led the first heat set the pace.
func (l *Lab) laterHeat(ctx context.Context, in *network.Instance, first Heat) (Heat, error) {
	pace, fastest := first.rival()
	entered, rivals := Methods, []string{fastest}
	if fastest == "" { // then another time-out of a method would say nothing
		entered = slices.DeleteFunc(slices.Clone(Methods), func(name string) bool { return !first[name].Finished })
		rivals = l.rivals()
	}
	if slices.ContainsFunc(entered, func(name string) bool { return first[name].Seconds > pace.Low }) {
		return l.rivalsFirst(ctx, in, entered, rivals)
	}
	h, slowest := Heat{}, 0.0
	for _, name := range entered {
		if err := l.time(ctx, h, name, in, l.limit()); err != nil {
			return nil, err
		}
		slowest = max(slowest, h[name].Seconds)
	}
	return h, l.timeRivals(ctx, h, rivals, in, allowance(slowest))
}

func (l *Lab) rivalsFirst(ctx context.Context, in *network.Instance, entered, rivals []string) (Heat, error) {
	h := Heat{}
	if err := l.timeRivals(ctx, h, rivals, in, l.limit()); err != nil {
		return nil, err
	}
	pace, _ := h.rival()
	for _, name := range entered {
		if err := l.time(ctx, h, name, in, allowance(pace.High)); err != nil {
			return nil, err
		}
	}
	return h, nil
}

// timeRivals stops each once it is slower than the best so far. An outside program gets more, since
// its limit also covers its start and its reading.
func (l *Lab) timeRivals(ctx context.Context, h Heat, rivals []string, in *network.Instance, seconds float64) error {
	for _, name := range rivals {
		best, _ := h.rival()
		limit := min(seconds, best.High+0.05)
		if slices.Contains(l.outside, name) {
			limit = 1.25*limit + 0.5
		}
		if err := l.time(ctx, h, name, in, limit); err != nil {
			return err
		}
	}
	return nil
}
