package main

import (
	"context"
	"math"

	"netsynth/solvers/branchcut"
)

var roundUpTechnique = branchcut.Technique[branchcut.Heuristic]{
	Name: "round_up", Doc: "Round the LP's point up, and give back the modules that no known row needs.",
	New: func(map[string]any) branchcut.Heuristic { return roundUp{} },
}

// roundUp is a heuristic within branch-and-cut.
type roundUp struct{}

func (roundUp) Improve(ctx context.Context, n *branchcut.Node) {
	variables, rows := n.Variables(), n.Rows()
	x := make([]float64, len(variables))
	for i, v := range variables {
		x[i] = v.Value
		if v.Whole {
			x[i] = math.Ceil(v.Value)
		}
	}
	for i, v := range variables {
		if !v.Whole || x[i] == 0 {
			continue
		}
		x[i]--
		if !meets(rows, x) {
			x[i]++
		}
	}
	n.Try(ctx, x)
}

func meets(rows []branchcut.Row, x []float64) bool {
	for _, row := range rows {
		sum := 0.0
		for i, gain := range row.Gains {
			sum += gain * x[i]
		}
		if sum < row.Need() {
			return false
		}
	}
	return true
}
