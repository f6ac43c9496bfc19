package sheet

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A position has its line from 1, and its column from 0.
type position struct{ line, column int }

func parsePosition(name string) (position, error) {
	column, line, err := excelize.CellNameToCoordinates(name)
	return position{line, column - 1}, err
}

func (p position) String() string {
	name, _ := excelize.CoordinatesToCellName(p.column+1, p.line) // it has been read as one
	return name
}

// An area is a rectangle of cells, by its upper left and lower right.
type area struct{ first, last position }

func parseArea(name string) (area, error) {
	from, to, isRange := strings.Cut(name, ":")
	if !isRange {
		to = from
	}
	a, fromErr := parsePosition(from)
	b, toErr := parsePosition(to)
	first := position{min(a.line, b.line), min(a.column, b.column)}
	last := position{max(a.line, b.line), max(a.column, b.column)}
	return area{first, last}, errors.Join(fromErr, toErr)
}

func (a area) String() string { return a.first.String() + ":" + a.last.String() }

// A cell is as its sheet's XML has it.
type cell struct {
	position
	kind    string // ECMA-376's letters for its type
	style   int
	stored  string // for a shared string, its number
	inline  bool   // its text is beside the stored value
	formula *formula
}

type formula struct {
	Text   string `xml:",chardata"`
	Shared string `xml:"si,attr"` // the group of cells that it was copied to; only the first has the text
	moved  int    // how many cells this copy is from the first
}

func (c cell) isNumber() bool { return c.kind == "" || c.kind == "n" }
func (c cell) isFilled() bool { return c.stored != "" || c.inline || c.formula != nil }

// scan visits a sheet's cells, and returns its merged areas. The library tells a cell's type, style and formula only after it has
// made every cell to its left, which takes gigabytes where someone has coloured the last column.
func (w *Workbook) scan(sheet string, visit func(cell)) (merges []area, err error) {
	part := w.partOf(sheet)
	if w.part(part) == nil {
		return nil, errors.New("the workbook does not hold it")
	}
	s := &scanner{Decoder: w.decoder(part), firstCopies: map[string]cell{}}
	for err == nil {
		var token xml.Token
		token, err = s.Token()
		start, _ := token.(xml.StartElement)
		switch start.Name.Local {
		case "row":
			s.startRow(start)
		case "c":
			err = s.readCell(start, visit)
		case "mergeCell":
			var merged area
			merged, err = parseArea(attribute(start, "ref"))
			merges = append(merges, merged)
		case "extLst": // whose elements reuse these names
			err = s.Skip()
		}
	}
	if errors.Is(err, io.EOF) {
		return merges, nil
	}
	return nil, err
}

type scanner struct {
	*xml.Decoder
	at          position // of the last cell, since the next need not give its own
	firstCopies map[string]cell
}

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *scanner) startRow(start xml.StartElement) {
	line, _ := strconv.Atoi(attribute(start, "r"))
	if line <= 0 {
		line = s.at.line + 1
	}
	s.at = position{line, -1}
}

func (s *scanner) readCell(start xml.StartElement, visit func(cell)) error {
	s.at.column++
	if name := attribute(start, "r"); name != "" {
		given, err := parsePosition(name)
		if err != nil {
			return err
		}
		s.at.column = given.column
	}
	var content struct {
		Value   string    `xml:"v"`
		Formula *formula  `xml:"f"`
		Inline  *struct{} `xml:"is"`
	}
	if err := s.DecodeElement(&content, &start); err != nil {
		return fmt.Errorf("cell %v: %w", s.at, err)
	}
	c := cell{position: s.at, kind: attribute(start, "t"), stored: strings.TrimSpace(content.Value), inline: content.Inline != nil, formula: content.Formula}
	c.style, _ = strconv.Atoi(attribute(start, "s")) // none is style 0
	if c.formula != nil && c.formula.Shared != "" {
		s.share(c)
	}
	visit(c)
	return nil
}

// share gives a copy of a formula the text of the first. Its references stay those of the first.
func (s *scanner) share(c cell) {
	first, known := s.firstCopies[c.formula.Shared]
	if !known {
		s.firstCopies[c.formula.Shared] = c
		return
	}
	c.formula.Text = first.formula.Text
	c.formula.moved = c.line - first.line + max(0, c.column-first.column)
}

// part returns a file of the archive, or nil.
func (w *Workbook) part(name string) []byte {
	content, _ := w.file.Pkg.Load(name)
	data, _ := content.([]byte)
	return data
}

func (w *Workbook) decoder(part string) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(w.part(part)))
	decoder.CharsetReader = w.file.CharsetReader
	return decoder
}

// partOf finds the file that holds a sheet.
func (w *Workbook) partOf(sheet string) string {
	book := w.related("", func(r relationship) bool { return strings.HasSuffix(r.Type, "/officeDocument") })
	for _, listed := range w.file.WorkBook.Sheets.Sheet {
		if listed.Name == sheet {
			return w.related(book, func(r relationship) bool { return r.ID == listed.ID })
		}
	}
	return ""
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"`
	Target string `xml:",attr"`
}

// related follows a link from a part, or for "" from the archive itself.
func (w *Workbook) related(part string, wanted func(relationship) bool) string {
	var list struct{ Relationship []relationship }
	folder, file := path.Split(part)
	_ = w.decoder(folder + "_rels/" + file + ".rels").Decode(&list) // if it is damaged, the library finds no sheet either
	for _, r := range list.Relationship {
		if !wanted(r) {
			continue
		}
		target := strings.ReplaceAll(r.Target, `\`, "/")
		if path.IsAbs(target) {
			return path.Clean(target)[1:]
		}
		return path.Join(folder, target)
	}
	return ""
}
