// Package sheet reads CSV and workbooks as spreadsheets and pandas save them, and writes what they open safely.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"netsynth/internal/limits"
	"netsynth/internal/text"
)

// A Sheet is a header and the rows below it that are not empty. Cells are trimmed, and each row has as
// many as the header.
type Sheet struct {
	Header Row
	Rows   []Row
	Above  []Row // what stands above the header, such as a title

	name      string
	title     string // in a workbook, as warnings call it
	delimiter rune   // 0 in a workbook
	numerals

	merges   []area
	doubts   []doubt
	warnings []string
}

// ErrNoHeader is in the error of a source that holds no table of the kind that was wanted.
var ErrNoHeader = errors.New("found no header")

// Use is told which columns will be read. It settles their merged cells, and refuses their formulas that were never
// computed. What the other columns hold does not matter.
func (s *Sheet) Use(columns []int) error {
	used := map[int]bool{}
	for _, column := range columns {
		used[column] = true
	}
	if err := s.raiseDoubts(used); err != nil {
		return err
	}
	return s.fillMerges(used)
}

// Warnings are about what Use had to assume.
func (s *Sheet) Warnings() []string { return s.warnings }

// rowsFrom returns the rows on a line and below it.
func rowsFrom(rows []Row, line int) []Row {
	i, _ := slices.BinarySearchFunc(rows, line, func(row Row, line int) int { return row.Line - line })
	return rows[i:]
}

// A Row is one record, and the line on which it starts.
type Row struct {
	Cells []string
	Line  int
}

const (
	delimiters = ",;\t|"
	// mostTitleLines is how far down a header is looked for.
	mostTitleLines = 50
)

// A Source holds a table.
type Source interface {
	// Parse takes as the header the first row that isHeader accepts. Wanted describes it, for when there is none.
	Parse(wanted string, isHeader func(cells []string) bool) (*Sheet, error)
}

// CSV is a text file as a Source.
type CSV struct{ *text.File }

// Parse finds the delimiter and the header together.
func (t CSV) Parse(wanted string, isHeader func(cells []string) bool) (*Sheet, error) {
	if err := t.RequireUTF8(); err != nil {
		return nil, err
	}
	number, offset := 0, 0
	for line := range bytes.Lines(t.Data) {
		number++
		if delimiter := headerDelimiter(line, isHeader); delimiter != 0 {
			s := &Sheet{name: t.Name(), delimiter: delimiter}
			s.Above, _ = s.records(t.Data[:offset], 0, true) // a title need not be good CSV
			return s, s.parse(t.Data[offset:], number-1)
		}
		offset += len(line)
		if number == mostTitleLines {
			break
		}
	}
	return nil, t.ErrorOn(1, fmt.Errorf("%w with %s", ErrNoHeader, wanted))
}

func headerDelimiter(line []byte, isHeader func([]string) bool) (best rune) {
	most := 0
	for _, delimiter := range delimiters {
		cells, _ := newReader(line, delimiter, true).Read()
		if len(cells) == 1 && bytes.ContainsAny(line, delimiters) { // which another delimiter splits
			continue
		}
		if len(cells) > most && isHeader(trimmed(cells)) {
			best, most = delimiter, len(cells)
		}
	}
	return best
}

func newReader(data []byte, delimiter rune, lazyQuotes bool) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(data))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = delimiter, -1, lazyQuotes, delimiter != '\t'
	return r
}

func trimmed(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

func (s *Sheet) parse(data []byte, linesAbove int) error {
	rows, err := s.records(data, linesAbove, false)
	if errors.Is(err, csv.ErrBareQuote) { // as in 12" pipe
		rows, err = s.records(data, linesAbove, true)
	}
	if syntax := (*csv.ParseError)(nil); errors.As(err, &syntax) {
		return s.Errorf(Row{Line: linesAbove + syntax.StartLine}, "bad CSV: %w", syntax.Err)
	}
	if err != nil || len(rows) == 0 {
		return s.Errorf(Row{Line: linesAbove + 1}, "bad CSV")
	}
	return s.setRows(rows)
}

func (s *Sheet) setRows(rows []Row) error {
	s.Header, s.Rows = rows[0], rows[1:]
	width := len(s.Header.Cells)
	if width*len(rows) > limits.TableCells {
		return s.Errorf(s.Header, "the table has over %d cells", limits.TableCells)
	}
	for i, row := range s.Rows {
		if len(row.Cells) > width && s.delimiter == 0 {
			return s.Errorf(row, "column %d has a value but no name", len(row.Cells))
		}
		if len(row.Cells) > width {
			return s.Errorf(row, "%d cells, but the header has %d: is there a %q within a name or a number?", len(row.Cells), width, s.delimiter)
		}
		s.Rows[i].Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
	}
	return nil
}

// records drops the empty cells at the end of each row, and so the empty rows.
func (s *Sheet) records(data []byte, linesAbove int, lazyQuotes bool) (rows []Row, err error) {
	r := newReader(data, s.delimiter, lazyQuotes)
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		cells = withoutEmptyEnd(trimmed(cells))
		if line, _ := r.FieldPos(0); len(cells) > 0 {
			rows = append(rows, Row{cells, linesAbove + line})
		}
	}
}

func withoutEmptyEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Errorf places an error on a row.
func (s *Sheet) Errorf(row Row, format string, args ...any) error {
	return &text.Error{File: s.name, Line: row.Line, Err: fmt.Errorf(format, args...)}
}
