// Package claims puts the statements of Kosorukov and Lemtyuzhnikova (2023) to the test. Every
// verdict is computed from the data by the rule printed with it.
package claims

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"netsynth/internal/harness/sweep"
	"netsynth/internal/text"

	"netsynth/internal/files/table"
	"netsynth/network"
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
	Courses    []Course       `json:"runs,omitempty"` // every time that was measured
}

// A Report is one run of the experiments.
type Report struct {
	Machine  string    `json:"machine"`
	Quick    bool      `json:"quick"`
	Findings []Finding `json:"findings"`
}

// A Lab runs the experiments. This package's own tests shrink it, and replace the things under test
// with broken ones.
type Lab struct {
	// Quick shortens only the timed claims. The others are cheap, and a part of them could hold where
	// the whole does not.
	Quick bool
	// Progress is called before each shape that is timed.
	Progress func(Course)

	smallNetworks, flowNodes int
	real                     []track
	outside                  []string        // rivals
	flowTrials               map[string]Heat // by family

	try      func(ctx context.Context, statement, networks int) (statements.Tallies, error)
	solve    solveFunc
	subjects []boundedWork
	plans    func(ctx context.Context, in *network.Instance, limit time.Duration) (planCosts, error)
}

// NewLab returns a lab that tests the real implementation.
func NewLab(quick bool) *Lab {
	return &Lab{
		Quick: quick, Progress: func(Course) {}, smallNetworks: 3000, flowNodes: 2048,
		try: statements.Try, solve: alone(&sweep.Spec{MemoryLimit: 8 << 30}), subjects: boundedWorks(),
		plans: costPlans, flowTrials: map[string]Heat{},
	}
}

var experiments = []func(*Lab, context.Context) ([]Finding, error){
	(*Lab).rank, (*Lab).feasibility, (*Lab).violatedComponent, (*Lab).extremeRays,
	(*Lab).complexity, (*Lab).pricing, (*Lab).race, (*Lab).scaling, (*Lab).wholeModules, (*Lab).runningCosts,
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
	var out strings.Builder
	for _, f := range r.Findings {
		if format == "markdown" {
			fmt.Fprintf(&out, "### %s. %s\n\n- **Experiment.** %s\n- **Figure.** %s\n- **Rule.** %s\n- **Verdict: %s.**\n\n",
				f.ID, f.Statement, f.Experiment, f.Figure, f.Rule, f.Verdict)
		} else {
			const indent = len("  Experiment: ")
			fmt.Fprintf(&out, "%s\n  Experiment: %s\n  Figure:     %s\n  Rule:       %s\n  Verdict:    %s\n\n", table.Wrap("Claim "+f.ID+". "+f.Statement, 0),
				table.Wrap(f.Experiment, indent), table.Wrap(f.Figure, indent), table.Wrap(f.Rule, indent), f.Verdict)
		}
		for _, t := range f.Tables {
			if err := table.WriteFitted(&out, format, t); err != nil {
				return err
			}
			fmt.Fprintln(&out)
		}
	}
	fmt.Fprintln(&out, table.Wrap("Measured on "+r.Machine+".", 0))
	_, err := io.WriteString(w, out.String())
	return err
}

// Find returns the finding with an id, or an empty one.
func (r *Report) Find(id string) Finding {
	for _, f := range r.Findings {
		if f.ID == id {
			return f
		}
	}
	return Finding{}
}

// ReadReport reads the JSON of `netsynth claims`.
func ReadReport(r io.Reader, name string) (*Report, error) {
	t, err := text.Read(r, name)
	if err != nil {
		return nil, err
	}
	report := &Report{}
	if err := json.Unmarshal(t.Data, report); err != nil {
		return nil, t.ErrorOn(0, fmt.Errorf("not the JSON of `netsynth claims`: %w", err))
	}
	return report, nil
}
