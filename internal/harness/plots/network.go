package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"netsynth/internal/files/links"
	"netsynth/internal/files/table"
	"netsynth/network"
)

// maxNamed is the most nodes whose names can be read in one picture.
const maxNamed = 50

// A drawing is a plot.Plotter for a network.
type drawing struct {
	in     *network.Instance
	at     plotter.XYs
	arcs   []draw.LineStyle
	nodes  []draw.GlyphStyle
	halos  []draw.GlyphStyle // behind a node that is invested in, or is in the bottleneck
	labels *plotter.Labels
}

// Network draws an instance with a verified solution's investments, or its bottleneck.
func Network(in *network.Instance, s *network.Solution) *Figure {
	d := &drawing{
		in: in, at: positions(in), labels: &plotter.Labels{},
		arcs: make([]draw.LineStyle, len(in.Arcs)), nodes: make([]draw.GlyphStyle, len(in.Nodes)), halos: make([]draw.GlyphStyle, len(in.Nodes)),
	}
	f := newFigure(fmt.Sprintf("Investments: %s, cost %s", s.Status, table.Amount(s.Cost)))
	f.width, f.height = 620, 460
	d.styleNetwork(f)
	if s.Status == network.Infeasible {
		f.Title = fmt.Sprintf("Bottleneck in scenario %q", s.Bottleneck.Scenario)
		d.styleBottleneck(f, s.Bottleneck)
	} else {
		d.stylePlan(f, s.Invest)
	}
	p := f.addPanel(f.Title, "", "")
	p.HideAxes()
	if len(in.Nodes) > 0 {
		left, right, bottom, top := plotter.XYRange(d.at)
		padX, padY := cmp.Or((right-left)/14, 1), cmp.Or((top-bottom)/14, 1)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = left-padX, right+padX, bottom-padY, top+padY
		p.Add(d)
	}
	return f
}

func (d *drawing) radius() vg.Length {
	return vg.Length(max(1, min(5, 35/math.Sqrt(float64(len(d.nodes))))))
}

func (d *drawing) styleNetwork(f *Figure) {
	producer := draw.GlyphStyle{Color: colour(3), Radius: 1.3 * d.radius(), Shape: draw.BoxGlyph{}}
	consumer := draw.GlyphStyle{Color: colour(6), Radius: d.radius(), Shape: draw.CircleGlyph{}}
	transit := draw.GlyphStyle{Color: grey, Radius: 0.6 * d.radius(), Shape: draw.CircleGlyph{}}
	for i, v := range d.in.Nodes {
		d.nodes[i] = transit
		if v.Demand > 0 {
			d.nodes[i] = consumer
		}
		if len(d.nodes) <= maxNamed {
			addLabel(d.labels, d.at[i].X, d.at[i].Y, clip(cmp.Or(v.Label, v.ID), 24), 10)
		}
	}
	for _, s := range d.in.Scenarios {
		for _, demand := range s.Demand {
			if demand.Value > 0 {
				d.nodes[demand.Node] = consumer
			}
		}
	}
	for i, v := range d.in.Nodes {
		if v.Supply != nil {
			d.nodes[i] = producer
		}
	}
	for j := range d.arcs {
		d.arcs[j] = draw.LineStyle{Color: color.NRGBA{200, 200, 200, 255}, Width: 0.7}
	}
	d.labels.Offset.Y = 16
	f.explain("producer", &plotter.Scatter{GlyphStyle: producer})
	f.explain("consumer", &plotter.Scatter{GlyphStyle: consumer})
	f.explain("other node", &plotter.Scatter{GlyphStyle: transit})
}

// stylePlan sizes marks by the money spent, which unlike the amount has one unit for all.
func (d *drawing) stylePlan(f *Figure, plan network.Plan) {
	all, most := links.Of(d.in), math.SmallestNonzeroFloat64
	for _, l := range all {
		most = max(most, l.Invested(plan)*l.Cost)
	}
	for j, l := range all {
		x := l.Invested(plan)
		size := d.radius() * vg.Length(math.Sqrt(x*l.Cost/most))
		if x > 0 && l.Supply {
			d.halos[l.To] = draw.GlyphStyle{Color: pale(colour(0)), Radius: 1.8*d.radius() + 2*size, Shape: draw.CircleGlyph{}}
		} else if x > 0 {
			d.arcs[j] = draw.LineStyle{Color: colour(0), Width: 0.8 + size}
		}
	}
	f.explain("link investment", &plotter.Line{LineStyle: draw.LineStyle{Color: colour(0), Width: 3}})
	f.explain("supply investment", &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: pale(colour(0)), Radius: 6, Shape: draw.CircleGlyph{}}})
	f.explain("(larger = dearer)")
}

func (d *drawing) styleBottleneck(f *Figure, b *network.Bottleneck) {
	halo := draw.GlyphStyle{Color: pale(colour(1)), Radius: 2.4 * d.radius(), Shape: draw.CircleGlyph{}}
	full := draw.LineStyle{Color: colour(1), Width: 2.5}
	inside := map[string]bool{}
	for _, id := range b.Nodes {
		inside[id] = true
	}
	for i, v := range d.in.Nodes {
		if inside[v.ID] || v.ID == b.Supply {
			d.halos[i] = halo
		}
	}
	for j, a := range d.in.Arcs {
		from, to := inside[d.in.Nodes[a.From].ID], inside[d.in.Nodes[a.To].ID]
		if a.ID == b.Arc || (from != to && (to || a.Undirected)) {
			d.arcs[j] = full
		}
	}
	halo.Radius = 6
	f.explain("cannot be served", &plotter.Scatter{GlyphStyle: halo})
	f.explain("link at its limit", &plotter.Line{LineStyle: full})
}

// Plot implements plot.Plotter.
func (d *drawing) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	point := func(v int) vg.Point { return vg.Point{X: x(d.at[v].X), Y: y(d.at[v].Y)} }
	for v, halo := range d.halos {
		c.DrawGlyph(halo, point(v))
	}
	order := make([]int, len(d.arcs))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.arcs[a].Width, d.arcs[b].Width) })
	for _, j := range order {
		d.drawArc(c, point(d.in.Arcs[j].From), point(d.in.Arcs[j].To), d.arcs[j], !d.in.Arcs[j].Undirected)
	}
	for v, style := range d.nodes {
		c.DrawGlyph(style, point(v))
	}
	d.labels.Plot(c, p)
}

func (d *drawing) drawArc(c draw.Canvas, from, to vg.Point, style draw.LineStyle, directed bool) {
	along := to.Sub(from)
	length := vg.Length(math.Hypot(float64(along.X), float64(along.Y)))
	if length == 0 {
		return
	}
	c.StrokeLine2(style, from.X, from.Y, to.X, to.Y)
	if size := 1.2*d.radius() + style.Width; directed && length > 4*size && (style.Width > 0.7 || len(d.nodes) <= maxNamed) {
		back, tip := along.Scale(-size/length), from.Add(along.Scale(0.65))
		side := vg.Point{X: -back.Y, Y: back.X}.Scale(0.6)
		c.FillPolygon(style.Color, []vg.Point{tip.Sub(back), tip.Add(back.Scale(0.4)).Add(side), tip.Add(back.Scale(0.4)).Sub(side)})
	}
}
