package plots

import (
	"bytes"
	"errors"
	goimage "image"
	"image/color"
	"io"
	"math"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas is a vg.Canvas whose text may hold any letter of its font. gonum's own holds one code page, and garbles even that.
// fpdf measures y from the top, so it gets each y taken from the height, and transformations in PDF's own terms.
type pdfCanvas struct {
	page          *fpdf.Fpdf
	width, height vg.Length
	fonts         map[string]bool
	state         pdfState
	saved         []pdfState
}

// A pdfState is set anew for each mark, since fpdf does not know what a Pop restores.
type pdfState struct {
	colour color.NRGBA
	width  vg.Length
	dashes []float64
	phase  vg.Length
}

func newPDF(width, height vg.Length) *pdfCanvas {
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	page.AddPage()
	c := &pdfCanvas{page: page, width: width, height: height, fonts: map[string]bool{}}
	vg.Initialize(c)
	return c
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(width vg.Length)    { c.state.width = width }

func (c *pdfCanvas) SetLineDash(dashes []vg.Length, phase vg.Length) {
	c.state.dashes, c.state.phase = nil, phase
	for _, dash := range dashes {
		c.state.dashes = append(c.state.dashes, dash.Points())
	}
}

func (c *pdfCanvas) SetColor(given color.Color) {
	if given == nil {
		given = color.Black
	}
	c.state.colour = color.NRGBAModel.Convert(given).(color.NRGBA)
}

func (c *pdfCanvas) Push() {
	c.saved = append(c.saved, c.state)
	c.page.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	last := len(c.saved) - 1
	c.state, c.saved = c.saved[last], c.saved[:last]
	c.page.TransformEnd()
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.page.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.page.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Scale(x, y float64) { c.page.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.state.width <= 0 {
		return
	}
	c.page.SetDrawColor(c.paint())
	c.page.SetLineWidth(c.state.width.Points())
	c.page.SetDashPattern(c.state.dashes, c.state.phase.Points())
	c.draw(path, "D")
}

func (c *pdfCanvas) Fill(path vg.Path) {
	c.page.SetFillColor(c.paint())
	c.draw(path, "F")
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !c.fonts[face.Name()] {
		var source bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &source)
		c.page.SetError(err)
		c.page.AddUTF8FontFromBytes(face.Name(), "", source.Bytes())
		c.fonts[face.Name()] = true
	}
	c.page.SetFont(face.Name(), "", face.Font.Size.Points())
	c.page.SetFillColor(c.paint())
	c.page.SetTextColor(c.paint())
	x, y := c.place(at)
	c.page.Text(x, y, text)
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, goimage.Image) {
	c.page.SetError(errors.New("a figure in PDF cannot hold an image"))
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if err := c.page.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}

// paint sets the opacity, and returns the colour.
func (c *pdfCanvas) paint() (r, g, b int) {
	c.page.SetAlpha(float64(c.state.colour.A)/255, "Normal")
	return int(c.state.colour.R), int(c.state.colour.G), int(c.state.colour.B)
}

func (c *pdfCanvas) place(at vg.Point) (x, y float64) {
	return at.X.Points(), (c.height - at.Y).Points()
}

func (c *pdfCanvas) draw(path vg.Path, how string) {
	const degrees = 180 / math.Pi
	for _, part := range path {
		x, y := c.place(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.page.MoveTo(x, y)
		case vg.LineComp:
			c.page.LineTo(x, y)
		case vg.ArcComp:
			c.page.ArcTo(x, y, part.Radius.Points(), part.Radius.Points(), 0, part.Start*degrees, (part.Start+part.Angle)*degrees)
		case vg.CloseComp:
			c.page.ClosePath()
		default:
			c.page.SetError(errors.New("a figure in PDF cannot hold a curve"))
		}
	}
	if len(path) > 0 {
		c.page.DrawPath(how)
	}
}
