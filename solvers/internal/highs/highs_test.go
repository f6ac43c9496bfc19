package highs

import (
	"context"
	"math"
	"os"
	"strings"
	"testing"
)

func TestSolveAndResolve(t *testing.T) {
	m, err := New(Options{"solver": "simplex"})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	if err := m.AddRows([]float64{6}, []float64{math.Inf(1)}); err != nil {
		t.Fatal(err)
	}
	for i, cost := range []float64{3, 1} { // each new column is cheaper, and takes over the row 2x ≥ 6
		var c Columns
		c.Add(cost, 0, math.Inf(1))
		c.Put(0, 2)
		if err := m.AddColumns(&c); err != nil || m.Run(t.Context()) != Optimal {
			t.Fatalf("not solved: %v", err)
		}
		if values, duals := m.Solution(); values[i] != 3 || duals[0] != cost/2 {
			t.Errorf("values %v and duals %v", values, duals)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if m.Run(ended) != Stopped || m.Set(Options{"no_such_option": 1}) == nil {
		t.Error("an ended context or an unknown option went unnoticed")
	}
}

func TestInstallerPinsTheSameVersion(t *testing.T) {
	if script, err := os.ReadFile("../../../scripts/downloads.py"); !strings.Contains(string(script), `VERSION = "`+pinnedVersion+`"`) {
		t.Errorf("the installer does not pin %s: %v", pinnedVersion, err)
	}
}
