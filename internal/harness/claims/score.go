package claims

import (
	"cmp"
	"fmt"
	"slices"

	"netsynth/internal/files/table"
)

// A Score sorts shapes by how a method fared on them. Each shape is in one list.
type Score struct{ Won, Lost, Undecided, Unmeasured []Course }

// ScoreOf judges each shape by its estimate of a measure.
func ScoreOf(courses []Course, measure func(Heat) Span) (s Score) {
	for _, c := range courses {
		switch e := c.Estimate(measure); {
		case e.Wins():
			s.Won = append(s.Won, c)
		case e.Loses():
			s.Lost = append(s.Lost, c)
		case e.Unmeasured:
			s.Unmeasured = append(s.Unmeasured, c)
		default:
			s.Undecided = append(s.Undecided, c)
		}
	}
	return s
}

// Measured are the shapes of which every heat says something.
func (s Score) Measured() []Course { return slices.Concat(s.Won, s.Lost, s.Undecided) }

func (s Score) String() string {
	text := fmt.Sprintf("Of %s measured, it wins %d and loses %d, and on %d the seeds disagree.",
		table.Count(len(s.Measured()), "shape"), len(s.Won), len(s.Lost), len(s.Undecided))
	if len(s.Unmeasured) > 0 {
		text += fmt.Sprintf(" On %d more, time-outs left a seed without a ratio.", len(s.Unmeasured))
	}
	return text
}

// decisive is the margin that one shape must lose by to refute a claim. With dozens of shapes, some
// interval would miss 1 by chance.
const decisive = 1.25

const timingRule = "A shape's interval runs from the least to the greatest speed-up of its five seeds, and holds their median with " +
	"94% confidence. A time-out is a bound on a time. A shape is won if its interval lies above 1, lost if below, and not measured if " +
	"time-outs leave a seed without a ratio. Fails if one interval lies below 0.8. Holds if most shapes were measured, none is lost, " +
	"and nine in ten of those measured are won. Otherwise inconclusive."

const quickRule = "A quick run has too few shapes and seeds for a verdict on times."

// judgeTimes gives a quick run no verdict: with fewer shapes and seeds, it could be surer than the full one.
func (l *Lab) judgeTimes(f *Finding, courses []Course, measure func(Heat) Span) {
	s := ScoreOf(courses, measure)
	measured := s.Measured()
	f.Figure = s.String() + extremes(measured, measure)
	f.Rule, f.Verdict = timingRule, Inconclusive
	switch {
	case l.Quick:
		f.Rule = quickRule
	case slices.ContainsFunc(s.Lost, func(c Course) bool { return c.Estimate(measure).Interval.High < 1/decisive }):
		f.Verdict = Fails
	case len(measured) > len(s.Unmeasured) && len(s.Lost) == 0 && 10*len(s.Won) >= 9*len(measured):
		f.Verdict = Holds
	}
}

// Extremes returns the shapes with the lowest ceiling and the highest floor on their medians. There must be one.
func Extremes(courses []Course, measure func(Heat) Span) (worst, best Course) {
	median := func(c Course) Span { return c.Estimate(measure).Median }
	worst = slices.MinFunc(courses, func(a, b Course) int { return cmp.Compare(median(a).High, median(b).High) })
	best = slices.MaxFunc(courses, func(a, b Course) int { return cmp.Compare(median(a).Low, median(b).Low) })
	return worst, best
}

func extremes(courses []Course, measure func(Heat) Span) string {
	if len(courses) == 0 {
		return ""
	}
	median := func(c Course) string { return c.Estimate(measure).Median.Text(table.Ratio) }
	worst, best := Extremes(courses, measure)
	return fmt.Sprintf(" The median speed-up runs from %s (%v) to %s (%v).", median(worst), worst, median(best), best)
}
