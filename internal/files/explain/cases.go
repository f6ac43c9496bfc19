package explain

import (
	"fmt"
	"io"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/network"
	"netsynth/solvers/verify"
)

// namedExamples is how many of a long list are named.
const namedExamples = 5

func some(names []string) string {
	if len(names) <= namedExamples {
		return table.Plain(strings.Join(names, ", "))
	}
	return fmt.Sprintf("%s and %d more", some(names[:namedExamples]), len(names)-namedExamples)
}

// LeftOut returns a warning about the cases that no plan could serve, or "" if there are none.
func LeftOut(in *network.Instance, l *network.LeftOut) string {
	if l == nil || in.Outages == 0 {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "LEFT OUT: %d of the %.0f cases. No investment could survive these outages, so no plan covers them:\n", l.Count, in.CaseCount())
	named := l.Cases[:min(namedExamples, len(l.Cases))]
	for _, b := range named {
		fmt.Fprintf(&text, "  %s starves %s\n", table.Plain(b.Scenario), some(b.Nodes))
	}
	if more := l.Count - len(named); more > 0 {
		fmt.Fprintf(&text, "  and %d more, which a solution's left_out accounts for\n", more)
	}
	return text.String()
}

// Evaluation describes how a plan fared, listing at most top cases.
func Evaluation(w io.Writer, in *network.Instance, e *verify.Evaluation, l *network.LeftOut, top int) error {
	var text strings.Builder
	if len(e.Short) == 0 {
		fmt.Fprintf(&text, "The plan serves all of %s. It costs %s.\n", table.Count(e.Cases, "case"), table.Amount(e.Cost))
	} else {
		fmt.Fprintf(&text, "The plan is SHORT in %d of %s, by up to %.6g. It costs %s.\n",
			len(e.Short), table.Count(e.Cases, "case"), e.Short[0].Unserved, table.Amount(e.Cost))
	}
	text.WriteString(LeftOut(in, l))
	if len(e.Short) > 0 {
		t := &table.Table{Title: title("Shortfalls", top, len(e.Short)), Header: []string{"case", "unserved", "nodes behind the full links"}}
		for _, s := range e.Short[:min(top, len(e.Short))] {
			t.Add(s.ID, fmt.Sprintf("%.6g", s.Unserved), some(s.Nodes))
		}
		fmt.Fprintln(&text)
		if err := table.Write(&text, "text", t); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}
