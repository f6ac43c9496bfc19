package plots

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

// Scaling draws time against each size that varies, on log-log axes.
func Scaling(s *results.Section) (figures []*Figure) {
	for _, series := range s.Series(2) {
		f := newFigure("Time against " + series.Axis + ": " + series.Fixed)
		p := f.addPanel(series.Fixed, series.Axis, "time")
		addGrid(p)
		var limits plotter.XYs
		for i, name := range s.Contenders {
			sizes, seconds, _ := series.Points(name)
			var points, means plotter.XYs
			for first, k := 0, 0; k < len(sizes); k++ {
				points = append(points, plotter.XY{X: sizes[k], Y: seconds[k]})
				if k+1 == len(sizes) || sizes[k+1] != sizes[k] {
					means, first = append(means, plotter.XY{X: sizes[k], Y: results.GeometricMean(seconds[first : k+1]).Value}), k+1
				}
			}
			stopped := timeLimits(series, name)
			limits = append(limits, stopped...)
			if len(points)+len(stopped) == 0 {
				continue
			}
			crosses := styledPoints(stopped, i)
			crosses.Shape, crosses.Radius = draw.CrossGlyph{}, 3+vg.Length(i)/2
			p.Add(styledPoints(points, i), crosses)
			if len(means) > 1 {
				p.Add(styledLine(means, i))
			}
			f.explain(name, styledLine(nil, i), styledPoints(nil, i))
		}
		if len(limits) > 0 {
			f.explain("time limit reached", &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: grey, Radius: 3.5, Shape: draw.CrossGlyph{}}})
		}
		if p.Y.Min <= p.Y.Max {
			logarithmic(&p.X, plain)
			logarithmic(&p.Y, roundSeconds)
			figures = append(figures, f)
		}
	}
	return figures
}

func timeLimits(series results.Series, contender string) (points plotter.XYs) {
	for _, c := range series.Cases {
		if cell := c.Cells[contender]; cell != nil && cell.Median("limit-sec") > 0 {
			points = append(points, plotter.XY{X: c.Number(series.Axis), Y: cell.Median("limit-sec")})
		}
	}
	return points
}

// Profile draws the performance profile of Dolan and Moré (2002): for each factor, the share of
// cases that a contender finished within that factor of the fastest.
func Profile(s *results.Section) []*Figure {
	if len(s.Contenders) < 2 {
		return nil
	}
	ratios, widest := make([][]float64, len(s.Contenders)), 2.0
	for _, c := range s.Cases {
		for i, name := range s.Contenders {
			if c.Cells[name].Finished() {
				ratio := c.Cells[name].Seconds() / c.Fastest()
				ratios[i], widest = append(ratios[i], ratio), max(widest, ratio)
			}
		}
	}
	f := newFigure("Performance profile")
	p := f.addPanel("Performance profile, "+table.Count(len(s.Cases), "case"), "within this factor of the fastest", "share of cases (%)")
	addGrid(p)
	for i, name := range s.Contenders {
		slices.Sort(ratios[i])
		steps := plotter.XYs{{X: 1}}
		for k, ratio := range ratios[i] {
			steps = append(steps, plotter.XY{X: ratio, Y: 100 * float64(k+1) / float64(len(s.Cases))})
		}
		line := styledLine(append(steps, plotter.XY{X: 1.3 * widest, Y: steps[len(steps)-1].Y}), i)
		line.StepStyle = plotter.PostStep
		p.Add(line)
		f.explain(name, line)
	}
	p.Y.Min, p.Y.Max = 0, 102
	logarithmic(&p.X, func(v float64) string { return plain(v) + "×" })
	return []*Figure{f}
}

