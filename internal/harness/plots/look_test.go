package plots

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"netsynth/internal/testkit"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

func TestEverySeriesCanBeToldApartWithoutColour(t *testing.T) {
	var flows, many []string
	for _, flow := range maxflow.Names() {
		flows = append(flows, "dw/"+flow)
	}
	for i := range 100 {
		many = append(many, fmt.Sprint("dw threads=", i))
	}
	for _, names := range [][]string{append(solvers.Names(), "clp"), append(flows, "dw", "clp"), append(maxflow.Names(), "lemon"), solvers.Variants(), many} {
		styles := stylesOf(names)
		for i, a := range names {
			if palette.Markers[styles[a].Marker].Corners == 0 {
				t.Errorf("%s has no marker", a)
			}
			for _, b := range names[:i] {
				sameMarker := styles[a].Marker == styles[b].Marker
				if len(names) <= 16 && (sameMarker || styles[a].Colour == styles[b].Colour) || sameMarker && slices.Equal(styles[a].Dashes, styles[b].Dashes) {
					t.Errorf("among %d, %s looks like %s", len(names), a, b)
				}
			}
		}
	}
	if got := stylesOf([]string{"clp", "dw/dinic", "highs-ipm"})["dw/dinic"]; got.Colour != palette.Named["dw"].Colour {
		t.Errorf("the only dw looks like %v", got)
	}
}

func TestAPDFHoldsItsLettersAsText(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("skipped: there is no pdftotext")
	}
	const title = "2× in Łódź, Αθήνα and Київ"
	f := Bounds([]solvers.Progress{{Seconds: 1, Lower: 1}})
	f.Title = title + " 東京"
	var pdf bytes.Buffer
	testkit.Must(0, f.Write(&pdf, "pdf"))(t)
	reader := exec.Command("pdftotext", "-", "-")
	reader.Stdin = &pdf
	if text := string(testkit.Must(reader.Output())(t)); !strings.Contains(text, title+" ??") || string(f.Missing) != "東京" {
		t.Errorf("it reads %q, and lacks %q", text, string(f.Missing))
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
