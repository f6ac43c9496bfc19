package table

import (
	"bufio"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// inert stops a spreadsheet from running a cell as a formula.
func inert(cell string) string {
	trimmed := strings.TrimSpace(cell)
	if _, err := strconv.ParseFloat(cell, 64); err != nil && len(trimmed) > 1 && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + cell
	}
	return cell
}

// csvCell also quotes a #, which encoding/csv would not, and which pandas would take for a comment.
func csvCell(cell string) string {
	cell = inert(cell)
	if strings.ContainsAny(cell, `,;"#`) || strings.HasPrefix(cell, " ") {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// A spreadsheet knows no comments, and cuts one into cells.
var formulaInComment = regexp.MustCompile(`([,;]\s*)([=+@-])`)

func csvComment(text string) string {
	return "# " + formulaInComment.ReplaceAllString(strings.ReplaceAll(Plain(text), `"`, "'"), "$1'$2")
}

// writeCSV puts the title and notes in lines of their own that start with "# ".
func writeCSV(w *bufio.Writer, t *Table) error {
	if t.Title != "" {
		fmt.Fprintln(w, csvComment(t.Title))
	}
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		fmt.Fprintln(w, strings.Join(each(row, csvCell), ","))
	}
	for _, note := range t.Notes {
		fmt.Fprintln(w, csvComment(note))
	}
	return nil
}
