package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

const release = "first-release"

func commandTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"group", "instance", "nodes", "solve", "of which the solver", "peak memory", "speed-up", "of verify alone"}}
	verifying := map[string]string{}
	for _, c := range s.Cases {
		if c.Value("command") == "verify" {
			verifying[c.Value("file")] = results.Ratio(c.Cells[release], c.Cells["now"])
		}
	}
	for _, group := range []string{"outages", "hours", "generated", "suite"} {
		var ratios, nodes, seconds []float64
		for _, c := range inGroup(s.Cases, group) {
			now := c.Cells["now"]
			if c.Value("command") != "solve" {
				continue
			}
			ratios = append(ratios, c.Cells[release].Seconds()/now.Seconds())
			if c.Number("nodes") >= 1000 {
				nodes, seconds = append(nodes, c.Number("nodes")), append(seconds, now.Seconds())
			}
			if group != "suite" {
				name, _, _ := strings.Cut(c.Value("file"), ".")
				t.Add(group, name, c.Value("nodes"), table.Seconds(now.Seconds()), table.Seconds(now.Median("solver-sec/op")), mebibytes(now),
					table.Ratio(ratios[len(ratios)-1]), verifying[c.Value("file")])
			}
		}
		if len(ratios) > 1 {
			t.Notes = append(t.Notes, fmt.Sprintf("On the %d instances of %s, the geometric mean is %s and the least %s.",
				len(ratios), group, table.Ratio(results.GeometricMean(ratios).Value), table.Ratio(slices.Min(ratios))))
		}
		if group == "outages" {
			e := results.Exponent(nodes, seconds)
			t.Notes = append(t.Notes, fmt.Sprintf("From 1,000 nodes up, their time grows with the exponent %.2f, 95%% interval %s.", e.Value, e.Interval(results.TwoDecimals)))
		}
	}
	return t
}

// gridCases parts the grids under single outages, slowest first, from the other work and the yardstick.
func gridCases(s *results.Section) (single, others []*results.Case, yardstick *results.Cell) {
	for _, c := range s.Cases {
		switch {
		case c.Cells[release] != nil:
			yardstick = c.Cells[release]
		case c.Value("outages") == "1" && strings.HasPrefix(c.Value("grid"), "case"):
			single = append(single, c)
		default:
			others = append(others, c)
		}
	}
	slices.SortStableFunc(single, func(a, b *results.Case) int { return cmp.Compare(b.Fastest(), a.Fastest()) })
	return single, others, yardstick
}

var gridHeader = []string{"grid", "buses", "outages", "cases", "whole command", "peak memory"}

func gridRow(c *results.Case) []string {
	return []string{c.Value("grid"), c.Value("nodes"), c.Value("outages"), c.Value("cases"), table.Seconds(c.Fastest()), mebibytes(c.Cells["now"])}
}

func gridsTable(s *results.Section) *table.Table {
	const slowest = 5
	t := &table.Table{Header: append(slices.Clone(gridHeader), "÷ T")}
	single, others, yardstick := gridCases(s)
	for _, c := range slices.Concat(single[:slowest], others) {
		t.Add(append(gridRow(c), results.Ratio(c.Cells["now"], yardstick))...)
	}
	largest := slices.MaxFunc(single, func(a, b *results.Case) int {
		return cmp.Compare(a.Cells["now"].Median("peak-bytes"), b.Cells["now"].Median("peak-bytes"))
	})
	t.Notes = []string{fmt.Sprintf("The first rows are the slowest %d of the %d grids. The median grid takes %s, and none more than %s. T is %s.",
		slowest, len(single), table.Seconds(single[len(single)/2].Fastest()), mebibytes(largest.Cells["now"]), yardstick.Text())}
	return t
}

// realTable is the README's: the median grid, the largest, the slowest, and all work of a million cases.
func realTable(s *results.Section) *table.Table {
	t := &table.Table{Header: gridHeader}
	single, others, _ := gridCases(s)
	largest := slices.MaxFunc(single, func(a, b *results.Case) int { return cmp.Compare(a.Number("nodes"), b.Number("nodes")) })
	chosen := slices.Compact([]*results.Case{single[len(single)/2], largest, single[0]})
	for _, c := range append(chosen, slices.DeleteFunc(others, func(c *results.Case) bool { return c.Number("cases") < 1e6 })...) {
		t.Add(gridRow(c)...)
	}
	return t
}

func newBuildTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"time limit", "whole command", "cost", "proved gap", "peak memory"}}
	for _, c := range s.Cases {
		cell := c.Cells["now"]
		t.Add(c.Value("limit"), table.Seconds(cell.Seconds()), table.Figure(cell.Median("cost")), table.Percent(cell.Gap()), mebibytes(cell))
	}
	return t
}
