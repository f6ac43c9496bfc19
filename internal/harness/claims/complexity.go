package claims

import (
	"context"
	"fmt"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/internal/harness/results"
	"netsynth/network"
)

const complexityRule = "Fails if any count exceeds its exact limit on any network, by however little. Otherwise holds, which here means not contradicted."

// An approach is the closest that a count has come to its limit.
type approach struct {
	count
	family string
}

func (c count) share() float64 {
	if c.value == 0 {
		return 0
	}
	return float64(c.value) / c.limit
}

func (l *Lab) complexity(ctx context.Context) (findings []Finding, err error) {
	for _, subject := range l.subjects {
		fits := &table.Table{
			Title:  "How all steps together grow, which is not judged",
			Header: []string{"family", "varied", "range", "bound's exponent", "steps' exponent", "95% interval"}, Keys: 2, Joined: []int{5},
		}
		var closest []approach
		tried := 0
		for _, g := range l.growths() {
			networks, err := g.networks()
			if err != nil || ctx.Err() != nil {
				return nil, err
			}
			fits.Add(subject.try(g, networks, &closest)...)
			tried += len(networks)
		}
		findings = append(findings, subject.finding(tried, closest, fits))
	}
	return findings, nil
}

// try updates the closest approaches, and returns a row of the table of fits.
func (w boundedWork) try(g growth, networks []*network.FlowProblem, closest *[]approach) []string {
	var sizes, orders, steps []float64
	for _, p := range networks {
		n, m, work := float64(p.Nodes), float64(len(p.Arcs)), w.run(p)
		for i, c := range w.counts(n, m, work) {
			if i == len(*closest) {
				*closest = append(*closest, approach{c, g.family})
			} else if c.share() > (*closest)[i].share() {
				(*closest)[i] = approach{c, g.family}
			}
		}
		size := n
		if g.varied == "m" {
			size = m
		}
		sizes, orders, steps = append(sizes, size), append(orders, w.order(n, m)), append(steps, float64(work.Total()))
	}
	fit := results.Exponent(sizes, steps)
	return []string{
		g.family, g.varied, fmt.Sprintf("%.0f–%.0f", sizes[0], sizes[len(sizes)-1]),
		results.TwoDecimals(results.Exponent(sizes, orders).Value), results.TwoDecimals(fit.Value), fit.Interval(results.TwoDecimals),
	}
}

func (w boundedWork) finding(tried int, closest []approach, fits *table.Table) Finding {
	f := Finding{
		ID: w.id, Statement: w.statement, Rule: complexityRule, Verdict: Holds,
		Experiment: fmt.Sprintf("The counts that the proof bounds, on %d networks, both typical and built to be hard.", tried),
	}
	t := &table.Table{Title: "Where each count comes closest to its limit", Header: []string{"count", "limit", "family", "counted", "allowed"}}
	var shares []string
	for _, a := range closest {
		t.Add(a.name, a.formula, a.family, fmt.Sprint(a.value), fmt.Sprintf("%.0f", a.limit))
		shares = append(shares, a.name+" "+table.Percent(a.share()))
		if float64(a.value) > a.limit {
			f.Verdict = Fails
		}
	}
	f.Figure = "At most, as shares of their limits: " + strings.Join(shares, ", ") + "."
	f.Tables = []*table.Table{fits, t}
	return f
}
