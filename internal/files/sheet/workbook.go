package sheet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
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

	compacted bool // its empty cells have been dropped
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
	return &Workbook{name: name, file: file}, nil
}

// Sheets lists their names.
func (w *Workbook) Sheets() []string { return w.file.GetSheetList() }

// IsEmpty reports whether a sheet has no value at all.
func (w *Workbook) IsEmpty(name string) bool {
	filled := false
	_, err := w.scan(name, func(c cell) { filled = filled || c.isFilled() })
	return err == nil && !filled
}

// Sheet returns one as a source.
func (w *Workbook) Sheet(name string) Source {
	return &worksheet{Workbook: w, sheet: name, place: fmt.Sprintf("%s[%s]", w.name, name)}
}

type worksheet struct {
	*Workbook
	sheet, place string
}

func (w *worksheet) Parse(wanted string, isHeader func([]string) bool) (s *Sheet, err error) {
	defer guard(w.place, &err)
	s = &Sheet{name: w.place, title: fmt.Sprintf("the sheet %q", w.sheet), numerals: numerals{typed: map[string]bool{}}}
	rows, err := w.values(s)
	if err != nil {
		return nil, err
	}
	if err := w.interpret(s, rows); err != nil {
		return nil, s.Errorf(Row{}, "the sheet is damaged: %w", err)
	}
	for i, row := range rows {
		if row.Line <= mostTitleLines && isHeader(row.Cells) {
			s.Above = rows[:i]
			return s, cmp.Or(s.uncomputedOn(row.Line, row.Line), s.setRows(rows[i:]))
		}
	}
	if s.uncomputedOn(1, mostTitleLines) != nil {
		return nil, s.Errorf(Row{Line: 1}, "%w with %s, perhaps because of a formula that was never computed: %s", ErrNoHeader, wanted, recompute)
	}
	return nil, s.Errorf(Row{Line: 1}, "%w with %s", ErrNoHeader, wanted)
}

// values returns the rows that are not empty. It holds values as they are stored, not as they are shown, which may be rounded.
func (w *worksheet) values(s *Sheet) (rows []Row, err error) {
	all, err := w.file.Rows(w.sheet)
	if err != nil {
		return nil, s.Errorf(Row{}, "the sheet is damaged: %w", err)
	}
	defer all.Close() //nolint:errcheck // it is only read
	for line, count := 1, 0; all.Next(); line++ {
		cells, err := all.Columns(excelize.Options{RawCellValue: true})
		count += 1 + len(cells)
		if err != nil || count > limits.TableCells || line > excelize.TotalRows {
			return nil, s.Errorf(Row{Line: line}, "the sheet is damaged, or has over %d cells", limits.TableCells)
		}
		cells = withoutEmptyEnd(trimmed(cells))
		if len(cells) > 0 {
			rows = append(rows, Row{slices.Clone(cells), line}) // which frees a long empty end
		}
	}
	if err := all.Error(); err != nil {
		return nil, s.Errorf(Row{}, "the sheet is damaged: %w", err)
	}
	return rows, nil
}

// interpret looks at what a cell's value does not tell: whether it is a formula that was never computed, a date,
// text that only looks like a number, or merged with others.
func (w *worksheet) interpret(s *Sheet, rows []Row) (err error) {
	var suspects []cell
	dates := w.dateStyles()
	s.merges, err = w.scan(w.sheet, func(c cell) {
		if c.mayBePlaceholder() {
			suspects = append(suspects, c)
		}
		from := rowsFrom(rows, c.line)
		if len(from) == 0 || from[0].Line != c.line || c.column >= len(from[0].Cells) {
			return
		}
		value := &from[0].Cells[c.column]
		if !c.isNumber() && isAmbiguous(*value) {
			s.typed[*value] = true
		}
		if c.isNumber() && dates[c.style] {
			*value = w.date(*value)
		}
	})
	if err == nil {
		s.doubts = w.checkFormulas(suspects)
	}
	return err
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
