package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"netsynth/internal/limits"
	"netsynth/internal/text"
)

// A Workbook is an .xlsx file. It is held in memory, and need not be closed.
type Workbook struct {
	name string
	file *excelize.File
}

// guard turns a panic of the library, which damaged files can cause, into an error.
func guard(name string, err *error) {
	if recover() != nil {
		*err = &text.Error{File: name, Err: errors.New("the workbook is damaged")}
	}
}

// OpenWorkbook takes an archive whose size has been checked.
func OpenWorkbook(data []byte, name string) (w *Workbook, err error) {
	defer guard(name, &err)
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limits.TextBytes, UnzipXMLSizeLimit: limits.TextBytes})
	if err != nil {
		return nil, &text.Error{File: name, Err: fmt.Errorf("the workbook is damaged: %w", err)}
	}
	return &Workbook{name, file}, nil
}

// Sheets lists their names.
func (w *Workbook) Sheets() []string { return w.file.GetSheetList() }

// Sheet returns one as a source.
func (w *Workbook) Sheet(name string) Source {
	return &worksheet{Workbook: w, sheet: name, place: fmt.Sprintf("%s[%s]", w.name, name), dates: map[int]bool{}}
}

type worksheet struct {
	*Workbook
	sheet, place string
	dates        map[int]bool // by style: whether it shows a date or a time
}

func (w *worksheet) Parse(wanted string, isHeader func([]string) bool) (s *Sheet, err error) {
	defer guard(w.place, &err)
	s = &Sheet{name: w.place, numerals: numerals{typed: map[string]bool{}}}
	rows, err := w.rows(s)
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		if row.Line <= mostTitleLines && isHeader(row.Cells) {
			return s, s.setRows(rows[i:])
		}
	}
	return nil, s.Errorf(Row{Line: 1}, "found no header with %s", wanted)
}

// rows holds values as they are stored, not as they are shown, which may be rounded.
func (w *worksheet) rows(s *Sheet) (rows []Row, err error) {
	all, err := w.file.Rows(w.sheet)
	if err != nil {
		return nil, s.Errorf(Row{}, "the sheet is damaged: %w", err)
	}
	defer all.Close() //nolint:errcheck // it is only read
	for line, cells := 1, 0; all.Next(); line++ {
		row := Row{Line: line}
		row.Cells, err = all.Columns(excelize.Options{RawCellValue: true})
		cells += 1 + len(row.Cells)
		if err != nil || cells > limits.TableCells || line > excelize.TotalRows {
			return nil, s.Errorf(row, "the sheet is damaged, or has over %d cells", limits.TableCells)
		}
		rows = append(rows, row)
	}
	if err := all.Error(); err != nil {
		return nil, s.Errorf(Row{}, "the sheet is damaged: %w", err)
	}
	for i, row := range rows {
		for column := range row.Cells {
			if err := w.interpret(s, row, column); err != nil {
				return nil, s.Errorf(row, "%w", err)
			}
		}
		rows[i].Cells = withoutEmptyEnd(row.Cells)
	}
	return slices.DeleteFunc(rows, func(row Row) bool { return len(row.Cells) == 0 }), nil
}

// interpret looks at what a cell's value does not tell: whether it is a formula that was never computed, a date, or
// text that only looks like a number.
func (w *worksheet) interpret(s *Sheet, row Row, column int) error {
	value := strings.TrimSpace(row.Cells[column])
	row.Cells[column] = value
	number, notNumber := strconv.ParseFloat(value, 64)
	if value != "" && notNumber != nil && !isAmbiguous(value) {
		return nil
	}
	cell, _ := excelize.CoordinatesToCellName(column+1, row.Line)
	kind, err := w.file.GetCellType(w.sheet, cell)
	switch isText := kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber; {
	case err != nil:
		return fmt.Errorf("the sheet is damaged: %w", err)
	case (value == "" || value == "0") && w.isUncomputed(cell, value, kind):
		return fmt.Errorf("%s has a formula that was never computed: open the workbook in a spreadsheet, and save it", cell)
	case value == "":
	case isText:
		if isAmbiguous(value) {
			s.typed[value] = true
		}
	case w.isDate(cell):
		row.Cells[column] = w.date(number)
	}
	return nil
}

// isUncomputed knows the placeholders that programs which write workbooks leave for a formula's value.
func (w *worksheet) isUncomputed(cell, value string, kind excelize.CellType) bool {
	if formula, _ := w.file.GetCellFormula(w.sheet, cell); formula == "" {
		return false
	}
	if value == "" && kind != excelize.CellTypeFormula { // which is a formula's text, and may be empty
		return true
	}
	computed, err := w.file.CalcCellValue(w.sheet, cell, excelize.Options{RawCellValue: true})
	return err == nil && computed != value && computed != "" && computed != "FALSE"
}

var (
	formatText = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|(?i:general)`)
	// dateFormats are the built-in ones, by ECMA-376's numbers.
	dateFormats = []int{14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47}
)

func (w *worksheet) isDate(cell string) bool {
	id, _ := w.file.GetCellStyle(w.sheet, cell)
	if _, known := w.dates[id]; !known {
		style, err := w.file.GetStyle(id)
		w.dates[id] = err == nil && (slices.Contains(dateFormats, style.NumFmt) ||
			(style.CustomNumFmt != nil && strings.ContainsAny(formatText.ReplaceAllString(*style.CustomNumFmt, ""), "ydhYDH")))
	}
	return w.dates[id]
}

// date can name a scenario. Where a number is expected, it is refused: a spreadsheet has made 1.5 the first of May.
func (w *worksheet) date(days float64) string {
	properties, _ := w.file.GetWorkbookProps()
	moment, err := excelize.ExcelDateToTime(days, properties.Date1904 != nil && *properties.Date1904)
	switch {
	case err != nil:
		return "a date"
	case days < 1:
		return moment.Format("15:04:05")
	}
	return strings.TrimSuffix(moment.Format("2006-01-02 15:04:05"), " 00:00:00")
}

// XLSX writes a table as a workbook of one sheet. Names stay text, even when they are edited.
func (t Table) XLSX(sheet string) ([]byte, error) {
	file := excelize.NewFile()
	defer file.Close() //nolint:errcheck // it is in memory
	const textFormat, columnWidth = 49, 16
	asText, styleErr := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	nameErr := file.SetSheetName(file.GetSheetName(0), sheet)
	out, err := file.NewStreamWriter(sheet)
	if err := errors.Join(styleErr, nameErr, err); err != nil {
		return nil, err
	}
	err = out.SetColWidth(1, len(t[0]), columnWidth)
	for i := 0; i < len(t) && err == nil; i++ {
		row := slices.Clone(t[i])
		for column, value := range row {
			if name, isName := value.(string); isName {
				row[column] = excelize.Cell{StyleID: asText, Value: textCell(name)}
			}
		}
		err = out.SetRow("A"+strconv.Itoa(i+1), row)
	}
	if err := errors.Join(err, out.Flush()); err != nil {
		return nil, err
	}
	written, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return written.Bytes(), nil
}

// textCell needs no guard against formulas, and so marks only a name that would not be read back as it is.
func textCell(name string) string {
	if guardedName := Cell(name); strings.HasPrefix(guardedName, `'"`) || Name(name) != name {
		return guardedName
	}
	return name
}
