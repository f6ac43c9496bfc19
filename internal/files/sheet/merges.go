package sheet

import (
	"fmt"
	"strconv"
)

// fillMerges gives each row the value that it shows, which is stored only in the first of the merged cells.
func (s *Sheet) fillMerges(used map[int]bool) error {
	var numbers []area
	covered := 0
	for _, merged := range s.merges {
		rows := rowsFrom(s.Rows, merged.first.line)
		rows = rows[:len(rows)-len(rowsFrom(rows, merged.last.line+1))]
		column := merged.first.column
		if len(rows) == 0 || rows[0].Line != merged.first.line || column >= len(s.Header.Cells) || rows[0].Cells[column] == "" {
			continue
		}
		covered += len(rows) * (min(merged.last.column+1, len(s.Header.Cells)) - column)
		if covered > len(s.Rows)*len(s.Header.Cells) {
			return s.Errorf(rows[0], "the sheet is damaged: its merged cells overlap")
		}
		if s.spansColumns(merged, used) {
			return s.Errorf(rows[0], "the merged cells %v lie in several columns: unmerge them, and give each column its own value", merged)
		}
		if !used[column] {
			continue
		}
		value := rows[0].Cells[column]
		for _, row := range rows[1:] {
			if hidden := row.Cells[column]; hidden != "" && hidden != value {
				return s.Errorf(row, "the merged cells %v hide a second value: unmerge them", merged)
			}
			row.Cells[column] = value
		}
		if _, err := strconv.ParseFloat(value, 64); err == nil && len(rows) > 1 {
			numbers = append(numbers, merged)
		}
	}
	if len(numbers) > 0 { // one might also mean the rows to share it
		s.warnings = append(s.warnings, fmt.Sprintf("Warning: in %s, each row of the merged cells %v%s gets their whole value", s.title, numbers[0], andMore(len(numbers)-1)))
	}
	return nil
}

// spansColumns reports whether an area leaves open which column its value is for. One without a name only makes its neighbour wider.
func (s *Sheet) spansColumns(merged area, used map[int]bool) bool {
	for column := merged.first.column + 1; column <= min(merged.last.column, len(s.Header.Cells)-1); column++ {
		if used[column] || (used[merged.first.column] && s.Header.Cells[column] != "") {
			return true
		}
	}
	return false
}

func andMore(count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", count)
}
