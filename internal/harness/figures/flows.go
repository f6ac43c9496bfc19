package main

import (
	"fmt"
	"slices"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/solvers/maxflow"
)

func peersTable(s *results.Section) *table.Table {
	const base = "push-relabel"
	others := []string{"pseudoflow", "boykov-kolmogorov", "dinic", "boost-push-relabel", "lemon-preflow", "gonum-dinic"}
	t := &table.Table{Header: append([]string{"family", "nodes", base}, others...)}
	var gains []float64
	for _, c := range s.Cases {
		row := []string{c.Value("family"), c.Value("nodes"), c.Cells[base].Text()}
		for _, name := range others {
			row = append(row, results.Ratio(c.Cells[name], c.Cells[base]))
		}
		t.Add(row...)
		if c.Value("nodes") == "65536" {
			_, best := fastest(c, func(name string) bool { return slices.Contains(maxflow.Names(), name) })
			gains = append(gains, c.Cells[base].Seconds()/best.Seconds())
		}
	}
	t.Notes = []string{fmt.Sprintf("At 65,536 nodes, our best algorithm for each family is %s as fast as our push-relabel, as a geometric mean.",
		table.Ratio(results.GeometricMean(gains).Value))}
	return t
}

func minCostTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"nodes", "LEMON", "auto", "auto ÷ LEMON"}}
	for _, c := range s.Cases {
		ours, theirs := c.Cells["auto"], c.Cells["lemon-simplex"]
		t.Add(c.Value("nodes"), theirs.Text(), ours.Text(), results.Ratio(ours, theirs))
	}
	return t
}

func kernelTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"rows", "width", "AVX2, Gflop/s", "gonum, Gflop/s"}}
	rate := func(cell *results.Cell) string {
		if cell == nil {
			return "-"
		}
		return table.Figure(cell.Median("Gflop/s"))
	}
	for _, c := range s.Cases {
		t.Add(c.Value("rows"), c.Value("width"), rate(c.Cells["avx2"]), rate(c.Cells["gonum"]))
	}
	return t
}
