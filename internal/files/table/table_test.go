package table

import (
	"strings"
	"testing"
)

func TestCellsStayText(t *testing.T) {
	hostile := &Table{Header: []string{"name", "figure"}, Rows: [][]string{{"=cmd|\\input{x}_<i>\x1b[2J\n", "-1.5"}}}
	for format, want := range map[string]string{
		"text":     `=cmd|\input{x}_<i>\x1b[2J\n`,
		"csv":      `'=cmd|\input{x}_<i>\x1b[2J\n,-1.5`,
		"markdown": `| =cmd\|\\input{x}\_&lt;i>\\x1b\[2J\\n | -1.5 |`,
		"latex":    `=cmd\textbar{}\textbackslash{}input\{x\}\_\textless{}i`,
	} {
		var text strings.Builder
		if err := Write(&text, format, hostile); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("%s: %v, or no %s in\n%s", format, err, want, &text)
		}
	}
}

func TestFigure(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 0.99996: "1.00", 12.34: "12.3", 1234.5: "1234", 0.01234: "0.0123", 1e-7: "1e-07"} {
		if got := Figure(v); got != want {
			t.Errorf("%g: got %s, want %s", v, got, want)
		}
	}
}

func TestCSVCommentsAreNeverQuotedAndCellsNeverComments(t *testing.T) {
	var text strings.Builder
	err := Write(&text, "csv", &Table{Title: `one, "two",=3`, Header: []string{"#", "b"}, Rows: [][]string{{"no #1", `a "b", c`}}})
	if want := "# one, 'two','=3\n\"#\",b\n\"no #1\",\"a \"\"b\"\", c\"\n"; err != nil || text.String() != want {
		t.Errorf("%v, or got\n%s", err, &text)
	}
}
