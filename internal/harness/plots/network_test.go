package plots

import (
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"netsynth/network"
)

func TestParallelArcsAreApartWhicheverWayTheyPoint(t *testing.T) {
	const width = 4
	d := &drawing{
		in:    &network.Instance{Arcs: []network.Arc{{From: 0, To: 1}, {From: 1, To: 0}, {From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 2}, {From: 2, To: 2}}},
		arcs:  slices.Repeat([]draw.LineStyle{{Width: width}}, 6),
		nodes: make([]draw.GlyphStyle, 3),
	}
	bows := d.bows([]vg.Point{{}, {X: 200, Y: 50}, {X: 300}})
	for j := range 3 {
		if apart := lengthOf(bows[j].Sub(bows[(j+1)%3])); apart <= width {
			t.Errorf("arc %d is %v from the next", j, apart)
		}
	}
	if !slices.Equal(bows[3:], make([]vg.Point, 3)) {
		t.Errorf("a lone arc and two loops are bent by %v", bows[3:])
	}
}
