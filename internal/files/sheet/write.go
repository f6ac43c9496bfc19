package sheet

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// guarded are the first characters before which Cell puts an apostrophe: those that start a formula,
// and those that this scheme itself gives a meaning.
const guarded = `=+-@'"`

// Cell writes a name so that no spreadsheet runs it, and so that Name gives it back exactly. One that
// trimming or a change of line ends would alter, or that would make its row look like a total, is also
// quoted, as in Go.
func Cell(name string) string {
	switch {
	case name != strings.TrimSpace(name) || strings.HasPrefix(name, `"`) || strings.ContainsFunc(name, isInvisible) || isTotal(name):
		return "'" + strconv.Quote(name)
	case name != "" && strings.IndexByte(guarded, name[0]) >= 0:
		return "'" + name
	}
	return name
}

func isInvisible(r rune) bool { return unicode.IsControl(r) || r == '\ufeff' }

// Name undoes Cell.
func Name(cell string) string {
	if len(cell) < 2 || cell[0] != '\'' || strings.IndexByte(guarded, cell[1]) < 0 {
		return cell
	}
	if name, err := strconv.Unquote(cell[1:]); cell[1] == '"' && err == nil {
		return name
	}
	return cell[1:]
}

// Number writes the shortest numeral that reads back exactly.
func Number(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Bytes writes rows as CSV, with commas.
func Bytes(rows [][]string) []byte {
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(rows) // into memory
	return out.Bytes()
}

// A Table is rows of names, as strings, and numbers, as float64s. The first is its header.
type Table [][]any

// CSV writes the table so that no name is run as a formula.
func (t Table) CSV() []byte {
	rows := make([][]string, len(t))
	for i, row := range t {
		for _, value := range row {
			switch value := value.(type) {
			case string:
				rows[i] = append(rows[i], Cell(value))
			case float64:
				rows[i] = append(rows[i], Number(value))
			}
		}
	}
	return Bytes(rows)
}
