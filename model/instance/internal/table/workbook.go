package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// maxCells bounds the rectangle that a worksheet's cells span, blanks included.
// It holds Excel's million rows of 100 columns, or a matrix of 10,000 vertices.
const maxCells = 110_000_000

// IsWorkbook recognizes a zip archive.
func IsWorkbook(data string) bool { return strings.HasPrefix(data, "PK\x03\x04") }

// ReadWorkbook reads a visible worksheet of an .xlsx file. It takes the stored
// values, which a number format may show rounded.
func ReadWorkbook(data string, d *draft.Draft) error {
	sheet, cells, err := readSheet(data, d)
	if err != nil {
		return err
	}
	err = readRows(scanner{rest: asCSV(cells), separator: ','}, "in the worksheet "+text.Quote(sheet), d)
	if err != nil && d.Instances > 1 {
		return fmt.Errorf("worksheet %s (%d of %d; --instance K picks another): %w", text.Quote(sheet), d.Wanted(), d.Instances, err)
	}
	return err
}

func readSheet(data string, d *draft.Draft) (sheet string, cells [][]string, err error) {
	defer func() {
		// excelize indexes by what a file claims.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	// With equal limits, excelize writes no temporary files.
	book, err := excelize.OpenReader(strings.NewReader(data), excelize.Options{UnzipSizeLimit: text.MaxBytes, UnzipXMLSizeLimit: text.MaxBytes})
	if err != nil {
		return "", nil, fmt.Errorf("it is a zip archive, but not a readable .xlsx workbook: %w", err)
	}
	defer book.Close()
	var sheets []string
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); visible {
			if first, err := sheetCells(book, name, true); err != nil || first != nil {
				sheets = append(sheets, name)
			}
		}
	}
	if d.Instances = len(sheets); sheets == nil {
		return "", nil, errors.New("it is a zip archive with no worksheet that holds data")
	} else if err := d.CheckInstance(); err != nil {
		return "", nil, err
	}
	sheet = sheets[d.Wanted()-1]
	if cells, err = sheetCells(book, sheet, false); err != nil {
		return "", nil, fmt.Errorf("worksheet %s: %w", text.Quote(sheet), err)
	}
	return sheet, cells, nil
}

// sheetCells returns the rows, or nil if all are empty. To peek, it stops at the
// first that is not.
func sheetCells(book *excelize.File, sheet string, peek bool) (cells [][]string, err error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	width := 0
	for (!peek || width == 0) && rows.Next() {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, err
		}
		cells, width = append(cells, row), max(width, len(row))
		if len(cells) > excelize.TotalRows || int64(len(cells))*int64(width) > maxCells {
			return nil, fmt.Errorf("it spans more than the limit of %d rows or %d cells", excelize.TotalRows, maxCells)
		}
	}
	if width == 0 {
		cells = nil
	}
	return cells, rows.Error()
}

// asCSV writes each row as the line of the same number, without the empty
// columns on the left.
func asCSV(cells [][]string) string {
	left, right := excelize.MaxColumns, 0
	for _, row := range cells {
		if first := slices.IndexFunc(row, func(cell string) bool { return cell != "" }); first >= 0 {
			left, right = min(left, first), max(right, len(row))
		}
	}
	var b strings.Builder
	for _, values := range cells {
		for column := left; column < right; column++ {
			if column > left {
				b.WriteByte(',')
			}
			cell := strings.ReplaceAll(row{cells: values}.cell(column), "\n", " ")
			if strings.ContainsAny(cell, `,"`) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			b.WriteString(cell)
		}
		b.WriteByte('\n')
	}
	return b.String()
}
