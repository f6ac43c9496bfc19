package plots

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A board is a plot.Plotter for squares over nodes and scenarios.
type board struct {
	nodes, scenarios []float64
	squares          map[[2]int]square // by column and row
}

type square struct {
	fill   color.Color
	text   string
	inside bool // a line is drawn around all such squares
}

func (b *board) addTo(p *plot.Plot) {
	p.Add(b)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -0.5, float64(len(b.nodes))-0.5, -0.5, float64(len(b.scenarios))-0.5
	p.X.Tick.Marker, p.Y.Tick.Marker = namedTicks(formatted(b.nodes)), namedTicks(formatted(b.scenarios))
}

func formatted(sizes []float64) (names []string) {
	for _, size := range sizes {
		names = append(names, plain(size))
	}
	return names
}

// Plot implements plot.Plotter. The letters shrink until every square holds its own.
func (b *board) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	half, style := vg.Point{X: (x(1) - x(0)) / 2, Y: (y(1) - y(0)) / 2}, lettering(8)
	scale := vg.Length(1)
	for _, s := range b.squares {
		scale = min(scale, 1.8*half.X/style.Width(s.text), 1.8*half.Y/style.Height(s.text))
	}
	style.Font.Size *= scale
	each := func(visit func(place [2]int, s square, corners []vg.Point)) {
		for column := range b.nodes {
			for row := range b.scenarios {
				if s, has := b.squares[[2]int{column, row}]; has {
					middle := vg.Point{X: x(float64(column)), Y: y(float64(row))}
					low, high := middle.Sub(half), middle.Add(half)
					visit([2]int{column, row}, s, []vg.Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}, low})
				}
			}
		}
	}
	each(func(_ [2]int, s square, corners []vg.Point) {
		c.FillPolygon(s.fill, corners)
		c.StrokeLines(draw.LineStyle{Color: color.White, Width: 1}, corners)
	})
	each(func(place [2]int, s square, corners []vg.Point) {
		c.FillText(style, corners[0].Add(half), s.text) // over every square, in case a viewer's font is wider
		for side, step := range [][2]int{{0, -1}, {1, 0}, {0, 1}, {-1, 0}} {
			if s.inside && !b.squares[[2]int{place[0] + step[0], place[1] + step[1]}].inside {
				c.StrokeLines(outline, corners[side:side+2])
			}
		}
	})
}

var outline = draw.LineStyle{Color: color.Black, Width: 1.2}
