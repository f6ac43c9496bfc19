package sheet

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// dateStyles has the styles that show a date or a time.
func (w *Workbook) dateStyles() map[int]bool {
	styles := w.file.Styles
	if styles == nil || styles.CellXfs == nil {
		return nil
	}
	codes := map[int]string{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	dates := map[int]bool{}
	for i, style := range styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		if code, given := codes[*style.NumFmtID]; given {
			dates[i] = isDateCode(code)
		} else {
			dates[i] = isBuiltInDate(*style.NumFmtID)
		}
	}
	return dates
}

// isBuiltInDate goes by ECMA-376's numbers: those for everywhere, for East Asia, and for Thailand.
func isBuiltInDate(id int) bool {
	within := func(first, last int) bool { return first <= id && id <= last }
	return within(14, 22) || within(45, 47) || within(27, 36) || within(50, 58) || within(71, 81)
}

var (
	// literals are quoted or escaped text, and the characters that only pad.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].`)
	elapsed  = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	// notDigits are a colour, a locale or a condition, and the decimals of seconds.
	notDigits = regexp.MustCompile(`\[[^\]]*\]|(s)[.,]0+`)
)

// isDateCode takes a format with a place for digits as a number's, whatever letters stand beside it, as in 0.00 CHF.
func isDateCode(code string) bool {
	code = literals.ReplaceAllString(strings.ToLower(code), "")
	code = elapsed.ReplaceAllString(code, "$1")
	code = notDigits.ReplaceAllString(code, "$1")
	code, _, _ = strings.Cut(code, ";")
	showsDigits := strings.ContainsAny(code, "0#?") || strings.Contains(code, "general") || strings.Contains(code, "standard")
	return !showsDigits && strings.ContainsAny(code, "ymdhs")
}

// date can name a scenario. Where a number is expected, it is refused: a spreadsheet has made 1.5 the first of May.
func (w *Workbook) date(stored string) string {
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	properties := w.file.WorkBook.WorkbookPr
	moment, err := excelize.ExcelDateToTime(days, properties != nil && properties.Date1904)
	switch {
	case err != nil:
		return "a date"
	case days < 1:
		return moment.Format("15:04:05")
	}
	return strings.TrimSuffix(moment.Format("2006-01-02 15:04:05"), " 00:00:00")
}
