package claims

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsynth/generators"
	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

// An axis is a size that grows while the others stay at the centre.
type axis struct {
	name     string
	exponent float64 // of K·n²m, the paper's bound on one round
	steps    []int
	set      func(s *generators.Spec, step int)
	size     func(Course) int
	courses  []Course
}

var scalingCentre = generators.Spec{Topology: "random", Uncertainty: "noise", Nodes: 30, Degree: 4, Scenarios: 16}

func (l *Lab) axes() []*axis {
	steps := func(all ...int) []int { return all[:sized(l, 3, len(all))] }
	return []*axis{
		{
			name: "nodes", exponent: 3, steps: steps(15, 30, 60, 120), // the arcs grow with them
			set: func(s *generators.Spec, nodes int) { s.Nodes = nodes }, size: func(c Course) int { return c.Nodes },
		},
		{
			name: "arcs", exponent: 1, steps: steps(2, 4, 8, 14),
			set: func(s *generators.Spec, degree int) { s.Degree = degree }, size: func(c Course) int { return c.Arcs },
		},
		{
			name: "scenarios", exponent: 1, steps: steps(4, 16, 64, 256),
			set: func(s *generators.Spec, scenarios int) { s.Scenarios = scenarios }, size: func(c Course) int { return c.Scenarios },
		},
	}
}

var (
	fullLP  = []string{"highs-simplex", "highs-ipm"}
	scalers = slices.Concat([]string{"dw-paper", "dw", lazy}, fullLP)
)

func (l *Lab) scaling(ctx context.Context) ([]Finding, error) {
	axes := l.axes()
	var courses []Course
	for _, a := range axes {
		if err := l.runAxis(ctx, a); err != nil {
			return nil, err
		}
		courses = append(courses, a.courses...)
	}
	c := scalingCentre
	bound := Finding{
		ID: "8a", Statement: "The whole method's time grows no faster than the bound on one round, K·n²m", Courses: courses,
		Experiment: fmt.Sprintf("Random networks under noise, with %d nodes, %d arcs to a node and %d scenarios, of which one grows at a time. "+
			"Least squares on the logarithms, over the sizes that a solver finished on every seed within %g s. %s", c.Nodes, c.Degree, c.Scenarios, l.limit(), flowChoice),
		Rule:   "Fails if the 95% interval of one exponent lies above the bound's. Holds if all three lie below. Otherwise inconclusive.",
		Tables: []*table.Table{scalingTable(axes)},
	}
	rival := Finding{
		ID: "8b", Statement: "It grows more slowly than a general LP method's", Experiment: "The same runs, beside HiGHS's simplex and IPX on the full LP.",
		Rule: "Fails if the 95% interval of one exponent lies above that of either LP method. Holds if all three lie below both. Otherwise inconclusive.",
	}
	l.judgeExponents(&bound, axes, func(a *axis) []results.Estimate {
		return []results.Estimate{{Value: a.exponent, Low: a.exponent, High: a.exponent}}
	})
	l.judgeExponents(&rival, axes, func(a *axis) []results.Estimate {
		return []results.Estimate{a.fit(fullLP[0], seconds), a.fit(fullLP[1], seconds)}
	})
	return []Finding{bound, rival}, nil
}

// runAxis drops a solver at its first time-out.
func (l *Lab) runAxis(ctx context.Context, a *axis) error {
	entered := slices.Clone(scalers)
	for _, step := range a.steps {
		spec := scalingCentre
		a.set(&spec, step)
		t := generated(spec)
		if err := l.chooseFlow(ctx, &t); err != nil {
			return err
		}
		c, err := l.runHeats(t, func(s *start, _ []Heat) error {
			err := s.time(ctx, l.limit(), entered...)
			entered = slices.DeleteFunc(entered, func(name string) bool { return !s.Heat[name].Finished })
			return err
		})
		if err != nil {
			return err
		}
		a.courses = append(a.courses, c)
	}
	return nil
}

