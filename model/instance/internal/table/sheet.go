package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
	"github.com/bdmst/bdmst/model/instance/internal/workbook"
)

// sheet is a worksheet that is scanned as CSV. It answers for what that leaves out.
type sheet struct {
	*workbook.Sheet
	left int // the number of empty columns before the first
}

// ReadWorkbook reads a visible worksheet.
func ReadWorkbook(book *workbook.Book, d *draft.Draft) (err error) {
	s := &sheet{}
	if d.Instances, s.Sheet, err = book.Read(d.Wanted()); err != nil {
		return err
	} else if d.Instances == 0 && d.Known != nil {
		return nil
	} else if d.Instances == 0 {
		return errors.New("the workbook has no worksheet that holds data")
	} else if err := d.CheckInstance(); err != nil {
		return err
	}
	t := table{Draft: d, source: "in the worksheet " + text.Quote(s.Name), sheet: s}
	err = t.read(scanner{rest: s.asCSV(), separator: ',', known: d.Known})
	if err == nil {
		err = t.checkHeadings()
	} else if !errors.Is(err, errUncalculated) {
		// Such a formula may be why the table made no sense.
		err = errors.Join(err, s.firstUncalculated())
	}
	if err != nil && d.Instances > 1 {
		return fmt.Errorf("worksheet %s (%d of %d; --instance K picks another): %w", text.Quote(s.Name), d.Wanted(), d.Instances, err)
	}
	return err
}

var lineBreaks = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", "\x00", "")

// asCSV writes each row as the line of the same number, without the empty
// columns on the left.
func (s *sheet) asCSV() string {
	s.left = s.Width
	for _, cells := range s.Rows {
		if first := slices.IndexFunc(cells, func(cell workbook.Cell) bool { return cell != workbook.Cell{} }); first >= 0 {
			s.left = min(s.left, first)
		}
	}
	var b strings.Builder
	for i := range s.Rows {
		for column := range s.Width - s.left {
			if column > 0 {
				b.WriteByte(',')
			}
			switch cell := s.cell(i+1, column); {
			case cell.Kind == workbook.Uncalculated:
				b.WriteByte('?')
			case cell.Kind == workbook.Failure || strings.ContainsAny(cell.Text, `,"`):
				// The quotes keep #REF! from being a comment.
				b.WriteString(`"` + strings.ReplaceAll(lineBreaks.Replace(cell.Text), `"`, `""`) + `"`)
			default:
				b.WriteString(lineBreaks.Replace(cell.Text))
			}
		}
		b.WriteByte('\n')
	}
	return b.String()
}

func (s *sheet) cell(line, column int) workbook.Cell {
	if cells := s.Rows[line-1]; s.left+column < len(cells) {
		return cells[s.left+column]
	}
	return workbook.Cell{}
}

func (s *sheet) name(line, column int) string { return workbook.CellName(line-1, s.left+column) }

func (t *table) storesNumber(r row, column int) bool {
	return t.sheet.cell(r.line, t.data.origin(column)).Kind == workbook.Number
}

var errUncalculated = errors.New("holds a formula whose value is not stored; open the workbook in a spreadsheet program, recalculate and save it")

// check reports a cell that has no value.
func (s *sheet) check(line, column int) error {
	switch cell := s.cell(line, column); cell.Kind {
	case workbook.Uncalculated:
		return text.Errorf(line, "the cell %s %w", s.name(line, column), errUncalculated)
	case workbook.Failure:
		return text.Errorf(line, "the cell %s holds the error %s", s.name(line, column), text.Quote(cell.Text))
	}
	return nil
}

// checkCells checks those of a row that are read.
func (t *table) checkCells(r row) error {
	used := t.columns.all()
	for column := range r.cells {
		if t.Format == Matrix || slices.Contains(used, column) {
			if err := t.sheet.check(r.line, t.data.origin(column)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *table) checkHeadings() error {
	if t.header.cells == nil || t.Format != Matrix {
		return nil
	}
	return t.checkCells(t.header)
}

func (s *sheet) firstUncalculated() error {
	for i, cells := range s.Rows {
		if column := slices.IndexFunc(cells, func(cell workbook.Cell) bool { return cell.Kind == workbook.Uncalculated }); column >= 0 {
			return s.check(i+1, column-s.left)
		}
	}
	return nil
}
