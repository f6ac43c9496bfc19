// Package plots draws results, traces and networks.
package plots

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	_ "gonum.org/v1/plot/vg/vgsvg" // SVG

	"netsynth/internal/files/table"
)

// Formats lists what Figure.Write can make.
var Formats = []string{"svg", "png", "pdf"}

// A Figure is a title, one or more plots side by side, and a legend below, where it hides nothing.
type Figure struct {
	Name  string // for a file
	Title string // may be empty
	// Warning stands out below the title, and is kept even without that.
	Warning string
	// Width and Height are of the whole. Letters keep their size, so that a figure can be made for its page.
	// Without a Height, the plots get their usual shape.
	Width, Height vg.Length
	// Missing are the letters that the font lacked in the last Write, which drew "?" for each.
	Missing []rune

	panels []*plot.Plot
	shape  float64   // the plots' height over their width
	least  vg.Length // of the plots' height, by default
	legend []entry
	list   []entry // a second legend, of longer entries
	note   string  // below the legend, and kept even without the title
}

func init() {
	sans := font.Font{Typeface: "Liberation", Variant: "Sans"}
	plot.DefaultFont, plotter.DefaultFont = sans, sans
}

var notForFiles = regexp.MustCompile(`[^\pL\pN]+`)

func newFigure(name, title string) *Figure {
	name = strings.Trim(notForFiles.ReplaceAllString(clip(name, 120), "-"), "-")
	return &Figure{Name: name, Title: title, Width: 330, shape: 0.66}
}

func clip(text string, most int) string {
	if runes := []rune(table.Plain(text)); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return table.Plain(text)
}

func (f *Figure) addPanel(x, y string) *plot.Plot {
	p := plot.New()
	p.Title.TextStyle.Font.Size, p.Title.Padding, p.X.Label.Text, p.Y.Label.Text = 9, 4, x, y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font.Size, axis.Tick.Label.Font.Size, axis.Tick.Length, axis.Padding = 9, 8, 4, 2
	}
	f.panels = append(f.panels, p)
	return p
}

const (
	margin      = 6
	legendRow   = 12
	sampleWidth = 22
	// With less than this for each plot, its axes would leave no room for data.
	leastPanel = 80
)

// ErrTooSmall means that a figure's parts cannot fit the size asked for.
var ErrTooSmall = errors.New("the figure does not fit that size")

// Write draws the figure in one of the Formats.
func (f *Figure) Write(w io.Writer, format string) error {
	room := f.Width - 2*margin
	title, note := broken(lettering(10), f.Title, room), broken(lettering(8), f.note, room)
	places, legendHeight := legendPlaces(f.legend, room)
	listPlaces, listHeight := legendPlaces(f.list, room)
	above, below := margin+blockHeight(lettering(10), title), margin+legendHeight+listHeight+blockHeight(lettering(8), note)
	warning, heading := broken(warningStyle(), f.Warning, room), above
	above += blockHeight(warningStyle(), warning)
	height := cmp.Or(f.Height, above+below+max(leastPanel, f.least, room*vg.Length(f.shape))+1)
	if height-above-below < leastPanel || room < vg.Length(leastPanel*len(f.panels)) {
		return fmt.Errorf("%w: it needs a width of %d pt and, at this width, a height of %.0f pt", ErrTooSmall, leastPanel*len(f.panels)+2*margin, above+below+leastPanel+1)
	}
	canvas, err := newCanvas(f.Width, height, format)
	if err != nil {
		return err
	}
	whole := draw.New(canvas)
	f.Missing = nil
	if format != "svg" { // which leaves the choice of font to its viewer
		whole.Canvas = speller{canvas, &f.Missing}
	}
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	whole.FillText(lettering(10), vg.Point{X: f.Width / 2, Y: height - (heading+margin)/2 + 2}, title)
	whole.FillText(warningStyle(), vg.Point{X: f.Width / 2, Y: height - (heading+above)/2 + 2}, warning)
	f.drawPanels(draw.Crop(whole, margin, -margin, below, -above))
	f.drawLegend(whole, f.list, listPlaces, vg.Point{X: margin, Y: below - 3})
	f.drawLegend(whole, f.legend, places, vg.Point{X: margin, Y: below - 3 - listHeight})
	whole.FillText(lettering(8), vg.Point{X: f.Width / 2, Y: margin + blockHeight(lettering(8), note)/2 - 2}, note)
	return save(w, canvas, format)
}

func warningStyle() draw.TextStyle {
	style := lettering(9)
	style.Color = vermilion
	return style
}

// save names further fonts in an SVG, which holds none. Their letters are as wide as those that were measured.
func save(w io.Writer, canvas io.WriterTo, format string) error {
	var drawn bytes.Buffer
	if _, err := canvas.WriteTo(&drawn); err != nil {
		return err
	}
	data := drawn.Bytes()
	if format == "svg" {
		const family = "font-family:Liberation Sans"
		data = bytes.ReplaceAll(data, []byte(family), []byte(family+",Arial,Helvetica,sans-serif"))
	}
	_, err := w.Write(data)
	return err
}

func newCanvas(width, height vg.Length, format string) (vg.CanvasWriterTo, error) {
	if format == "png" {
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(200))}, nil
	}
	if format == "pdf" {
		return newPDF(width, height), nil
	}
	return draw.NewFormattedCanvas(width, height, format)
}

// A speller is a canvas that takes note of the letters that it cannot draw.
type speller struct {
	vg.Canvas
	missing *[]rune
}

func (s speller) FillString(face font.Face, at vg.Point, text string) {
	s.Canvas.FillString(face, at, strings.Map(func(r rune) rune {
		if glyph, _ := face.Face.GlyphIndex(nil, r); glyph != 0 {
			return r
		}
		if !slices.Contains(*s.missing, r) {
			*s.missing = append(*s.missing, r)
		}
		return '?'
	}, norm.NFC.String(text)))
}

func (f *Figure) drawPanels(c draw.Canvas) {
	const between = 8
	tiles := draw.Tiles{Rows: 1, Cols: len(f.panels), PadX: between}
	for i, shared := range f.panels {
		p, tile := *shared, tiles.At(c, i, 0) // a copy, so that another size starts from all the ticks
		data := p.DataCanvas(tile).Size()
		thinTicks(&p.X, data.X, func(label string) vg.Length { return p.X.Tick.Label.Rectangle(label).Size().X + 3 })
		thinTicks(&p.Y, data.Y, func(string) vg.Length { return p.Y.Tick.Label.Font.Size })
		p.Draw(tile)
	}
}

// broken breaks text into lines at spaces.
func broken(style draw.TextStyle, text string, room vg.Length) string {
	var lines []string
	for word := range strings.FieldsSeq(clip(text, 400)) {
		word = clip(word, max(2, int(room/style.Font.Size*1.7)))
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

func blockHeight(style draw.TextStyle, text string) vg.Length {
	if text == "" {
		return 0
	}
	return style.Height(text) + 6
}
