package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A label names a node, or the middle of an arc.
type label struct {
	text string
	ends [2]int
	tag  bool     // a number in a disc
	arc  int      // which it names, plus one
	bow  vg.Point // that arc's

	anchor vg.Point
	frame  vg.Rectangle
	far    bool // it needs a line to its anchor
}

const (
	labelSize = 8
	tagRadius = 5.5
)

// placeLabels gives each label in turn the nearest place where it covers no other, and if it can no
// node. One for which there is no place is left out.
func placeLabels(labels []label, nodes []vg.Point, radius vg.Length, within vg.Rectangle) (placed []label) {
	for _, l := range labels {
		l.anchor = nodes[l.ends[0]].Add(nodes[l.ends[1]]).Scale(0.5).Add(l.bow)
		free := slices.DeleteFunc(l.candidates(radius), func(c label) bool {
			return !holds(within, c.frame.Min) || !holds(within, c.frame.Max) ||
				slices.ContainsFunc(placed, func(other label) bool { return overlap(c.frame, other.frame) })
		})
		apart := slices.IndexFunc(free, func(c label) bool {
			around := vg.Rectangle{Min: c.frame.Min.Sub(vg.Point{X: radius, Y: radius}), Max: c.frame.Max.Add(vg.Point{X: radius, Y: radius})}
			return !slices.ContainsFunc(nodes, func(node vg.Point) bool { return holds(around, node) })
		})
		if len(free) > 0 {
			placed = append(placed, free[max(0, apart)])
		}
	}
	return placed
}

// candidates go round the anchor, in ever wider rings.
func (l label) candidates(radius vg.Length) (all []label) {
	const rings, directions, ringWidth = 5, 12, 10
	half := vg.Point{X: lettering(labelSize).Width(l.text)/2 + 1, Y: labelSize/2 + 0.5}
	if l.tag {
		half = vg.Point{X: tagRadius + 0.5, Y: tagRadius + 0.5}
	}
	first := math.Atan2(float64(l.bow.X), float64(l.bow.Y)) // away from the arcs beside its own, or else upwards
	for ring := range rings {
		for direction := range directions {
			sin, cos := math.Sincos(first + 2*math.Pi*float64(direction)/directions)
			// The frame's edge, not its middle, keeps the distance.
			distance, edge := 1.5*radius+1+vg.Length(ring*ringWidth), max(math.Abs(sin), math.Abs(cos))
			middle := l.anchor.Add(vg.Point{X: vg.Length(sin) * (distance + half.X/vg.Length(edge)), Y: vg.Length(cos) * (distance + half.Y/vg.Length(edge))})
			l.frame, l.far = vg.Rectangle{Min: middle.Sub(half), Max: middle.Add(half)}, ring > 0
			all = append(all, l)
		}
	}
	return all
}

func holds(r vg.Rectangle, p vg.Point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// lead draws the line from a label to what it names. All lines go below all labels.
func (l label) lead(c draw.Canvas) {
	end := vg.Point{X: min(max(l.anchor.X, l.frame.Min.X), l.frame.Max.X), Y: min(max(l.anchor.Y, l.frame.Min.Y), l.frame.Max.Y)}
	switch {
	case l.tag:
		c.StrokeLines(draw.LineStyle{Color: vermilion, Width: 0.8}, []vg.Point{l.anchor, l.frame.Min.Add(l.frame.Max).Scale(0.5)})
	case l.far:
		c.StrokeLines(draw.LineStyle{Color: charcoal, Width: 0.3}, []vg.Point{l.anchor, end})
	}
}

func (l label) draw(c draw.Canvas) {
	middle, style := l.frame.Min.Add(l.frame.Max).Scale(0.5), lettering(labelSize)
	if l.tag {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: vermilion, Radius: tagRadius, Shape: draw.CircleGlyph{}}, middle)
		style.Color = color.White
	} else {
		c.SetColor(color.NRGBA{255, 255, 255, 215})
		c.Fill(l.frame.Path())
	}
	c.FillText(style, middle, l.text)
}

// Thumbnail implements plot.Thumbnailer.
func (l label) Thumbnail(c *draw.Canvas) {
	l.frame = c.Rectangle
	l.draw(*c)
}
