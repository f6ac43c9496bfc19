package plots

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"netsynth/internal/harness/results"
)

// For what is not a contender. The first three are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	blue      = color.NRGBA{0, 114, 178, 255}
	vermilion = color.NRGBA{213, 94, 0, 255}
	green     = color.NRGBA{0, 158, 115, 255}
	charcoal  = color.NRGBA{60, 60, 60, 255}
	grey      = color.NRGBA{150, 150, 150, 255}
	lightGrey = color.NRGBA{225, 225, 225, 255}
)

// A style is how a series looks.
type style struct {
	Colour colour
	Marker string // one of the palette's
	Dashes []vg.Length
}

type colour struct{ color.NRGBA }

func (c *colour) UnmarshalText(text []byte) error {
	c.A = 255
	_, err := fmt.Sscanf(string(text), "#%02x%02x%02x", &c.R, &c.G, &c.B)
	return err
}

func (s style) line(points plotter.XYs) *plotter.Line {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: s.Colour.NRGBA, Width: 1.3, Dashes: s.Dashes}}
}

func (s style) glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.Colour.NRGBA, Radius: 2.6, Shape: palette.Markers[s.Marker]}
}

func (s style) points(points plotter.XYs) *plotter.Scatter {
	return &plotter.Scatter{XYs: points, GlyphStyle: s.glyph()}
}

// addIntervals draws a bar through each point that has an interval of a size that an axis can hold.
func (s style) addIntervals(p *plot.Plot, points plotter.XYs, intervals []results.Estimate) {
	for i, e := range intervals {
		if e.Low > 0 && e.High/e.Low < 1e12 {
			bar := plotter.XYs{{X: points[i].X, Y: e.Low}, {X: points[i].X, Y: e.High}}
			p.Add(&plotter.Line{XYs: bar, LineStyle: draw.LineStyle{Color: s.Colour.NRGBA, Width: 0.6}})
		}
	}
}

// A polygon is a marker, turned by a share of a circle. With an inner radius, every second corner is drawn in.
type polygon struct {
	Corners     int
	Turn, Inner float64
	Open        bool
}

func (p polygon) DrawGlyph(c *draw.Canvas, s draw.GlyphStyle, at vg.Point) {
	size := 1.4 * s.Radius
	if p.Corners > 4 && p.Inner == 0 { // nearly a circle, which looks larger
		size = s.Radius
	}
	points := make([]vg.Point, p.Corners)
	for i := range points {
		radius := size
		if p.Inner > 0 && i%2 == 1 {
			radius *= vg.Length(p.Inner)
		}
		sin, cos := math.Sincos(2 * math.Pi * (p.Turn + float64(i)/float64(p.Corners)))
		points[i] = at.Add(vg.Point{X: radius * vg.Length(sin), Y: radius * vg.Length(cos)})
	}
	if !p.Open {
		c.FillPolygon(s.Color, points)
		return
	}
	c.FillPolygon(color.White, points)
	c.StrokeLines(draw.LineStyle{Color: s.Color, Width: 0.8}, append(points, points[0], points[1]))
}

// tint mixes a share of a colour into white.
func tint(c color.NRGBA, share float64) color.NRGBA {
	mix := func(v uint8) uint8 { return 255 - uint8(share*float64(255-v)) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

func pale(c color.NRGBA) color.NRGBA { return tint(c, 0.45) }

// lettering is centred on its place.
func lettering(size vg.Length) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler, XAlign: draw.XCenter, YAlign: draw.YCenter}
}

func box(left, bottom, right, top float64, fill color.Color) *plotter.Polygon {
	return &plotter.Polygon{
		XYs:   []plotter.XYs{{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}},
		Color: fill, LineStyle: draw.LineStyle{Color: color.White, Width: 1},
	}
}
