package format

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/suggest"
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
	units   map[string]string // by column, where its header has one
}

// column returns the name that a header's cell stands for, and its unit.
func (l layout) column(cell string) (key, unit string) {
	name, unit := sheet.SplitUnit(cell)
	if slices.Contains(l.known, sheet.Key(cell)) || strings.EqualFold(unit, "kV") { // a base voltage is no capacity
		return sheet.Key(cell), ""
	}
	return sheet.Key(name), unit
}

// isHeader takes one required name, so that a slip in another is named as that.
func (l layout) isHeader(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		key, _ := l.column(cell)
		return slices.Contains(l.required, key)
	})
}

func (l layout) parse(source sheet.Source) (*table, error) {
	s, err := source.Parse("the columns "+strings.Join(l.required, " and "), l.isHeader)
	if err != nil {
		return nil, err
	}
	return l.find(s)
}

func (l layout) find(s *sheet.Sheet) (*table, error) {
	found := &table{Sheet: s, columns: map[string]int{}, units: map[string]string{}}
	var used, numeric, others []int
	for i, cell := range s.Header.Cells {
		key, unit := l.column(cell)
		_, repeated := found.columns[key]
		switch {
		case !slices.Contains(l.known, key) || (unit != "" && slices.ContainsFunc(s.Header.Cells, func(cell string) bool { return sheet.Key(cell) == key })):
			others = append(others, i)
			continue
		case repeated:
			return nil, s.Errorf(s.Header, "there are two columns %q", key)
		case slices.Contains(l.numeric, key):
			numeric = append(numeric, i)
			found.units[key] = unit
		}
		found.columns[key] = i
		used = append(used, i)
	}
	if err := s.Use(used); err != nil {
		return nil, err
	}
	for _, i := range others {
		if err := found.passOver(i, l); err != nil {
			return nil, err
		}
	}
	for _, key := range l.required {
		if !found.has(key) {
			return nil, s.Errorf(s.Header, "there is no column %q", key)
		}
	}
	return found, s.LearnNumerals(numeric)
}

func (t *table) has(column string) bool {
	_, present := t.columns[column]
	return present
}

// passOver lets a column go unread, unless it is named nearly as one that the table lacks.
func (t *table) passOver(column int, l layout) error {
	name := t.Header.Cells[column]
	first := !slices.ContainsFunc(t.Header.Cells[:column], func(cell string) bool { return !sheet.IsIndex(cell) })
	key, _ := l.column(name)
	switch meant := misspelt(key, slices.DeleteFunc(slices.Clone(l.known), t.has)); {
	case l.open || (sheet.IsIndex(name) && (first || !isFilled(t.Sheet, column))):
	case name == "":
		return t.Errorf(t.Header, "column %d has values but no name", column+1)
	case meant != "":
		return t.Errorf(t.Header, "unknown column %q: did you mean %q? If not, name it otherwise", shorten(name), meant)
	}
	return nil
}

func isFilled(s *sheet.Sheet, column int) bool {
	return slices.ContainsFunc(s.Rows, func(row sheet.Row) bool { return row.Cells[column] != "" })
}

// used lists the columns that are read.
func (t *table) used() []int { return slices.Collect(maps.Values(t.columns)) }

// misspelt returns the column that a name is probably a slip for, or "". In a table of nodes, that includes leaving out
// a half of "supply_cost".
func misspelt(name string, columns []string) string {
	for _, column := range columns {
		if suggest.IsSlip(name, column) || column == "supply_"+name || (column == "supply_base" && name == "supply") {
			return column
		}
	}
	return ""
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
