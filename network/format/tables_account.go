package format

import (
	"slices"
	"strconv"
	"strings"

	"netsynth/internal/files/sheet"
)

// accountFor enters the table at hand as read, and whatever in it is not: other columns, and rows above its header.
func (p *tablesParser) accountFor(s *sheet.Sheet, used []int) {
	p.account.use(p.entry.kind, quoted(p.entry.name))
	for _, row := range s.Above {
		if !isTitle(row) {
			p.account.ignore("line of "+p.entry.name, strconv.Itoa(row.Line), "above the header")
		}
	}
	used = slices.Sorted(slices.Values(used))
	for column, name := range s.Header.Cells {
		if _, read := slices.BinarySearch(used, column); read || (sheet.IsIndex(name) && holdsOnlyRowNumbers(s, column)) {
			continue
		}
		if name == "" {
			p.account.meet("column of "+p.entry.name, "number "+strconv.Itoa(column+1))
		} else {
			p.account.meet("column of "+p.entry.name, quoted(name))
		}
	}
}

// isTitle is true of a row with one value. One with more could be data.
func isTitle(row sheet.Row) bool {
	return !slices.ContainsFunc(row.Cells[:len(row.Cells)-1], func(cell string) bool { return cell != "" })
}

func holdsOnlyRowNumbers(s *sheet.Sheet, column int) bool {
	return !slices.ContainsFunc(s.Rows, func(row sheet.Row) bool { return strings.Trim(row.Cells[column], "0123456789") != "" })
}
