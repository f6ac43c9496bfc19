package plots

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// bows returns, by arc, how far its middle is moved aside, so that the arcs between two nodes do not hide each other.
func (d *drawing) bows(points []vg.Point) []vg.Point {
	bundles := map[[2]int][]int{}
	for j, a := range d.in.Arcs {
		ends := [2]int{min(a.From, a.To), max(a.From, a.To)}
		bundles[ends] = append(bundles[ends], j)
	}
	bows := make([]vg.Point, len(d.arcs))
	for ends, bundle := range bundles {
		along := points[ends[1]].Sub(points[ends[0]])
		length := lengthOf(along)
		if len(bundle) == 1 || length == 0 {
			continue
		}
		gap := min(3*d.radius(), max(1, length/8))
		places := make([]vg.Length, len(bundle))
		for i := 1; i < len(bundle); i++ {
			places[i] = places[i-1] + gap + (d.arcs[bundle[i-1]].Width+d.arcs[bundle[i]].Width)/2
		}
		const leastRoom = 24
		spread := places[len(places)-1]
		squeeze := min(1, max(leastRoom, 0.6*length)/spread) // a hundred would otherwise cover the map
		for i, j := range bundle {
			if aside := (places[i] - spread/2) * squeeze; aside != 0 {
				bows[j] = vg.Point{X: -along.Y, Y: along.X}.Scale(aside / length)
			}
		}
	}
	return bows
}

func lengthOf(p vg.Point) vg.Length { return vg.Length(math.Hypot(float64(p.X), float64(p.Y))) }

// A curve is a parabola, whose middle lies a bow away from the straight line's.
type curve struct{ from, to, bow vg.Point }

// at goes from 0 to 1.
func (c curve) at(t vg.Length) vg.Point {
	return c.from.Add(c.to.Sub(c.from).Scale(t)).Add(c.bow.Scale(4 * t * (1 - t)))
}

func (c curve) heading(t vg.Length) vg.Point {
	along := c.to.Sub(c.from).Add(c.bow.Scale(4 - 8*t))
	return along.Scale(1 / lengthOf(along))
}

func (c curve) points() []vg.Point {
	if c.bow == (vg.Point{}) {
		return []vg.Point{c.from, c.to}
	}
	const pieces = 16
	points := make([]vg.Point, pieces+1)
	for i := range points {
		points[i] = c.at(vg.Length(i) / pieces)
	}
	return points
}
