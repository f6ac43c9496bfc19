package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
)

// A race is dw against the fastest HiGHS method on one instance.
type race struct {
	method   string  // "" if none finished
	seconds  float64 // its time, or else the least that all were given
	speedups [2]float64
}

var threadings = [2]string{"dw", "dw threads=1"}

func newRace(c *results.Case) race {
	r := race{seconds: math.Inf(1)}
	limit := math.Inf(1)
	for name, cell := range c.Cells {
		switch {
		case !strings.HasPrefix(name, "highs-"):
		case !cell.Finished():
			limit = min(limit, cell.Median("limit-sec"))
		case cell.Seconds() < r.seconds:
			r.method, r.seconds = strings.TrimPrefix(name, "highs-"), cell.Seconds()
		}
	}
	if r.method == "" {
		r.seconds = limit
	}
	for i, name := range threadings {
		r.speedups[i] = r.seconds / c.Cells[name].Seconds()
	}
	return r
}

func atLeast(bound bool, text string) string {
	if bound {
		return "> " + text
	}
	return text
}

func mebibytes(cell *results.Cell) string {
	return fmt.Sprintf("%.0f MiB", cell.Median("peak-bytes")/(1<<20))
}

func masterShare(cell *results.Cell) string {
	return fmt.Sprintf("%.0f%%", 100*cell.Median("master-sec/op")/cell.Seconds())
}

func instanceName(c *results.Case) string { return strings.TrimSuffix(c.Without("group"), ".json.gz") }

func memoryTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"instance", "peak memory"}}
	for _, c := range s.Cases {
		t.Add(instanceName(c), mebibytes(c.Cells["dw"]))
	}
	return t
}

func suiteTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"group", "instance", "HiGHS", "by", "dw", "speed-up", "on one thread", "in the master"}}
	for _, c := range s.Cases {
		r, ours := newRace(c), c.Cells["dw"]
		t.Add(c.Value("group"), instanceName(c), atLeast(r.method == "", table.Seconds(r.seconds)), cmp.Or(r.method, "none"),
			ours.Text(), atLeast(r.method == "", table.Ratio(r.speedups[0])), atLeast(r.method == "", table.Ratio(r.speedups[1])), masterShare(ours))
	}
	return t
}

func groupsTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"group", "instances", "speed-up over HiGHS (geometric mean)", "least", "mean on one thread"}}
	for _, group := range []string{"few", "many", "large"} {
		var both, one []float64
		bound, leastIsBound := false, false
		for _, c := range s.Cases {
			if r := newRace(c); c.Value("group") == group {
				both, one, bound = append(both, r.speedups[0]), append(one, r.speedups[1]), bound || r.method == ""
				if r.speedups[0] == slices.Min(both) {
					leastIsBound = r.method == ""
				}
			}
		}
		t.Add(group, strconv.Itoa(len(both)), atLeast(bound, table.Ratio(results.GeometricMean(both).Value)),
			atLeast(leastIsBound, table.Ratio(slices.Min(both))), atLeast(bound, table.Ratio(results.GeometricMean(one).Value)))
	}
	return t
}

// slowdown is a cell's time over the base's, or a lower bound on that after a time-out.
func slowdown(cell, base *results.Cell) string {
	switch {
	case cell == nil || !base.Finished():
		return "-"
	case cell.Finished():
		return table.Ratio(cell.Seconds() / base.Seconds())
	}
	return atLeast(true, table.Ratio(cell.Median("limit-sec")/base.Seconds()))
}

func stepsTable(s *results.Section) *table.Table {
	const whole = "dw without=nothing"
	t := &table.Table{Header: []string{"without"}}
	for _, c := range s.Cases {
		t.Header = append(t.Header, c.Label)
	}
	for _, name := range s.Contenders {
		row := []string{strings.TrimPrefix(name, "dw without=")}
		for _, c := range s.Cases {
			if name == whole {
				row = append(row, c.Cells[name].Text())
			} else {
				row = append(row, slowdown(c.Cells[name], c.Cells[whole]))
			}
		}
		t.Add(row...)
	}
	return t
}

func growthTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"uncertainty", "scenarios", "time", "rounds", "peak memory", "fitted exponent of time"}}
	for _, series := range s.Series(3) {
		sizes, seconds, _ := series.Points("dw")
		for i, c := range series.Cases {
			cell, exponent := c.Cells["dw"], ""
			if i == 0 {
				exponent = results.TwoDecimals(results.Exponent(sizes, seconds).Value)
			}
			t.Add(c.Value("uncertainty"), c.Value("scenarios"), cell.Text(), fmt.Sprint(cell.Median("rounds/op")), mebibytes(cell), exponent)
		}
	}
	return t
}

func gapTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"topology", "time", "rounds", "columns", "in the master", "peak memory"}}
	for _, c := range s.Cases {
		if cell := c.Cells["dw"]; cell.Finished() {
			t.Add(c.Value("topology"), cell.Text(), fmt.Sprint(cell.Median("rounds/op")), fmt.Sprint(cell.Median("columns/op")), masterShare(cell), mebibytes(cell))
		} else {
			t.Add(c.Value("topology"), cell.Text(), "-", "-", "-", "-")
		}
	}
	return t
}

func peersTable(s *results.Section) *table.Table {
	const ours = "push-relabel"
	others := []string{"lemon-preflow", "dinic", "gonum-dinic"}
	t := &table.Table{Header: []string{"family", "nodes", "our push-relabel", "LEMON's Preflow", "our Dinic", "gonum's Dinic"}}
	ratios := make([][]float64, len(others))
	for _, c := range s.Cases {
		row := []string{c.Value("family"), c.Value("nodes"), c.Cells[ours].Text()}
		for i, name := range others {
			row = append(row, slowdown(c.Cells[name], c.Cells[ours]))
			if c.Cells[name].Finished() {
				ratios[i] = append(ratios[i], c.Cells[name].Seconds()/c.Cells[ours].Seconds())
			}
		}
		t.Add(row...)
	}
	means := []string{"geometric mean", "", ""}
	for _, column := range ratios {
		means = append(means, "-")
		if len(column) > 0 {
			means[len(means)-1] = table.Ratio(results.GeometricMean(column).Value)
		}
	}
	t.Add(means...)
	return t
}

func readTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"JSON text", "time", "rate"}}
	for _, c := range s.Cases {
		cell := c.Cells["json"]
		megabytes := cell.Median("file-bytes") / 1e6
		t.Add(table.Figure(megabytes)+" MB", cell.Text(), table.Figure(megabytes/cell.Seconds())+" MB/s")
	}
	return t
}
