package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A doubt is about a formula whose stored value may not be its result.
type doubt struct {
	position
	refused bool // or else it is taken, with a warning
}

const recompute = "open the workbook in a spreadsheet, recalculate it, and save it"

func (s *Sheet) refuse(d doubt) error {
	return s.Errorf(Row{Line: d.line}, "%v has a formula that was never computed: %s", d.position, recompute)
}

// uncomputedOn refuses the first such formula on some lines.
func (s *Sheet) uncomputedOn(first, last int) error {
	for _, d := range s.doubts {
		if d.refused && first <= d.line && d.line <= last {
			return s.refuse(d)
		}
	}
	return nil
}

// raiseDoubts refuses or warns of those in the table's header and in the columns that are used.
func (s *Sheet) raiseDoubts(used map[int]bool) error {
	var taken []doubt
	for _, d := range s.doubts {
		switch {
		case d.line < s.Header.Line || (d.line > s.Header.Line && !used[d.column]):
		case d.refused:
			return s.refuse(d)
		default:
			taken = append(taken, d)
		}
	}
	if len(taken) > 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("Warning: in %s, the formula in %v%s may never have been computed, but its stored value is used: %s",
			s.title, taken[0].position, andMore(len(taken)-1), recompute))
	}
	return nil
}

// mayBePlaceholder knows what programs that write workbooks leave for a formula's value.
func (c cell) mayBePlaceholder() bool {
	return c.formula != nil && !c.inline && c.kind != "s" && (c.stored == "" || c.stored == "0")
}

// mostReads bounds the cells that are read to check a sheet's formulas. Running totals read the square of their number.
const mostReads = 200_000

// checkFormulas computes formulas again, the cheapest first. The library lacks some functions and gets others wrong, so it
// can only cast doubt on what a spreadsheet has saved. What a mere writer has left counts only if the library confirms it.
func (w *worksheet) checkFormulas(suspects []cell) (doubts []doubt) {
	reads := make(map[position]int, len(suspects))
	for _, c := range suspects {
		reads[c.position] = c.formula.reads()
	}
	slices.SortStableFunc(suspects, func(a, b cell) int { return reads[a.position] - reads[b.position] })
	computed, spent := w.wasComputed(), 0
	for _, c := range suspects {
		spent += reads[c.position]
		switch {
		case c.stored == "" && c.kind != "str": // only text may be empty
			doubts = append(doubts, doubt{c.position, true})
		case computed && (spent > mostReads/10 || !c.formula.isArithmetic()): // a sample tells, as placeholders come all together
		case spent > mostReads:
			doubts = append(doubts, doubt{c.position, false})
		default:
			agrees, known := w.recompute(c)
			if !agrees && (known || !computed) {
				doubts = append(doubts, doubt{c.position, !computed})
			}
		}
	}
	slices.SortFunc(doubts, func(a, b doubt) int { return cmp.Or(a.line-b.line, a.column-b.column) })
	return doubts
}

// wasComputed is false if the workbook asks to be computed on loading, or was last saved by something that does not compute.
func (w *Workbook) wasComputed() bool {
	settings := w.file.WorkBook.CalcPr
	if settings == nil || (settings.FullCalcOnLoad != nil && *settings.FullCalcOnLoad) {
		return false
	}
	return !bytes.Contains(w.part("docProps/app.xml"), []byte("Excelize"))
}

var ranges = regexp.MustCompile(`\$?[A-Z]{1,3}\$?\d+:\$?[A-Z]{1,3}\$?\d+|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}\b`)

// reads estimates the work of computing a formula.
func (f *formula) reads() int {
	const parsing, wholeColumn = 30, 5000
	reads := parsing
	for _, name := range ranges.FindAllString(f.Text, -1) {
		if a, err := parseArea(strings.ReplaceAll(name, "$", "")); err == nil {
			reads += (a.last.line-a.first.line+1)*(a.last.column-a.first.column+1) + f.moved
		} else {
			reads += wholeColumn
		}
	}
	return reads
}

// isArithmetic is false of comparisons and text, where the library treats empty cells otherwise than a spreadsheet does.
func (f *formula) isArithmetic() bool { return !strings.ContainsAny(f.Text, `=<>"`) }

// otherWorkbook matches [1]Sheet!A1 and '[file]Sheet'!A1, but not Table[column].
var otherWorkbook = regexp.MustCompile(`\[[^\[\]]+\][^\[\]()+*/,]*!`)

// recompute reports whether a formula gives its stored value, and whether the library can compute it at all.
func (w *worksheet) recompute(c cell) (agrees, known bool) {
	if otherWorkbook.MatchString(c.formula.Text) {
		return false, false
	}
	w.compact()
	result, err := w.calculate(c.position)
	if err != nil {
		return false, false
	}
	const rounding = 1e-9 // a spreadsheet makes 0.3-0.1-0.2 exactly 0
	number, notNumber := strconv.ParseFloat(result, 64)
	isZero := result == "FALSE" || (notNumber == nil && math.Abs(number) < rounding)
	if c.stored == "" {
		return result == "" || result == "FALSE", true
	}
	return isZero || (result == "" && !strings.Contains(c.formula.Text, `""`)), true // an empty cell counts as 0
}

func (w *worksheet) calculate(at position) (result string, err error) {
	defer guard(w.place, &err)
	return w.file.CalcCellValue(w.sheet, at.String(), excelize.Options{RawCellValue: true})
}

var emptyCell = regexp.MustCompile(`<c r="[A-Z]+\d+"[^<>]*(?:/>|></c>)`)

// compact drops the cells that have only a style, since to compute, the library makes every cell to their left.
func (w *Workbook) compact() {
	if w.compacted {
		return
	}
	w.compacted = true
	for _, sheet := range w.Sheets() {
		if part := w.partOf(sheet); part != "" {
			w.file.Pkg.Store(part, emptyCell.ReplaceAll(w.part(part), nil))
		}
	}
}
