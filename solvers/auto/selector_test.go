package auto

import (
	"testing"

	"netsynth/internal/testkit"
	"netsynth/solvers/internal/problem"
)

func TestTheSelectorChangesCourseWhenDWOverruns(t *testing.T) {
	c := &selector{parameters: defaults(), p: problem.New(testkit.Generate(t, "grid", 400, "demand", 10, 1))}
	if c.prefersInteriorPoint(t.Context(), problem.Effort{Invested: 5, Entries: 100}) {
		t.Fatal("dw was given up with next to nothing to build")
	}
	spent := 1e3
	for spent < 1e12 && !c.prefersInteriorPoint(t.Context(), problem.Effort{Columns: 1, Rough: spent / c.perRough}) {
		spent *= 1.1
	}
	if !c.chosen {
		t.Fatal("dw was never given up")
	}
	if share := spent / c.analysis.Work(); share < 1 || share > 1.5 {
		t.Errorf("dw was given up at %.2f times the interior point's work", share)
	}
}
