package plots

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"netsynth/solvers"
)

func TestEverySolverLooksDifferent(t *testing.T) {
	for _, names := range [][]string{solvers.Names(), solvers.Variants()} {
		seen := map[string]string{}
		for _, name := range append(names, "clp", "auto threads=1") {
			look := fmt.Sprintf("%#v", styleOf(name))
			if seen[look] != "" {
				t.Errorf("%s looks like %s", name, seen[look])
			}
			seen[look] = name
		}
	}
}

func TestLabelsInACrowdNeverOverlap(t *testing.T) {
	var labels []label
	var nodes []vg.Point
	for v := range 60 {
		labels = append(labels, label{text: "Washington DC", ends: [2]int{v, v}, tag: v < 8})
		nodes = append(nodes, vg.Point{X: vg.Length(200 + v%6*9), Y: vg.Length(200 + v/12*9)})
	}
	placed := placeLabels(labels, nodes, 3, vg.Rectangle{Max: vg.Point{X: 500, Y: 500}})
	if len(placed) < 24 || !placed[7].tag {
		t.Fatalf("only %d labels were placed, or not all tags", len(placed))
	}
	for i, a := range placed {
		for _, b := range placed[:i] {
			apart := a.frame.Max.X <= b.frame.Min.X || b.frame.Max.X <= a.frame.Min.X || a.frame.Max.Y <= b.frame.Min.Y || b.frame.Max.Y <= a.frame.Min.Y
			if !apart {
				t.Fatalf("%v overlaps %v", a.frame, b.frame)
			}
		}
	}
}

func TestASquareStaysSquare(t *testing.T) {
	d := &drawing{at: plotter.XYs{{X: 5, Y: 1}, {X: 7, Y: 3}}}
	for _, corner := range []vg.Point{{X: 900, Y: 136}, {X: 136, Y: 900}} {
		points := d.project(vg.Rectangle{Max: corner})
		if side := points[1].Sub(points[0]); math.Abs(float64(side.X-100))+math.Abs(float64(side.Y-100)) > 1e-9 {
			t.Errorf("in a frame of %v, the sides are %v", corner, side)
		}
	}
}
