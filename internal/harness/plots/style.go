package plots

import (
	"hash/fnv"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The first seven colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	blue      = color.NRGBA{0, 114, 178, 255}
	vermilion = color.NRGBA{213, 94, 0, 255}
	orange    = color.NRGBA{230, 159, 0, 255}
	green     = color.NRGBA{0, 158, 115, 255}
	pink      = color.NRGBA{204, 121, 167, 255}
	sky       = color.NRGBA{86, 180, 233, 255}
	charcoal  = color.NRGBA{60, 60, 60, 255}
	indigo    = color.NRGBA{81, 50, 160, 255}
	olive     = color.NRGBA{140, 140, 40, 255}
	wine      = color.NRGBA{136, 34, 85, 255}
	grey      = color.NRGBA{150, 150, 150, 255}
	lightGrey = color.NRGBA{225, 225, 225, 255}
)

// A style is how a contender looks in every figure.
type style struct {
	colour color.NRGBA
	shape  draw.GlyphDrawer
	dashes []vg.Length
}

var solverStyles = map[string]style{
	"auto": {colour: charcoal, shape: star}, "dw": {colour: blue, shape: draw.CircleGlyph{}}, "block-ipm": {colour: indigo, shape: diamond},
	"dw-paper": {colour: vermilion, shape: draw.BoxGlyph{}}, "dw-lp": {colour: orange, shape: draw.SquareGlyph{}},
	"highs-simplex": {colour: green, shape: draw.PyramidGlyph{}}, "highs-ipm": {colour: pink, shape: draw.RingGlyph{}},
	"highs-hipo": {colour: sky, shape: draw.TriangleGlyph{}}, "highs-pdlp": {colour: olive, shape: draw.PlusGlyph{}},
	"highs-lazy": {colour: wine, shape: wedge},
}

var flowStyles = map[string]style{
	"push-relabel":      {blue, draw.CircleGlyph{}, nil},
	"dinic":             {vermilion, draw.BoxGlyph{}, []vg.Length{6, 2}},
	"edmonds-karp":      {orange, draw.PyramidGlyph{}, []vg.Length{1.5, 1.5}},
	"pseudoflow":        {green, diamond, []vg.Length{6, 2, 1.5, 2}},
	"boykov-kolmogorov": {pink, wedge, []vg.Length{3, 3}},
}

// styleOf depends on the name alone. A solver with a flow algorithm has the solver's colour and marker and
// the flow's dashes. Any other name gets a dashed line, and a colour and marker from its hash.
func styleOf(name string) style {
	solver, flow, _ := strings.Cut(name, "/")
	if s, known := flowStyles[name]; known {
		return s
	}
	s, known := solverStyles[solver]
	if byFlow, knownFlow := flowStyles[flow]; known && (knownFlow || flow == "") {
		s.dashes = byFlow.dashes
		return s
	}
	hash := fnv.New32a()
	hash.Write([]byte(name))
	n := int(hash.Sum32() >> 1)
	colours := []color.NRGBA{blue, vermilion, orange, green, pink, sky, charcoal, indigo, olive, wine, grey}
	shapes := []draw.GlyphDrawer{draw.CrossGlyph{}, polygon{corners: 5}, polygon{corners: 3, turn: 0.25}, polygon{corners: 3, turn: 0.75}, polygon{corners: 8, inner: 0.4}}
	return style{colours[n%len(colours)], shapes[n%len(shapes)], []vg.Length{vg.Length(2 + 3*(n%3)), 2}}
}

func (s style) line(points plotter.XYs) *plotter.Line {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: s.colour, Width: 1.3, Dashes: s.dashes}}
}

func (s style) glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: s.colour, Radius: 2.6, Shape: s.shape}
}

func (s style) points(points plotter.XYs) *plotter.Scatter {
	return &plotter.Scatter{XYs: points, GlyphStyle: s.glyph()}
}

// A polygon is a filled marker. With an inner radius, every second corner is drawn in.
type polygon struct {
	corners     int
	turn, inner float64
}

var (
	diamond = polygon{corners: 4}
	wedge   = polygon{corners: 3, turn: 0.5}
	star    = polygon{corners: 10, inner: 0.45}
)

func (p polygon) DrawGlyph(c *draw.Canvas, s draw.GlyphStyle, at vg.Point) {
	points := make([]vg.Point, p.corners)
	for i := range points {
		radius := 1.4 * s.Radius
		if p.inner > 0 && i%2 == 1 {
			radius *= vg.Length(p.inner)
		}
		sin, cos := math.Sincos(2 * math.Pi * (p.turn + float64(i)/float64(p.corners)))
		points[i] = at.Add(vg.Point{X: radius * vg.Length(sin), Y: radius * vg.Length(cos)})
	}
	c.FillPolygon(s.Color, points)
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
