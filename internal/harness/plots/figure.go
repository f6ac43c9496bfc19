// Package plots draws results, traces and networks.
package plots

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	_ "gonum.org/v1/plot/vg/vgimg" // PNG
	_ "gonum.org/v1/plot/vg/vgpdf" // PDF
	_ "gonum.org/v1/plot/vg/vgsvg" // SVG

	"netsynth/internal/files/table"
)

// Formats lists what Figure.Write can make.
var Formats = []string{"svg", "png", "pdf"}

// A Figure is one or more plots side by side, with the legend beside them where it hides nothing.
type Figure struct {
	Title         string
	panels        []*plot.Plot
	legend        plot.Legend
	legendWidth   vg.Length
	width, height vg.Length
}

func init() {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans"}
	plot.DefaultFont, plotter.DefaultFont = sans, sans
}

func newFigure(title string) *Figure {
	f := &Figure{Title: title, legend: plot.NewLegend(), width: 380, height: 280}
	f.legend.Top, f.legend.Left, f.legend.YOffs, f.legend.Padding = true, true, -24, 3
	f.legend.TextStyle.Font.Size = 10
	return f
}

// maxTitle is about what fits above a panel.
const maxTitle = 64

func clip(text string, most int) string {
	if runes := []rune(table.Plain(text)); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return table.Plain(text)
}

func (f *Figure) addPanel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.Padding, p.X.Label.Text, p.Y.Label.Text = clip(title, maxTitle), 8, x, y
	p.X.Label.TextStyle.Font.Size, p.Y.Label.TextStyle.Font.Size = 11, 11
	f.panels = append(f.panels, p)
	return p
}

func (f *Figure) explain(name string, samples ...plot.Thumbnailer) {
	name = clip(name, 40)
	f.legend.Add(name, samples...)
	f.legendWidth = max(f.legendWidth, f.legend.TextStyle.Width(name)+f.legend.ThumbnailWidth+20)
}

// Write draws the figure in one of the Formats.
func (f *Figure) Write(w io.Writer, format string) error {
	const margin = 8
	panelsWidth := f.width * vg.Length(len(f.panels))
	canvas, err := draw.NewFormattedCanvas(panelsWidth+f.legendWidth, f.height, format)
	if err != nil {
		return err
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	for i, p := range f.panels {
		left := f.width * vg.Length(i)
		p.Draw(draw.Crop(whole, left+margin, left+f.width-panelsWidth-f.legendWidth-margin, margin, -margin))
	}
	f.legend.Draw(draw.Crop(whole, panelsWidth+4, 0, 0, 0))
	_, err = canvas.WriteTo(w)
	return err
}

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	palette = []color.NRGBA{
		{0, 114, 178, 255}, {213, 94, 0, 255}, {230, 159, 0, 255}, {0, 158, 115, 255},
		{204, 121, 167, 255}, {86, 180, 233, 255}, {60, 60, 60, 255},
	}
	glyphs    = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}
	lightGrey = color.NRGBA{225, 225, 225, 255}
	grey      = color.NRGBA{150, 150, 150, 255}
)

func colour(i int) color.NRGBA { return palette[i%len(palette)] }

func pale(c color.NRGBA) color.NRGBA {
	lighten := func(v uint8) uint8 { return v/2 + 127 }
	return color.NRGBA{lighten(c.R), lighten(c.G), lighten(c.B), 255}
}

func styledLine(points plotter.XYs, i int) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour(i), Width: 1.5}}
	if i >= len(palette) {
		line.Dashes = []vg.Length{4, 2}
	}
	return line
}

func styledPoints(points plotter.XYs, i int) *plotter.Scatter {
	return &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour(i), Radius: 2.8, Shape: glyphs[i%len(glyphs)]}}
}

func addGrid(p *plot.Plot) {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = lightGrey, lightGrey
	p.Add(grid)
}

// logarithmic must come after the data, since it also widens the range to leave room for them.
func logarithmic(axis *plot.Axis, format func(float64) string) {
	axis.Scale, axis.Min, axis.Max = plot.LogScale{}, axis.Min/1.15, axis.Max*1.15
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		decades := math.Log10(high / low)
		for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
			for digit := 1.0; digit < 10; digit++ {
				tick := plot.Tick{Value: digit * math.Pow(10, power)}
				if digit == 1 || decades < 0.7 || (decades < 2.3 && (digit == 2 || digit == 5)) {
					tick.Label = format(tick.Value)
				}
				if low <= tick.Value && tick.Value <= high {
					ticks = append(ticks, tick)
				}
			}
		}
		return ticks
	})
}

// linear gives an axis round ticks, and room around the data. The library's own search for ticks
// can run for ever on a range that is huge, or narrow beside its size.
func linear(axis *plot.Axis) {
	room := max((axis.Max-axis.Min)/40, math.Abs(axis.Max)/1e4, 1e-300)
	axis.Max += room
	if axis.Min != 0 {
		axis.Min -= room
	}
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) (ticks []plot.Tick) {
		step := math.Pow(10, math.Floor(math.Log10((high-low)/3)))
		for _, factor := range []float64{2, 2.5, 2} {
			if (high-low)/step > 7 {
				step *= factor
			}
		}
		for i := math.Ceil(low / step); i*step <= high; i++ {
			ticks = append(ticks, plot.Tick{Value: i * step, Label: plain(i*step + 0)}) // + 0 turns −0 into 0
		}
		return ticks
	})
}

func plain(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }

func roundSeconds(s float64) string {
	switch {
	case s < 0.9e-3:
		return fmt.Sprintf("%.3g µs", s*1e6)
	case s < 0.95:
		return fmt.Sprintf("%.3g ms", s*1e3)
	}
	return plain(s) + " s"
}

func namedTicks(names []string) plot.ConstantTicks {
	ticks := make(plot.ConstantTicks, len(names))
	for i, name := range names {
		ticks[i] = plot.Tick{Value: float64(i), Label: name}
	}
	return ticks
}

func box(left, bottom, right, top float64, fill color.Color) *plotter.Polygon {
	return &plotter.Polygon{
		XYs:   []plotter.XYs{{{X: left, Y: bottom}, {X: right, Y: bottom}, {X: right, Y: top}, {X: left, Y: top}}},
		Color: fill, LineStyle: draw.LineStyle{Color: color.White, Width: 1},
	}
}

func addLabel(labels *plotter.Labels, x, y float64, text string, size vg.Length) {
	labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: x, Y: y}), append(labels.Labels, text)
	labels.TextStyle = append(labels.TextStyle, draw.TextStyle{
		Color: color.Black, Font: font.From(plot.DefaultFont, size), Handler: plot.DefaultTextHandler, XAlign: draw.XCenter, YAlign: draw.YCenter,
	})
}
