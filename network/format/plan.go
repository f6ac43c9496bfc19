package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
	"netsynth/network"
)

// ReadPlan reads the investments from a solution, from any JSON object with "invest", or from a table
// with the columns kind, id and amount, as CSV or in an .xlsx workbook.
func ReadPlan(r io.Reader, name string) (network.Plan, error) {
	plan, _, err := ReadPlanNoting(r, name)
	return plan, err
}

// ReadPlanNoting is ReadPlan with notes for the user, on whatever had to be assumed.
func ReadPlanNoting(r io.Reader, name string) (plan network.Plan, notes []string, err error) {
	data, err := text.ReadBytes(r, name)
	if err != nil {
		return plan, nil, err
	}
	if isArchive(data) {
		return parsePlanWorkbook(data, name)
	}
	t, err := text.Decode(data, name)
	if err != nil {
		return plan, nil, err
	}
	if bytes.TrimSpace(t.Data)[0] == '{' {
		plan, err = parsePlanJSON(t)
		return plan, nil, err
	}
	source, notes, err := openCSV(t, "the plan")
	if err != nil {
		return plan, nil, err
	}
	plan, more, err := parsePlanTable(source)
	return plan, append(notes, more...), err
}

// parsePlanWorkbook takes the sheet called plan, or else the only one.
func parsePlanWorkbook(data []byte, name string) (network.Plan, []string, error) {
	_, workbook, err := openArchive(data, name)
	if err != nil {
		return network.Plan{}, nil, err
	}
	if workbook != nil {
		for _, title := range workbook.Sheets() {
			if sheet.Key(title) == "plan" || len(workbook.Sheets()) == 1 {
				return parsePlanTable(workbook.Sheet(title))
			}
		}
	}
	return network.Plan{}, nil, &Error{File: name, Err: errors.New(`a plan's workbook needs a sheet called "plan"`)}
}

func parsePlanJSON(t *text.File) (plan network.Plan, err error) {
	d, err := readOutline(t)
	if err != nil {
		return plan, err
	}
	err = d.section("status", readerChecks, func(r *jsonReader) {
		if s := (&network.Solution{Status: network.Status(r.string("status"))}); !s.HasPlan() {
			r.fail(fmt.Errorf("this solution is %q, and has no plan", shorten(string(s.Status))))
		}
	})
	if err := errors.Join(err, d.require("invest")); err != nil {
		return plan, err
	}
	err = d.section("invest", readerChecks, func(r *jsonReader) { plan = readPlan(r) })
	return plan, err
}

func parsePlanTable(source sheet.Source) (network.Plan, []string, error) {
	plan := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	columns := []string{"kind", "id", "amount"}
	found, err := layout{required: columns, known: columns, numeric: columns[2:], open: true}.parse(source)
	if err != nil {
		return plan, nil, err
	}
	byKind := map[string]map[string]float64{"arc": plan.Arcs, "supply": plan.Supply}
	err = found.each(func(r *record) error {
		kind, id, amount := strings.ToLower(r.text("kind")), r.text("id"), 0.0
		if byKind[kind] == nil {
			return suggest.Unknown("kind", shorten(kind), []string{"arc", "supply"})
		}
		if _, repeated := byKind[kind][id]; repeated {
			return fmt.Errorf("the %s %q is listed twice", kind, shorten(id))
		}
		if !r.fill("amount", &amount) && r.text("amount") != "" {
			r.fail(fmt.Errorf("the amount %q is not a number: write 0, or remove the row", shorten(r.text("amount"))))
		}
		byKind[kind][id] = amount
		return nil
	})
	notes, numeralsErr := (&agreement{sheets: []*sheet.Sheet{found.Sheet}}).conclude()
	return plan, notes, cmp.Or(err, numeralsErr)
}
