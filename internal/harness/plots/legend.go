package plots

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type entry struct {
	name    string
	samples []plot.Thumbnailer
}

func (f *Figure) explain(name string, samples ...plot.Thumbnailer) {
	f.legend = append(f.legend, entry{clip(name, 80), samples})
}

// legendPlaces sets the entries in columns of equal width, from the top left.
func legendPlaces(entries []entry, room vg.Length) (places []vg.Point, height vg.Length) {
	widest := vg.Length(0)
	for _, e := range entries {
		widest = max(widest, sampleWidth+lettering(8).Width(e.name)+10)
	}
	if widest == 0 {
		return nil, 0
	}
	columns := max(1, min(len(entries), int(room/widest)))
	left := max(0, room-widest*vg.Length(columns)) / 2
	for i := range entries {
		places = append(places, vg.Point{X: left + widest*vg.Length(i%columns), Y: -legendRow * (vg.Length(i/columns) + 0.5)})
	}
	return places, legendRow*vg.Length((len(entries)+columns-1)/columns) + 4
}

func (f *Figure) drawLegend(c draw.Canvas, entries []entry, places []vg.Point, corner vg.Point) {
	for i, e := range entries {
		at, style := corner.Add(places[i]), lettering(8)
		sample := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: at.Add(vg.Point{Y: -4}), Max: at.Add(vg.Point{X: sampleWidth - 4, Y: 4})}}
		for _, s := range e.samples {
			s.Thumbnail(&sample)
		}
		at.X += sampleWidth
		style.XAlign = draw.XLeft
		style.Font.Size *= min(1, (f.Width-margin-at.X)/style.Width(e.name))
		c.FillText(style, at, e.name)
	}
}
