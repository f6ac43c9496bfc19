package sheet

import (
	"bytes"
	"errors"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// WithRemarks adds to a workbook a last sheet of text, one line to a row. Its tab is red, so that it gets opened.
func WithRemarks(workbook []byte, sheet string, lines []string) ([]byte, error) {
	file, err := excelize.OpenReader(bytes.NewReader(workbook))
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	if _, err := file.NewSheet(sheet); err != nil {
		return nil, err
	}
	const columnWidth = 100
	wrapped, err := file.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}})
	errs := []error{
		err,
		file.SetSheetProps(sheet, &excelize.SheetPropsOptions{TabColorRGB: new("FFD55E00")}),
		file.SetColWidth(sheet, "A", "A", columnWidth),
		file.SetColStyle(sheet, "A", wrapped),
	}
	for i, line := range lines {
		errs = append(errs, file.SetCellStr(sheet, "A"+strconv.Itoa(i+1), line))
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	written, err := file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return written.Bytes(), nil
}
