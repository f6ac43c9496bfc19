package main

import (
	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

func peersTable(s *results.Section) *table.Table {
	const base = "push-relabel"
	others := []string{"pseudoflow", "boykov-kolmogorov", "dinic", "boost-push-relabel", "lemon-preflow", "gonum-dinic"}
	t := &table.Table{Header: append([]string{"family", "nodes", base}, others...)}
	for _, c := range s.Cases {
		row := []string{c.Value("family"), c.Value("nodes"), c.Cells[base].Text()}
		for _, name := range others {
			row = append(row, results.Ratio(c.Cells[name], c.Cells[base]))
		}
		t.Add(row...)
	}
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
