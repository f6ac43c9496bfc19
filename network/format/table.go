package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/suggest"
	"netsynth/internal/text"
)

// A layout says what columns a table with named columns has.
type layout struct {
	required, known, numeric []string
	open                     bool // other columns are passed over without a word
}

// A table is a sheet whose columns have been found.
type table struct {
	*sheet.Sheet
	columns map[string]int
	ignored []string
}

func (l layout) parse(t *text.File) (*table, error) {
	// One known name is enough for a header, so that a slip in another is named as that.
	s, err := sheet.Parse(t, "the columns "+strings.Join(l.required, " and "), func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return slices.Contains(l.required, sheet.Key(cell)) })
	})
	if err != nil {
		return nil, err
	}
	found := &table{Sheet: s, columns: map[string]int{}}
	var numeric []int
	for i, cell := range s.Header.Cells {
		key := sheet.Key(cell)
		if _, repeated := found.columns[key]; repeated {
			return nil, s.Errorf(s.Header, "there are two columns %q", key)
		}
		if slices.Contains(l.known, key) {
			found.columns[key] = i
		} else if err := found.passOver(i, l); err != nil {
			return nil, err
		}
		if slices.Contains(l.numeric, key) {
			numeric = append(numeric, i)
		}
	}
	for _, key := range l.required {
		if _, present := found.columns[key]; !present {
			return nil, s.Errorf(s.Header, "there is no column %q", key)
		}
	}
	return found, s.LearnNumerals(numeric)
}

// passOver ignores row numbers and columns of words. A column of numbers, or one named nearly as a
// known one, was probably meant to count.
func (t *table) passOver(column int, l layout) error {
	name, filled, numbers := t.Header.Cells[column], 0, 0
	for _, row := range t.Rows {
		if cell := row.Cells[column]; cell != "" {
			filled++
			if strings.Trim(cell, "0123456789+-.,eE ") == "" {
				numbers++
			}
		}
	}
	switch {
	case l.open || (sheet.IsIndex(name) && (len(t.columns) == 0 || filled == 0)):
	case name == "":
		return t.Errorf(t.Header, "column %d has values but no name", column+1)
	case suggest.Hint(name, slices.Values(l.known)) != "" || (numbers > 0 && numbers == filled):
		return t.Errorf(t.Header, "%w", suggest.Unknown("column", shorten(name), l.known))
	default:
		t.ignored = append(t.ignored, fmt.Sprintf("%q", shorten(name)))
	}
	return nil
}

// each reads every row, and places any error.
func (t *table) each(read func(*record) error) error {
	for _, row := range t.Rows {
		r := &record{numeral: t.Numeral, text: func(column string) string {
			if i, present := t.columns[column]; present {
				return sheet.Name(row.Cells[i])
			}
			return ""
		}}
		if err := cmp.Or(read(r), r.err); err != nil {
			return t.Errorf(row, "%w", err)
		}
	}
	return nil
}
