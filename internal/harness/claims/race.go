package claims

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"netsynth/internal/files/table"
)

// Damage to a bipartite network suits a decomposition least, and swings in demand suit highs-lazy best.
var raceFamilies = [][2]string{{"grid", "noise"}, {"bipartite", "damage"}, {"backbone", "demand"}}

func (l *Lab) race(ctx context.Context) ([]Finding, error) {
	var tracks []track
	for _, family := range raceFamilies {
		for _, nodes := range sized(l, []int{25, 100}, []int{25, 50, 100, 200, 400}) {
			for _, scenarios := range sized(l, []int{1, 4, 64}, []int{1, 4, 16, 64, 256}) {
				tracks = append(tracks, generated(shape(family, nodes, scenarios)))
			}
		}
	}
	tracks = append(tracks, l.real...)
	for i := range tracks {
		if err := l.chooseFlow(ctx, &tracks[i]); err != nil {
			return nil, err
		}
	}
	rivals := append(highsMethods(), l.outside...)
	courses, err := l.runRace(ctx, tracks, Methods, rivals)
	if err != nil {
		return nil, err
	}
	experiment := strings.Join([]string{l.raceMethod(rivals), flowChoice, l.realNetworks()}, " ")
	findings := []Finding{
		{ID: "7a", Statement: "The paper's method beats general LP solvers", Experiment: experiment, Courses: courses},
		{ID: "7b", Statement: "dw beats general LP solvers (our claim, not the paper's)", Experiment: "The same runs."},
		{ID: "7c", Statement: "auto beats general LP solvers (our claim, not the paper's)", Experiment: "The same runs."},
	}
	for i, method := range Methods {
		l.judgeTimes(&findings[i], courses, Speedup(method))
	}
	findings[0].Tables = []*table.Table{crossoverTable(courses, "dw-paper"), l.flowTable()}
	findings[1].Tables = []*table.Table{raceTable(courses, Methods)}
	return findings, nil
}

// runningCosts is the race on the model that the paper's method cannot take. Outside programs sit it out, since few can.
func (l *Lab) runningCosts(ctx context.Context) ([]Finding, error) {
	var tracks []track
	for _, family := range [][2]string{{"power", "demand"}, {"grid", "noise"}} {
		for _, nodes := range sized(l, []int{25, 100}, []int{25, 100, 400}) {
			for _, scenarios := range sized(l, []int{1, 16}, []int{1, 8, 64}) {
				spec := shape(family, nodes, scenarios)
				spec.Running = true
				tracks = append(tracks, generated(spec))
			}
		}
	}
	courses, err := l.runRace(ctx, tracks, Methods[1:], highsMethods())
	if err != nil {
		return nil, err
	}
	findings := []Finding{
		{
			ID: "10a", Statement: "With running costs, dw beats general LP solvers (our claim, not the paper's)", Courses: courses,
			Experiment: "Instances from `generate --running`. " + l.raceMethod(highsMethods()),
			Tables:     []*table.Table{crossoverTable(courses, "dw"), raceTable(courses, Methods[1:])},
		},
		{ID: "10b", Statement: "So does auto (likewise)", Experiment: "The same runs."},
	}
	for i, method := range Methods[1:] {
		l.judgeTimes(&findings[i], courses, Speedup(method))
	}
	return findings, nil
}

// The side that is behind gets a second, and this many times the leader's time: enough to show a decisive loss.
const behind = 1.3

func allowance(leader float64) float64 { return 1 + behind*leader }

func (l *Lab) raceMethod(rivals []string) string {
	return fmt.Sprintf("Against the fastest of %s. %s Each solver runs once on each seed, in a process of its own, for at most %g s. "+
		"The side that is behind is stopped after 1 s plus %g times the other's time.", strings.Join(rivals, ", "), rivalChoice, l.limit(), behind)
}

// runRace takes tracks whose scenarios grow within each family and size of network.
func (l *Lab) runRace(ctx context.Context, tracks []track, methods, rivals []string) (courses []Course, err error) {
	var contenders field
	for i, t := range tracks {
		if i == 0 || t.Family != tracks[i-1].Family || t.Nodes != tracks[i-1].Nodes {
			contenders = rivals
		}
		rival, err := contenders.choose(ctx, l, &t)
		if err != nil {
			return nil, err
		}
		c, err := l.runHeats(t, func(s *start, earlier []Heat) error { return s.race(ctx, methods, rival, earlier) })
		if err != nil {
			return nil, err
		}
		courses = append(courses, c)
	}
	return courses, nil
}

// race lets the side that led the first heat set the pace. A method drops out once it is not measured.
func (s *start) race(ctx context.Context, methods []string, rival string, earlier []Heat) error {
	entered := slices.DeleteFunc(slices.Clone(methods), func(name string) bool {
		return slices.ContainsFunc(earlier, func(h Heat) bool { return Speedup(name)(h) == unknown })
	})
	if len(entered) == 0 {
		return nil
	}
	trailed := func(name string) bool { return Speedup(name)(earlier[0]).Low < 1 }
	if len(earlier) == 0 || slices.ContainsFunc(entered, trailed) {
		if err := s.timeRivals(ctx, []string{rival}, s.limit()); err != nil {
			return err
		}
		pace, _ := s.rival()
		return s.time(ctx, allowance(pace.High), entered...)
	}
	if err := s.time(ctx, s.limit(), entered...); err != nil {
		return err
	}
	slowest := 0.0
	for _, t := range s.Heat {
		slowest = max(slowest, t.Seconds)
	}
	return s.timeRivals(ctx, []string{rival}, allowance(slowest))
}

// timeRivals stops each once it is slower than the best so far. An outside program gets more, since
// its limit also covers its start and its reading.
func (s *start) timeRivals(ctx context.Context, rivals []string, seconds float64) error {
	for _, name := range rivals {
		best, _ := s.rival()
		limit := min(seconds, best.High+0.05)
		if slices.Contains(s.outside, name) {
			limit = 1.25*limit + 0.5
		}
		if err := s.time(ctx, limit, name); err != nil {
			return err
		}
	}
	return nil
}
