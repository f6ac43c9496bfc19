package released

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsynth/internal/harness/claims"
	"netsynth/network/format"
	"netsynth/solvers"
)

var guards = map[string]func(release) error{
	"instances": instancesOpen, "solutions": solutionsVerify, "trace": traceOpens,
	"sweep": sweepResumes, "report": resultsReport, "claims": claimsOpen, "commands": commandsRemain,
}

func TestStoredFilesAndCommands(t *testing.T) {
	for name, guard := range guards {
		t.Run(name, func(t *testing.T) {
			eachRelease(t, func(t *testing.T, r release) {
				if err := guard(r); err != nil {
					t.Error(err)
				}
			})
		})
	}
}

// Each edit makes the release seem to have had something that today's program has lost or changed.
func TestEachGuardCanFail(t *testing.T) {
	for _, c := range []struct{ guard, file, old, replacement, want string }{
		{"instances", "everything.json", `"label"`, `"caption"`, "unknown key"},
		{"instances", "grid.json", `"id": "n0"`, `"id": "n0", "label": ""`, "not written back"},
		{"solutions", "grid.dw.solution.json", `"cost": `, `"cost": 1`, "rejected"},
		{"solutions", "grid.dw.solution.json", `"rounds"`, `"laps"`, "stats.laps"},
		{"solutions", "stopped.json", `"stopped"`, `"halted"`, "unknown status"},
		{"trace", "trace.jsonl", `"cuts"`, `"sets"`, "sets"},
		{"sweep", "sweep.toml", "repeats = 2", "repeats = 2\npatience = 1", "unknown key"},
		{"sweep", "half-finished.txt", "instance=ff5d", "instance=005d", "no longer the instance"},
		{"report", "half-finished.txt", " pricing-ns/op", " separation-ns/op", "pricing-sec/op"},
		{"claims", "claims.json", `"rule"`, `"criterion"`, "criterion"},
		{"commands", "help.txt", "--trace-cuts", "--trace-sets", "--trace-sets"},
		{"commands", "help.txt", "-o, --output", "-w, --output", "-w, --output"},
		{"commands", "help.txt", "--top int", "--top float", "--top float"},
		{"commands", "help.txt", "dinic, ", "dinic, karzanov, ", "karzanov"},
		{"commands", "help.txt", "$ netsynth draw bounds", "$ netsynth draw gaps", "draw gaps"},
	} {
		r := copyRelease(t, "920d101")
		r.edit(t, c.file, c.old, c.replacement)
		if err := guards[c.guard](r); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %q: got %v, want a failure with %q", c.file, c.replacement, err, c.want)
		}
	}
}

// eachSolution visits the files named INSTANCE.SOLVER.solution.json.
func (r release) eachSolution(visit func(instance, solution string) error) error {
	names, _ := fs.Glob(os.DirFS(r.folder), "*.solution.json")
	if len(names) == 0 {
		return errors.New("no solution is recorded")
	}
	for _, name := range names {
		stem, _, _ := strings.Cut(name, ".")
		if err := visit(stem+".json", name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// instancesOpen demands the same bytes back, since results name an instance by their hash.
func instancesOpen(r release) error {
	return r.eachSolution(func(instance, _ string) error {
		stored, readErr := r.read(instance)
		written, err := r.run("convert", instance)
		if err == nil && written != string(stored) {
			err = fmt.Errorf("%s is not written back as it was", instance)
		}
		return errors.Join(readErr, err)
	})
}

func solutionsVerify(r release) error {
	return errors.Join(r.solutionIsWhole("stopped.json"), r.eachSolution(func(instance, solution string) error {
		_, err := r.run("verify", instance, solution)
		return errors.Join(err, r.solutionIsWhole(solution))
	}))
}

func (r release) solutionIsWhole(name string) error {
	stored, readErr := r.read(name)
	s, err := format.ReadSolution(bytes.NewReader(stored), name)
	if err := errors.Join(readErr, err); err != nil {
		return err
	}
	return keepsAll(stored, s)
}

func traceOpens(r release) error {
	stored, readErr := r.read("trace.jsonl")
	_, drawErr := r.run("draw", "bounds", "trace.jsonl")
	errs := []error{readErr, drawErr}
	for line := range bytes.Lines(stored) {
		var round solvers.Progress
		errs = append(errs, json.Unmarshal(line, &round), keepsAll(line, round))
	}
	return errors.Join(errs...)
}

func claimsOpen(r release) error {
	stored, readErr := r.read("claims.json")
	var report claims.Report
	var text strings.Builder
	return errors.Join(readErr, json.Unmarshal(stored, &report), keepsAll(stored, report), report.Write(&text, "markdown"))
}

// keepsAll checks that a value, read from a stored document, still holds all of it.
func keepsAll(stored []byte, value any) error {
	var before, after any
	written, err := json.Marshal(value)
	if err := errors.Join(err, json.Unmarshal(stored, &before), json.Unmarshal(written, &after)); err != nil {
		return err
	}
	return contains(after, before, "document")
}

func contains(after, before any, path string) error {
	var errs []error
	switch before := before.(type) {
	case map[string]any:
		object, _ := after.(map[string]any)
		for key, value := range before {
			errs = append(errs, contains(object[key], value, path+"."+key))
		}
	case []any:
		list, _ := after.([]any)
		if len(list) != len(before) {
			return fmt.Errorf("%s has %d items, not %d", path, len(list), len(before))
		}
		for i, value := range before {
			errs = append(errs, contains(list[i], value, path))
		}
	default:
		if !reflect.DeepEqual(after, before) {
			return fmt.Errorf("%s was %v, and is now %v", path, before, after)
		}
	}
	return errors.Join(errs...)
}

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
func resultsReport(r release) error {
	stored, readErr := r.read("cells.csv")
	printed, err := r.run("report", "half-finished.txt", "--format", "csv", "--tables", "cells")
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
