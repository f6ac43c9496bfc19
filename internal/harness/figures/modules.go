package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

func modulesTable(s *results.Section) *table.Table {
	outcomes := []string{"proved optimal within 10 s", "proved optimal later", "a plan, proved within 2%", "a plan, with a larger gap", "no verified plan"}
	grids := make([][]string, len(outcomes))
	peak := 0.0
	for _, c := range s.Cases {
		cell, name, outcome := c.Cells["auto"], c.Value("grid"), 0
		switch {
		case !cell.Finished():
			outcome = 4
		case cell.Gap() > 0.02:
			outcome, name = 3, name+" ("+table.Percent(cell.Gap())+")"
		case !closed(cell):
			outcome = 2
		case cell.Seconds() > 10:
			outcome = 1
		}
		grids[outcome] = append(grids[outcome], name)
		if cell.Finished() {
			peak = max(peak, cell.Median("peak-bytes"))
		}
	}
	t := &table.Table{Header: []string{"outcome", "grids"}}
	for i, outcome := range outcomes {
		t.Add(outcome, strconv.Itoa(len(grids[i])))
	}
	t.Notes = []string{fmt.Sprintf("Each has %s s, and none takes more than %.0f MiB.", s.Cases[0].Value("limit"), peak/(1<<20))}
	if worst := slices.Concat(grids[3:]...); len(worst) > 0 {
		t.Notes = append(t.Notes, "The last two rows are "+strings.Join(worst, ", ")+".")
	}
	return t
}

func rivalsTable(s *results.Section) *table.Table {
	rivals := []string{"highs-cuts", "highs-lazy", "highs-mip"}
	t := &table.Table{Header: append([]string{"grid", "auto, proved"}, rivals...)}
	for _, c := range s.Cases {
		row := []string{c.Value("grid"), c.Cells["auto"].Text()}
		for _, rival := range rivals {
			row = append(row, speedUp(c.Cells[rival], c.Cells["auto"]))
		}
		t.Add(row...)
	}
	return t
}

func designTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"instance", "auto", "its proved gap", "highs-mip", "its claimed gap", "our plan ÷ its plan"}}
	for _, c := range s.Cases {
		ours, theirs := c.Cells["auto"], c.Cells["highs-mip"]
		row := []string{c.Without("unbuilt", "whole")}
		for _, cell := range []*results.Cell{ours, theirs} {
			if cell.Finished() {
				row = append(row, table.Seconds(cell.Seconds()), table.Percent(claimedGap(cell)))
			} else {
				row = append(row, timeText(cell), "no plan")
			}
		}
		costs := "-"
		if ours.Finished() && theirs.Finished() {
			costs = fmt.Sprintf("%.3f", ours.Median("cost")/theirs.Median("cost"))
		}
		t.Add(append(row, costs)...)
	}
	return t
}
