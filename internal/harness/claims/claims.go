// Package claims puts the statements of Kosorukov and Lemtyuzhnikova (2023) to the test. Every
// verdict is computed from the data by the rule printed with it.
package claims

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/solvers/paper/statements"
)

// A Verdict is what the data say of a claim.
type Verdict string

// The verdicts.
const (
	Holds        Verdict = "holds"
	Fails        Verdict = "fails"
	Inconclusive Verdict = "inconclusive"
)

// A Finding is one claim, tested.
type Finding struct {
	ID         string         `json:"id"`
	Statement  string         `json:"statement"`
	Experiment string         `json:"experiment"`
	Rule       string         `json:"rule"`
	Figure     string         `json:"figure"`
	Verdict    Verdict        `json:"verdict"`
	Tables     []*table.Table `json:"tables,omitempty"`
}

// A Report is one run of the experiments.
type Report struct {
	Machine  string    `json:"machine"`
	Quick    bool      `json:"quick"`
	Findings []Finding `json:"findings"`
}

// A Lab runs the experiments. Its other fields are the things under test, which this package's
// own tests replace with broken ones.
type Lab struct {
	Quick bool

	try      func(ctx context.Context, statement, networks int) (statements.Tallies, error)
	solve    solveFunc
	subjects []boundedWork
}

// NewLab returns a lab that tests the real implementation.
func NewLab(quick bool) *Lab {
	return &Lab{Quick: quick, try: statements.Try, solve: timeSolve, subjects: boundedWorks()}
}

var experiments = []func(*Lab, context.Context) ([]Finding, error){
	(*Lab).rank, (*Lab).feasibility, (*Lab).violatedComponent, (*Lab).extremeRays,
	(*Lab).complexity, (*Lab).pricing, (*Lab).race,
}

// Count is the number of claims. They are numbered from 1.
func Count() int { return len(experiments) }

// Test runs the experiment for one claim, which may give several findings.
func (l *Lab) Test(ctx context.Context, claim int) ([]Finding, error) {
	findings, err := experiments[claim-1](l, ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return findings, err
}

func sized[T any](l *Lab, quick, full T) T {
	if l.Quick {
		return quick
	}
	return full
}

// A tally counts the cases that a universal statement was tried on.
type tally statements.Tally

const (
	enoughCases = 20
	tallyRule   = "Fails on one counter-example. Holds with none, if each kind of case came up at least 20 times; otherwise inconclusive."
)

func judgeTallies(tallies ...tally) Verdict {
	switch {
	case slices.ContainsFunc(tallies, func(t tally) bool { return t.Wrong > 0 }):
		return Fails
	case slices.ContainsFunc(tallies, func(t tally) bool { return t.Tried < enoughCases }):
		return Inconclusive
	}
	return Holds
}

func (t tally) String() string { return fmt.Sprintf("%d of %d", t.Tried-t.Wrong, t.Tried) }

// Summary is one row for each finding.
func (r *Report) Summary() *table.Table {
	t := &table.Table{Header: []string{"claim", "statement", "verdict"}}
	for _, f := range r.Findings {
		t.Add(f.ID, f.Statement, string(f.Verdict))
	}
	return t
}

// Write prints the findings in full, as "text" or "markdown".
func (r *Report) Write(w io.Writer, format string) error {
	var text strings.Builder
	layout := "Claim %s. %s\n  Experiment: %s\n  Figure:     %s\n  Rule:       %s\n  Verdict:    %s\n\n"
	if format == "markdown" {
		layout = "### %s. %s\n\n- **Experiment.** %s\n- **Figure.** %s\n- **Rule.** %s\n- **Verdict: %s.**\n\n"
	}
	for _, f := range r.Findings {
		fmt.Fprintf(&text, layout, f.ID, f.Statement, f.Experiment, f.Figure, f.Rule, f.Verdict)
		for _, t := range f.Tables {
			if err := table.Write(&text, format, t); err != nil {
				return err
			}
			fmt.Fprintln(&text)
		}
	}
	fmt.Fprintf(&text, "Measured on %s.\n", r.Machine)
	_, err := io.WriteString(w, text.String())
	return err
}
