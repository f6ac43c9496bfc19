package plots

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"netsynth/internal/harness/results"
)

// Settings draws, for each setting that varies, what it does to the time.
func Settings(s *results.Section) (figures []*Figure) {
	for _, axis := range results.Axes {
		studies := s.Studies(axis)
		var names, values []string
		for _, study := range studies {
			names = append(names, study.Fixed)
			for _, e := range study.Effects {
				values = append(values, e.Value)
			}
		}
		slices.SortFunc(values, results.CompareSettings)
		values = slices.Compact(values)

		f := newTimeFigure(s, "settings "+axis, "Time against "+axis)
		p := f.addPanel(axis, "time ÷ the first's")
		addGrid(p)
		styles, partial := stylesOf(names), false
		for i, study := range studies {
			// Side by side, no study's bars hide another's.
			look, offset := styles[study.Fixed], 0.4*(float64(i+1)/float64(len(studies)+1)-0.5)
			var points plotter.XYs
			var intervals []results.Estimate
			for _, e := range study.Effects {
				partial = partial || len(e.Cases) < len(s.Cases)
				if len(e.Cases) > 0 {
					points = append(points, plotter.XY{X: float64(slices.Index(values, e.Value)) + offset, Y: e.Ratio.Value})
					intervals = append(intervals, e.Ratio)
				}
			}
			look.addIntervals(p, points, intervals)
			if axis != "without" { // whose values have no order
				p.Add(look.line(points))
			}
			p.Add(look.points(points))
			f.explain(study.Fixed, look.points(nil))
		}
		if p.Y.Min > p.Y.Max {
			continue
		}
		f.note += " Geometric means over cases, with 95% intervals."
		if partial {
			f.note += " Some leave out unfinished cases; the table of settings says which."
		}
		p.X.Min, p.X.Max, p.X.Tick.Marker = -0.5, float64(len(values))-0.5, namedTicks(clipped(values, 24))
		if axis == "without" {
			p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
		}
		p.Y.Min, p.Y.Max = min(p.Y.Min, 0.9), max(p.Y.Max, 1.8) // so that there is more than one tick
		logarithmic(&p.Y, func(v float64) string { return plain(v) + "×" })
		figures = append(figures, f)
	}
	return figures
}

func clipped(texts []string, most int) (short []string) {
	for _, text := range texts {
		short = append(short, clip(text, most))
	}
	return short
}
