package workbook

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Excel's own limits, and ours on the rectangle that a sheet's cells span. That
// holds a million rows of 100 columns, or a matrix of 10,000 vertices.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
	maxCells   = 110_000_000
)

var errTooLarge = fmt.Errorf("it spans more than the limit of %d rows, %d columns or %d cells", maxRows, maxColumns, maxCells)

// Kind is what a cell stores.
type Kind uint8

// The kinds of cell.
const (
	Text         Kind = iota
	Number            // with a decimal point, however it is shown
	Failure           // such as #REF!
	Uncalculated      // a formula that has no value stored
)

// Cell is a stored value, which a number format may show rounded.
type Cell struct {
	Text string
	Kind Kind
}

// Sheet holds rows of cells, each up to its last that is not blank.
type Sheet struct {
	Name  string
	Rows  [][]Cell
	Width int
}

// Read counts the visible sheets that hold anything, and returns the
// wanted one of them, from 1, if there are so many.
func (b *Book) Read(wanted int) (count int, sheet *Sheet, _ error) {
	for _, file := range b.sheets {
		r := sheetReader{Book: b, sheet: Sheet{Name: file.name}, peek: count+1 != wanted}
		err := b.walk(file.file, r.closed)
		switch {
		case r.peek:
		case err != nil:
			return 0, nil, fmt.Errorf("worksheet %s: %w", text.Quote(file.name), err)
		case r.sheet.Width > 0:
			r.doubtZeros()
			sheet = &r.sheet
		}
		// A damaged sheet keeps its number.
		if r.sheet.Width > 0 || err != nil {
			count++
		}
	}
	return count, sheet, nil
}

type place struct{ row, column int }

type sheetReader struct {
	*Book
	sheet Sheet
	peek  bool  // stop at the first cell
	next  place // of a cell that does not state its own

	value            strings.Builder
	stored, computed bool // the cell has a value, and a formula

	zeroFormulas []place
	calculated   bool // some formula has another value than zero
}

func (r *sheetReader) closed(p text.Path) error {
	switch tag := p.Up(0); {
	case tag.Name == "row" && p.Up(1).Name == "sheetData":
		r.next = place{r.rowOf(tag) + 1, 0}
	case tag.Name == "f" && p.Up(1).Name == "c":
		r.computed = true
	case tag.Name == "v" && p.Up(1).Name == "c", isRun(p) && (p.Up(1).Name == "is" || p.Up(2).Name == "is"):
		r.stored = true
		r.value.Write(tag.Text)
	case tag.Name == "c" && p.Up(1).Name == "row":
		at, err := r.placeOf(tag, p.Up(1))
		if err == nil {
			err = r.put(at, tag.Get("t"))
		}
		r.value.Reset()
		r.next, r.stored, r.computed = place{at.row, at.column + 1}, false, false
		return err
	}
	return nil
}

func (r *sheetReader) rowOf(tag *text.Tag) int {
	if number, ok := text.Count(tag.Get("r")); ok && number > 0 {
		return number - 1
	}
	return r.next.row
}

func (r *sheetReader) placeOf(cell, row *text.Tag) (place, error) {
	name := cell.Get("r")
	if name == "" {
		return place{r.rowOf(row), r.next.column}, nil
	}
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := name[:len(name)-len(digits)]
	number, ok := text.Count(digits)
	if !ok || number == 0 || letters == "" || len(letters) > 3 {
		return place{}, fmt.Errorf("%s names no cell", text.Quote(name))
	}
	column := 0
	for _, letter := range letters {
		column = 26*column + int(letter-'A') + 1
	}
	return place{number - 1, column - 1}, nil
}

// CellName returns a name such as "C7", for a row and a column from 0.
func CellName(row, column int) string {
	name := strconv.Itoa(row + 1)
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

func (r *sheetReader) cell(kind string) (Cell, error) {
	value := r.value.String()
	switch {
	case r.computed && (!r.stored || value == "" && kind != "str"):
		return Cell{Kind: Uncalculated}, nil
	case value == "":
		return Cell{}, nil
	case kind == "s":
		index, ok := text.Count(strings.TrimSpace(value))
		if !ok || index >= len(r.strings) {
			return Cell{}, fmt.Errorf("there is no shared string %s", text.Quote(value))
		}
		return Cell{r.strings[index], Text}, nil
	case kind == "e":
		return Cell{value, Failure}, nil
	}
	if _, ok := text.Float(value); ok && (kind == "" || kind == "n") {
		return Cell{value, Number}, nil
	}
	return Cell{unescape(value), Text}, nil
}

func (r *sheetReader) put(at place, kind string) error {
	cell, err := r.cell(kind)
	if err != nil || cell == (Cell{}) {
		return err
	}
	s := &r.sheet
	if s.Width = max(s.Width, at.column+1); r.peek {
		return io.EOF
	}
	if at.row >= maxRows || s.Width > maxColumns || int64(max(len(s.Rows), at.row+1))*int64(s.Width) > maxCells {
		return errTooLarge
	}
	s.Rows = reach(s.Rows, at.row)
	row := reach(s.Rows[at.row], at.column)
	if row[at.column] != (Cell{}) {
		return fmt.Errorf("it has the cell %s twice", CellName(at.row, at.column))
	}
	row[at.column], s.Rows[at.row] = cell, row
	if r.computed && cell.Text == "0" {
		r.zeroFormulas = append(r.zeroFormulas, at)
	} else if r.computed && cell.Kind != Uncalculated {
		r.calculated = true
	}
	return nil
}

// reach extends a list so that it has the index.
func reach[T Cell | []Cell](list []T, index int) []T {
	if index < len(list) {
		return list
	}
	return slices.Grow(list, index+1-len(list))[:index+1]
}

// doubtZeros sees through the zeros that XlsxWriter stores for formulas.
func (r *sheetReader) doubtZeros() {
	if !r.stale || r.calculated {
		return
	}
	for _, at := range r.zeroFormulas {
		r.sheet.Rows[at.row][at.column] = Cell{Kind: Uncalculated}
	}
}
