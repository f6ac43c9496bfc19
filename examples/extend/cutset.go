package main

import (
	"context"
	"math"

	"netsynth/network"
	"netsynth/solvers/branchcut"
)

var cutsetTechnique = branchcut.Technique[branchcut.Separator]{
	Name: "cutset", Doc: "Round the cuts around each node, and around the two ends of each arc.",
	Options: []branchcut.Option{{Name: "cutset_scenarios", Default: 10, Min: 1, Max: 1e6, Doc: "How many of the scenarios to try."}},
	New:     func(options map[string]any) branchcut.Separator { return cutset{options["cutset_scenarios"].(int)} },
}

// cutset is a separator of cut-set inequalities: what enters a set must be so many whole modules.
type cutset struct{ scenarios int }

// Separate may return rows that the point meets, and rows that are none. The solver passes over both.
func (c cutset) Separate(_ context.Context, n *branchcut.Node) (rows []branchcut.Row) {
	in, variables := n.Instance(), n.Variables()
	var sets [][]int
	for v := range in.Nodes {
		sets = append(sets, []int{v})
	}
	for _, arc := range in.Arcs {
		sets = append(sets, []int{arc.From, arc.To})
	}
	for k := range min(c.scenarios, len(in.Scenarios)) {
		for _, set := range sets {
			cut := n.Cut(network.Case{Scenario: k}, set)
			for i, gain := range cut.Gains {
				if v := variables[i]; v.Whole && v.Value != math.Round(v.Value) { // count the need in this one's modules
					rows = append(rows, n.Round([]branchcut.Row{cut}, []float64{1 / gain}))
				}
			}
		}
	}
	return rows
}
