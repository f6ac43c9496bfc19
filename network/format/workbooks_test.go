package format_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"netsynth/internal/testkit"
	"netsynth/network/format"
	"netsynth/solvers"
)

// edited is a sample workbook with pairs of old and new text in its XML.
func edited(t *testing.T, name string, pairs ...string) []byte {
	data, parts := sample(t, "workbooks/"+name+".xlsx"), map[string]string{}
	for _, file := range testkit.Must(zip.NewReader(bytes.NewReader(data), int64(len(data))))(t).File {
		content := testkit.Must(io.ReadAll(testkit.Must(file.Open())(t)))(t)
		parts[file.Name] = strings.NewReplacer(pairs...).Replace(string(content))
	}
	return archive(t, parts)
}

// outcome is the optimal cost and the notes, or the error.
func outcome(t *testing.T, data []byte) string {
	in, notes, err := format.ReadInstance(bytes.NewReader(data), "file")
	if err != nil {
		return err.Error()
	}
	s := testkit.Must(solvers.Solve(t.Context(), "dw", in, solvers.Options{}))(t)
	return fmt.Sprintf("cost %.6g %s", s.Cost, notes)
}

const (
	savedBySpreadsheet = `<calcPr calcId="124519" />`
	leftByWriter       = `<calcPr calcId="124519" fullCalcOnLoad="1" />`
	letFormula         = `_xlfn.LET(_xlpm.a,4,_xlpm.a*3)`
)

func TestWorkbooksAreReadAsTheyAreShown(t *testing.T) {
	for _, c := range []struct {
		name, want string
		edits      []string
	}{
		{"merged-base", `cost 14 [Warning: in the sheet "arcs", each row of the merged cells C2:C3`, nil},
		{"merged-cost", "cost 150 [Warning: in the sheet", nil},
		{"merged-formula", "cost 14 [", nil},
		{"merged-formula", "the merged cells C2:D3 lie in several columns", []string{"C2:C3", "C2:D3"}},
		{"merged-base", "the merged cells B2:B3 hide a second value", []string{"C2:C3", "B2:B3"}},
		{"merged-base", "cost 22 []", []string{"C2:C3", "A2:A3"}},
		{"merged-base", "cost 14 [", []string{"C2:C3", "C2:C1048576"}},
		{"merged-base", "the sheet is damaged", []string{"C2:C3", "C2:"}},

		{"uncomputed-let", "B3 has a formula that was never computed", nil},
		{"uncomputed-link", "B3 has a formula that was never computed", nil},
		{"uncomputed-let", "B3 has a formula that was never computed", []string{letFormula, `IF(C2=100,"",1)`}},
		{"uncomputed-let", "cost 0 []", []string{letFormula, "C2-100"}},
		{"uncomputed-let", "cost 0 []", []string{letFormula, "B2"}},
		{"uncomputed-let", "cost 0 []", []string{leftByWriter, savedBySpreadsheet}},
		{"uncomputed-let", `cost 0 [ignored: column of nodes "remark"]`, []string{">demand<", ">remark<"}},
		{"uncomputed-let", "B1 has a formula that was never", []string{`<c r="B1" t="inlineStr"><is><t>demand</t></is>`, `<c r="B1"><f>A9</f><v />`}},
		{"formula-that-is-zero", "cost 50 []", nil},
		{"formula-that-cancels", "cost 50 []", nil},
		{"formula-that-cancels", "cost 50 []", []string{savedBySpreadsheet, leftByWriter}},
		// LibreOffice may save a writer's placeholders again without computing them.
		{"formula-that-cancels", `cost 50 [Warning: in the sheet "arcs", the formula in D2 may never`, []string{"0.3-0.1-0.2", "C2-1"}},
		{"running-totals", "cost 50 []", nil},
		{"running-totals", "more) may never have been computed", []string{savedBySpreadsheet, leftByWriter}},

		{"currency-format", "cost 50 []", nil},
		{"padded-currency-format", "cost 50 []", nil},
		{"date-format-56", `cost "2026-05-01" is not a number`, nil},
	} {
		if got := outcome(t, edited(t, c.name, c.edits...)); !strings.Contains(got, c.want) {
			t.Errorf("%s with %q: got %s, want %s", c.name, c.edits, got, c.want)
		}
	}
}

func TestColouredCellsTakeNoMemory(t *testing.T) {
	withFormula := []string{`</c><c r="C2" t="n"><v>100`, `</c><c r="B2"><f>C2-100</f><v>0</v></c><c r="C2"><v>100`}
	for _, edits := range [][]string{nil, withFormula} {
		data := edited(t, "styled-last-column", edits...)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := outcome(t, data)
		runtime.ReadMemStats(&after)
		if megabytes := (after.TotalAlloc - before.TotalAlloc) >> 20; got != "cost 50 []" || megabytes > 250 {
			t.Errorf("with %q: got %s in %d MB", edits, got, megabytes)
		}
	}
}

func TestNumberFormatsTellDatesFromAmounts(t *testing.T) {
	isDate := func(style excelize.Style) bool {
		_, err := readInstance(workbook(t, func(f *excelize.File) error {
			id, err := f.NewStyle(&style)
			return errors.Join(err, f.SetCellStyle("Nodes", "C4", "C4", id))
		}))
		return mentions(err, "is not a number")
	}
	for code, want := range map[string]bool{
		`#,##0.00 CHF`: false, `0.0 kWh`: false, `#,##0\ _D_M`: false, `[$HK$-C04]#,##0;[Red]-0`: false, `General\ \h`: false, `General DKK`: false,
		`0.00E+00`: false, `# ?/?`: false, `@`: false, `_-* #,##0_-;-* #,##0_-;_-* "-"_-;_-@_-`: false, `"day "0`: false,
		`d.m.`: true, `mmm`: true, `[$-409]mmmm\ yy;@`: true, `[h]:mm`: true, `[h]`: true, `mm:ss.00`: true, `yyyy"年"m"月"`: true,
	} {
		if isDate(excelize.Style{CustomNumFmt: &code}) != want {
			t.Errorf("%s: a date is not %v", code, want)
		}
	}
	for id, want := range map[int]bool{
		14: true, 27: true, 31: true, 36: true, 47: true, 50: true, 57: true, 58: true, 71: true, 81: true, 4: false, 37: false, 44: false, 48: false, 59: false, 70: false,
	} {
		got := outcome(t, edited(t, "date-format-56", `numFmtId="56"`, fmt.Sprintf(`numFmtId="%d"`, id)))
		if strings.Contains(got, "is not a number") != want {
			t.Errorf("format %d: got %s", id, got)
		}
	}
}