// Winners draws, over nodes and scenarios, who was fastest and by how much.
func Winners(s *results.Section) (figures []*Figure) {
	for _, group := range s.Group("nodes", "scenarios") {
		nodes, scenarios := results.Sizes(group, "nodes"), results.Sizes(group, "scenarios")
		if len(nodes) < 2 || len(scenarios) < 2 || len(s.Contenders) < 2 {
			continue
		}
		f := newFigure("Fastest: " + group[0].Without("nodes", "scenarios"))
		f.width, f.height = max(f.width, vg.Length(90*len(nodes))), max(f.height, vg.Length(70+40*len(scenarios)))
		p, labels := f.addPanel(f.Title, "nodes", "scenarios"), &plotter.Labels{}
		for column, n := range nodes {
			for row, k := range scenarios {
				cases := slices.DeleteFunc(slices.Clone(group), func(c *results.Case) bool { return c.Number("nodes") != n || c.Number("scenarios") != k })
				if len(cases) == 0 {
					continue
				}
				x, y, fill := float64(column), float64(row), lightGrey
				winner, text := rank(s.Contenders, cases)
				if winner >= 0 {
					fill = pale(colour(winner))
				}
				p.Add(box(x-0.5, y-0.5, x+0.5, y+0.5, fill))
				addLabel(labels, x, y, text, 8)
			}
		}
		p.Add(labels)
		p.X.Tick.Marker, p.Y.Tick.Marker = namedTicks(formatted(nodes)), namedTicks(formatted(scenarios))
		figures = append(figures, f)
	}
	return figures
}

func formatted(sizes []float64) (names []string) {
	for _, size := range sizes {
		names = append(names, plain(size))
	}
	return names
}

// rank compares geometric means over seeds, among those who finished every seed.
func rank(contenders []string, cases []*results.Case) (winner int, text string) {
	means, order := make([]float64, len(contenders)), []int{}
	for i, name := range contenders {
		var seconds []float64
		for _, c := range cases {
			if c.Cells[name].Finished() {
				seconds = append(seconds, c.Cells[name].Seconds())
			}
		}
		if len(seconds) == len(cases) {
			means[i], order = results.GeometricMean(seconds).Value, append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(means[a], means[b]) })
	switch len(order) {
	case 0:
		return -1, "none finished"
	case 1:
		return order[0], clip(contenders[order[0]], 22) + "\nalone finished"
	}
	return order[0], clip(contenders[order[0]], 22) + "\n" + table.Ratio(means[order[1]]/means[order[0]]) + " ahead of\n" + clip(contenders[order[1]], 22)
}

// maxBars keeps a split readable; beyond it, cases are sampled evenly.
const maxBars = 24

// Splits draws, for each contender that prices, how its time divides between master and pricing.
func Splits(s *results.Section) (figures []*Figure) {
	for _, name := range s.Contenders {
		cases := slices.DeleteFunc(slices.Clone(s.Cases), func(c *results.Case) bool {
			return !c.Cells[name].Finished() || finite(c.Cells[name].Median("pricing-sec/op")) <= 0
		})
		if len(cases) == 0 {
			continue
		}
		bars := min(len(cases), maxBars)
		f := newFigure("Where the time goes: " + name)
		if bars < len(cases) {
			f.Title += ", " + plain(maxBars) + " of " + table.Count(len(cases), "case")
		}
		f.width, f.height = 450, vg.Length(80+13*bars)
		p, names := f.addPanel(f.Title, "share of the time (%)", ""), make([]string, bars)
		for bar := range bars {
			c, y := cases[bar*len(cases)/bars], float64(bars-1-bar)
			share := func(unit string) float64 {
				return min(100, max(0, 100*finite(c.Cells[name].Median(unit))/c.Cells[name].Seconds()))
			}
			master := share("master-sec/op")
			both := min(100, master+share("pricing-sec/op"))
			p.Add(box(0, y-0.45, master, y+0.45, colour(0)), box(master, y-0.45, both, y+0.45, colour(2)), box(both, y-0.45, 100, y+0.45, lightGrey))
			names[int(y)] = clip(c.Label, 56)
		}
		p.Y.Tick.Marker, p.Y.Tick.Label.Font.Size = namedTicks(names), 8
		f.explain("master", box(0, 0, 1, 1, colour(0)))
		f.explain("pricing", box(0, 0, 1, 1, colour(2)))
		f.explain("other", box(0, 0, 1, 1, lightGrey))
		figures = append(figures, f)
	}
	return figures
}

func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}
