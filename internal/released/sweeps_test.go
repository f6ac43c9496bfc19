package released

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

func sweepResumes(r release) error {
	before, beforeErr := r.read("half-finished.txt")
	printed, err := r.run("sweep", "sweep.toml", "-o", "half-finished.txt")
	after, afterErr := r.read("half-finished.txt")
	if err := errors.Join(beforeErr, err, afterErr); err != nil {
		return err
	}
	runs := bytes.Count(after, []byte("\nBenchmarkSweep/"))
	if !bytes.HasPrefix(after, before) || runs != 24 || !strings.HasPrefix(printed, "24 runs: 24 verified") {
		return fmt.Errorf("the sweep did not add just the missing runs: it has %d, and says %s", runs, printed)
	}
	printed, err = r.run("report", "half-finished.txt")
	if strings.Contains(printed, "incomplete") {
		return errors.New("the report of the finished sweep calls it incomplete")
	}
	return err
}

// resultsReport demands every figure that the release reported. Columns may be added.
func resultsReport(r release) error { return r.reportsCells("half-finished.txt", "cells.csv") }

func (r release) reportsCells(results, cells string) error {
	stored, readErr := r.read(cells)
	printed, err := r.run("report", results, "--format", "csv", "--tables", "cells")
	if err := errors.Join(readErr, err); err != nil {
		return err
	}
	before, after := csvRecords(string(stored)), csvRecords(printed)
	if len(before) == 0 {
		return errors.New("no cell is recorded")
	}
	return contains(after, before, "cells")
}

// csvRecords reads a report's table, which has no commas in its cells.
func csvRecords(text string) (records []any) {
	lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(text), "\n"), func(line string) bool {
		return strings.HasPrefix(strings.TrimPrefix(line, `"`), "#")
	})
	header := strings.Split(lines[0], ",")
	for _, line := range lines[1:] {
		record := map[string]any{}
		for i, cell := range strings.Split(line, ",") {
			record[header[i]] = cell
		}
		records = append(records, record)
	}
	return records
}

// grownSweepGrowsOn takes results whose spec has grown and names an outside program, and grows them again.
func grownSweepGrowsOn(r release) error {
	before, beforeErr := r.read("grown.txt")
	spec, specErr := r.read("outside.toml")
	spec = bytes.Replace(spec, []byte("seeds = [1, 2]"), []byte("seeds = [1, 2, 3]"), 1)
	if err := errors.Join(beforeErr, specErr, r.reportsCells("grown.txt", "grown.cells.csv"), r.write("outside.toml", spec)); err != nil {
		return err
	}
	printed, err := r.run("sweep", "outside.toml", "-o", "grown.txt")
	after, afterErr := r.read("grown.txt")
	if err := errors.Join(err, afterErr); err != nil {
		return err
	}
	if runs := bytes.Count(after, []byte("\nBenchmarkSweep/")); !bytes.HasPrefix(after, before) || runs != 36 || !strings.HasPrefix(printed, "36 runs: 36 verified") {
		return fmt.Errorf("the sweep did not add just the new seed's runs: it has %d, and says %s", runs, printed)
	}
	return nil
}
