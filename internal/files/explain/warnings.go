package explain

import (
	"fmt"
	"strings"

	"netsynth/internal/files/table"
	"netsynth/network"
	"netsynth/solvers/verify"
)

// Caveats returns what must go wherever a plan is passed on: that it is unchecked or not proved optimal, and its warning.
func Caveats(s *network.Solution, c Context) string {
	var text strings.Builder
	if s.Unverified || s.Status != network.Optimal {
		describePlan(&text, s)
	}
	return text.String() + c.Warning
}

// Remarks returns the lines of a warning, and then the notes of the instance's reader.
func Remarks(warning string, notes []string) (lines []string) {
	for line := range strings.Lines(warning) {
		lines = append(lines, strings.TrimSuffix(line, "\n"))
	}
	if len(lines) > 0 && len(notes) > 0 {
		lines = append(lines, "")
	}
	if len(notes) > 0 {
		lines = append(lines, "Notes from reading the instance:")
	}
	for _, note := range notes {
		lines = append(lines, table.Plain(note))
	}
	return lines
}

// LeftOutBriefly is LeftOut for where there is room for two lines.
func LeftOutBriefly(in *network.Instance, l *network.LeftOut, s *verify.Stranded) string {
	if s == nil {
		return ""
	}
	var names []string
	for _, worst := range s.Worst[:min(3, len(s.Worst))] {
		names = append(names, worst.Scenario)
	}
	list := strings.Join(names, ", ")
	if more := l.Count - len(names); more > 0 {
		list += fmt.Sprintf(" and %d more", more)
	}
	return fmt.Sprintf("LEFT OUT: %d of the %.0f cases. No investment could survive these, so no plan covers them: %s.", l.Count, in.CaseCount(), list)
}
