package main

import (
	"fmt"
	"slices"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/solvers"
	"netsynth/solvers/maxflow"
)

func mebibytes(cell *results.Cell) string {
	return fmt.Sprintf("%.0f MiB", cell.Median("peak-bytes")/(1<<20))
}

func masterShare(cell *results.Cell) string {
	return fmt.Sprintf("%.0f%%", 100*cell.Median("master-sec/op")/cell.Seconds())
}

func instanceName(c *results.Case) string { return c.Without("group") }

func memoryTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"instance", "time", "peak memory"}}
	for _, c := range s.Cases {
		t.Add(instanceName(c), c.Cells["dw"].Text(), mebibytes(c.Cells["dw"]))
	}
	return t
}

func stepsTable(s *results.Section) *table.Table {
	whole := s.Contenders[0] // which leaves out nothing
	t := &table.Table{Header: []string{"without"}}
	for _, c := range s.Cases {
		t.Header = append(t.Header, c.Label)
	}
	for _, name := range s.Contenders {
		_, step, _ := strings.Cut(name, " without=")
		row := []string{step}
		for _, c := range s.Cases {
			if name == whole {
				row = append(row, c.Cells[name].Text())
			} else {
				row = append(row, results.Ratio(c.Cells[name], c.Cells[whole]))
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

func outagesTable(s *results.Section) *table.Table {
	t := &table.Table{Header: []string{"nodes"}, Rows: [][]string{{"time"}}}
	series := s.Series(3)[0]
	for _, c := range series.Cases {
		t.Header, t.Rows[0] = append(t.Header, c.Value("nodes")), append(t.Rows[0], c.Cells["dw"].Text())
	}
	sizes, seconds, _ := series.Points("dw")
	e := results.Exponent(sizes, seconds)
	t.Notes = []string{fmt.Sprintf("The fitted exponent is %.2f, with the 95%% interval %s.", e.Value, e.Interval(results.TwoDecimals))}
	return t
}

func choiceTable(s *results.Section) *table.Table {
	flows := slices.DeleteFunc(maxflow.Names(), func(name string) bool { return name == solvers.DefaultFlow })
	t := &table.Table{Header: append([]string{"solver", "instance", solvers.DefaultFlow}, flows...)}
	for _, solver := range []string{"dw", "dw-paper"} {
		for _, c := range s.Cases {
			base := c.Cells[solver+"/"+solvers.DefaultFlow]
			if base == nil {
				continue
			}
			row := []string{solver, instanceName(c), base.Text()}
			for _, flow := range flows {
				row = append(row, results.Ratio(c.Cells[solver+"/"+flow], base))
			}
			t.Add(row...)
		}
	}
	return t
}
