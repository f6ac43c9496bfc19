// Package sheet reads CSV as spreadsheets and pandas save it, and writes CSV that they open safely.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"netsynth/internal/text"
)

// A Sheet is a header and the rows below it that are not empty. Cells are trimmed, and each row has as
// many as the header.
type Sheet struct {
	Header Row
	Rows   []Row

	file      *text.File
	delimiter rune
	numerals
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

// Parse finds the delimiter and the header together: the header is the first line that isHeader accepts
// under some delimiter. Wanted describes it, for when there is none.
func Parse(t *text.File, wanted string, isHeader func(cells []string) bool) (*Sheet, error) {
	if err := t.RequireUTF8(); err != nil {
		return nil, err
	}
	number, offset := 0, 0
	for line := range bytes.Lines(t.Data) {
		number++
		if delimiter := headerDelimiter(line, isHeader); delimiter != 0 {
			s := &Sheet{file: t, delimiter: delimiter}
			return s, s.parse(t.Data[offset:], number-1)
		}
		offset += len(line)
		if number == mostTitleLines {
			break
		}
	}
	return nil, t.ErrorOn(1, fmt.Errorf("found no header with %s", wanted))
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
		return s.file.ErrorOn(linesAbove+syntax.StartLine, fmt.Errorf("bad CSV: %w", syntax.Err))
	}
	if err != nil || len(rows) == 0 {
		return s.file.ErrorOn(linesAbove+1, errors.New("bad CSV"))
	}
	s.Header, s.Rows = rows[0], rows[1:]
	width := len(s.Header.Cells)
	for i, row := range s.Rows {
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
		cells = trimmed(cells)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if line, _ := r.FieldPos(0); len(cells) > 0 {
			rows = append(rows, Row{cells, linesAbove + line})
		}
	}
}

// Errorf places an error on a row.
func (s *Sheet) Errorf(row Row, format string, args ...any) error {
	return s.file.ErrorOn(row.Line, fmt.Errorf(format, args...))
}

// Key is a header's cell as a column's name: in lower case, with spaces and hyphens as underscores.
func Key(cell string) string { return separators.Replace(strings.ToLower(cell)) }

var separators = strings.NewReplacer(" ", "_", "-", "_")

// IsIndex reports whether a header's cell is one that pandas or R gives to row numbers.
func IsIndex(cell string) bool {
	key := Key(cell)
	return slices.Contains([]string{"", "index", "level_0", "#"}, key) || strings.HasPrefix(key, "unnamed:")
}
