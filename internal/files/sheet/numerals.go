package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// numerals is what a sheet's numbers show of how they are written. "1,5" and "1.234,5" show a decimal
// comma; "1,234" shows nothing, and must be read by what the others show.
type numerals struct {
	mark     byte // the decimal mark; 0 if nothing shows it
	example  string
	grouping bool // some number has thousands separators

	guessed   string // the first ambiguous number that was read by the delimiter alone
	guessedOn Row
	// typed holds a workbook's ambiguous numbers that are text. Its other numbers are stored as such.
	typed map[string]bool
}

var (
	ambiguous = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped   = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`),
	}
	spaced = regexp.MustCompile(`^[-+]?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	spaces = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
)

func isAmbiguous(cell string) bool {
	at := len(cell) - 4
	return at > 0 && (cell[at] == '.' || cell[at] == ',') && ambiguous.MatchString(cell)
}

// shown returns the decimal mark that a cell shows, or 0, and whether it has thousands separators.
func shown(cell string) (mark byte, grouping bool) {
	points, commas := strings.Count(cell, "."), strings.Count(cell, ",")
	switch {
	case points+commas == 0 || isAmbiguous(cell) || strings.Trim(cell, "0123456789+-−.,eE '’\u00a0\u202f\u2009") != "":
		return 0, false
	case points+commas == 1:
		return cell[strings.IndexAny(cell, ".,")], false
	case grouped['.'].MatchString(cell):
		return '.', true
	case grouped[','].MatchString(cell):
		return ',', true
	}
	return 0, false
}

// LearnNumerals looks at the columns that hold numbers. Call it before Numeral.
func (s *Sheet) LearnNumerals(columns []int) error {
	for _, row := range s.Rows {
		for _, column := range columns {
			cell := row.Cells[column]
			mark, grouping := shown(cell)
			if s.guessed == "" && isAmbiguous(cell) && s.delimiter != 0 {
				s.guessed, s.guessedOn = cell, row
			}
			if mark == 0 {
				continue
			}
			if s.mark != 0 && mark != s.mark {
				return s.Errorf(row, "%q and the earlier %q have different decimal marks: use one throughout", cell, s.example)
			}
			s.mark, s.example, s.grouping = mark, cell, s.grouping || grouping
		}
	}
	if s.mark != 0 {
		s.guessed = ""
	}
	return s.refuseTotals(columns)
}

// CheckNumerals looks at each number such as 1.200 that nothing in its own table explains. It refuses one if another table
// has the other decimal mark, unless their delimiters show that they were saved in different countries. It notes one that
// no table confirms, and that is not in plain CSV.
func CheckNumerals(sheets []*Sheet) (note string, err error) {
	for _, s := range sheets {
		if s.guessed == "" {
			continue
		}
		own, confirmed, contradicted := s.guessed[len(s.guessed)-4], s.delimiter == ',', false
		for _, other := range sheets {
			differs := other.mark != 0 && other.mark != own
			if differs && (other.delimiter == s.delimiter || !strings.ContainsRune(",;", s.delimiter)) {
				return "", s.Errorf(s.guessedOn, "%w, since %s has %q", unclear(s.guessed), other.name, other.example)
			}
			confirmed, contradicted = confirmed || other.mark == own, contradicted || differs
		}
		if (contradicted || !confirmed) && note == "" {
			note = fmt.Sprintf("Warning: in %q and the like, %q was read as a decimal mark, not a thousands separator", s.guessed, own)
		}
	}
	return note, nil
}

func unclear(cell string) error {
	return fmt.Errorf("in %q, is %q a decimal mark or a thousands separator? Write it without the separator, or with a fourth decimal", cell, cell[len(cell)-4])
}

// Numeral returns a cell's number with a decimal point and no separators, or "" for a missing value.
// What is no number at all is returned as it is.
func (s *Sheet) Numeral(cell string) (string, error) {
	if cell == "" || (cell[0]|0x20 == 'n' && slices.Contains([]string{"nan", "na", "n/a", "null", "none"}, strings.ToLower(cell))) {
		return "", nil
	}
	cell = strings.Replace(cell, "−", "-", 1)
	mark := s.mark
	if isAmbiguous(cell) && s.delimiter == 0 {
		if s.typed[cell] {
			return "", unclear(cell)
		}
		return cell, nil
	}
	if isAmbiguous(cell) {
		own := cell[len(cell)-4]
		usual := byte('.')
		if s.delimiter == ';' { // which spreadsheets choose where the decimal mark is a comma
			usual = ','
		}
		if mark == 0 && own == usual {
			mark = own
		}
		if own != mark && !s.grouping {
			return "", unclear(cell)
		}
	}
	if !isPlain(cell) && spaced.MatchString(cell) {
		cell = spaces.Replace(cell)
	}
	switch {
	case mark == ',' && grouped[','].MatchString(cell):
		return strings.Replace(strings.ReplaceAll(cell, ".", ""), ",", ".", 1), nil
	case mark == ',':
		return strings.Replace(cell, ",", ".", 1), nil
	case strings.Contains(cell, ",") && grouped['.'].MatchString(cell):
		return strings.ReplaceAll(cell, ",", ""), nil
	}
	return cell, nil
}

// isPlain spares most cells a regular expression.
func isPlain(cell string) bool {
	return !strings.ContainsFunc(cell, func(r rune) bool { return r < '+' || r > 'z' })
}