// finished leaves out a size with any time-out, since its other seeds would be the easy ones.
func (a *axis) finished(solver string) []Course {
	return slices.DeleteFunc(slices.Clone(a.courses), func(c Course) bool {
		return slices.ContainsFunc(c.Heats, func(h Heat) bool { return !h[solver].Finished })
	})
}

func seconds(t Time) float64 { return t.Seconds }

// fit has an unbounded interval if fewer than two sizes were finished.
func (a *axis) fit(solver string, measure func(Time) float64) results.Estimate {
	courses := a.finished(solver)
	if len(courses) < 2 {
		return results.Estimate{Value: math.NaN(), Low: math.Inf(-1), High: math.Inf(1)}
	}
	var sizes, values []float64
	for _, c := range courses {
		for _, h := range c.Heats {
			sizes, values = append(sizes, float64(a.size(c))), append(values, measure(h[solver]))
		}
	}
	return results.Exponent(sizes, values)
}

func exponentText(e results.Estimate) string {
	if math.IsNaN(e.Value) {
		return "?"
	}
	return results.TwoDecimals(e.Value) + " " + e.Interval(results.TwoDecimals)
}

// judgeExponents sets the exponents of dw-paper's time against ceilings.
func (l *Lab) judgeExponents(f *Finding, axes []*axis, ceilings func(*axis) []results.Estimate) {
	above, allBelow := false, true
	var parts []string
	for _, a := range axes {
		e := a.fit("dw-paper", seconds)
		var against []string
		for _, ceiling := range ceilings(a) {
			above = above || e.Low > ceiling.High
			allBelow = allBelow && e.High < ceiling.Low
			value, _, _ := strings.Cut(exponentText(ceiling), " ")
			against = append(against, value)
		}
		parts = append(parts, fmt.Sprintf("%s in %s, against %s", exponentText(e), a.name, strings.Join(against, " and ")))
	}
	f.Figure, f.Verdict = "The exponent of its time is "+strings.Join(parts, "; ")+".", Inconclusive
	switch {
	case l.Quick:
		f.Rule = quickRule
	case above:
		f.Verdict = Fails
	case allBelow:
		f.Verdict = Holds
	}
}

func scalingTable(axes []*axis) *table.Table {
	t := &table.Table{Title: "Each quantity grows as size^e: e, with its 95% interval", Header: []string{"solver", "quantity"}, Keys: 2}
	row := func(solver, quantity string, cell func(*axis) string) {
		cells := []string{solver, quantity}
		for _, a := range axes {
			cells = append(cells, cell(a))
		}
		t.Add(cells...)
	}
	fitted := func(solver, quantity string, measure func(Time) float64) {
		row(solver, quantity, func(a *axis) string { return exponentText(a.fit(solver, measure)) })
	}
	row("the paper", "bound on one round", func(a *axis) string { return fmt.Sprint(a.exponent) })
	for _, solver := range scalers {
		fitted(solver, "time", seconds)
		if slices.Contains(Methods, solver) {
			fitted(solver, "rounds", func(t Time) float64 { return float64(max(1, t.Rounds)) })
			fitted(solver, "flows", func(t Time) float64 { return float64(max(1, t.Flows)) })
		}
		if solver == "dw-paper" {
			fitted(solver, "time of one flow", func(t Time) float64 { return t.PricingCall })
		}
	}
	for _, a := range axes {
		t.Header = append(t.Header, fmt.Sprintf("%s, %d–%d", a.name, a.size(a.courses[0]), a.size(a.courses[len(a.courses)-1])))
		for _, solver := range scalers {
			if done := len(a.finished(solver)); done < len(a.courses) {
				t.Notes = append(t.Notes, fmt.Sprintf("In %s, %s finished only the first %d of %d sizes.", a.name, solver, done, len(a.courses)))
			}
		}
	}
	return t
}
