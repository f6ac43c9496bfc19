package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"netsynth/internal/suggest"
	"netsynth/internal/text"
	"netsynth/network"
)

// ReadPlan reads the investments from a solution, from any JSON object with "invest", or from a table
// with the columns kind, id and amount.
func ReadPlan(r io.Reader, name string) (network.Plan, error) {
	t, err := text.Read(r, name)
	if err != nil {
		return network.Plan{}, err
	}
	if bytes.TrimSpace(t.Data)[0] == '{' {
		return parsePlanJSON(t)
	}
	return parsePlanTable(t)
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

func parsePlanTable(t *text.File) (network.Plan, error) {
	plan := network.Plan{Arcs: map[string]float64{}, Supply: map[string]float64{}}
	columns := []string{"kind", "id", "amount"}
	found, err := layout{required: columns, known: columns, numeric: columns[2:], open: true}.parse(t)
	if err != nil {
		return plan, err
	}
	byKind := map[string]map[string]float64{"arc": plan.Arcs, "supply": plan.Supply}
	return plan, found.each(func(r *record) error {
		kind, id, amount := strings.ToLower(r.text("kind")), r.text("id"), 0.0
		if byKind[kind] == nil {
			return suggest.Unknown("kind", shorten(kind), []string{"arc", "supply"})
		}
		if _, repeated := byKind[kind][id]; repeated {
			return fmt.Errorf("the %s %q is listed twice", kind, shorten(id))
		}
		r.fill("amount", &amount)
		byKind[kind][id] = amount
		return nil
	})
}
