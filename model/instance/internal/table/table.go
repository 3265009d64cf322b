// Package table reads edge lists, points and distance matrices from delimited
// text and from workbooks.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/internal/escape"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// The kinds of table, by the names of their formats.
const (
	Edges  = "edges"
	Points = "points"
	Matrix = "matrix"
)

// table is a table whose layout is known.
type table struct {
	*draft.Draft
	numbers
	header  row     // with no cells if there is none
	data    scanner // before the first row of data
	sample  []sampled
	source  string // how the cells are stored, for the description
	labeled bool   // the rows of a matrix begin with labels
	columns columns
}

// Read reads delimited text as the kind of table that it is, or that d asks for.
func Read(content string, d *draft.Draft) error {
	s := newScanner(content, d.Options)
	names := map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", ' ': "spaces"}
	source, ok := names[s.separator]
	if !ok {
		source = text.Quote(string(s.separator))
	}
	return readRows(s, "separated by "+source, d)
}

func readRows(s scanner, source string, d *draft.Draft) error {
	t := &table{Draft: d, source: source, numbers: numbers{decimal: d.Decimal}}
	if err := t.findLayout(s); err != nil {
		return err
	}
	read := map[string]func() error{Edges: t.readEdges, Points: t.readPoints, Matrix: t.readMatrix}[d.Format]
	warnings := len(d.Warnings)
	err := read()
	if conflict := t.conflict(); conflict != nil && (err == nil || t.point.line > 0) {
		return conflict
	}
	if t.misread() {
		d.Warnings, t.decimal = d.Warnings[:warnings], "comma"
		err = read()
	}
	switch {
	case t.decimal == "comma" || t.comma.line > 0:
		d.Description += ", decimal commas"
	case t.eitherComma.line > 0:
		d.Description += ", commas between thousands"
	case t.point.line == 0 && t.eitherPoint.line > 0 && (s.separator == ';' || s.separator == '\t'):
		d.Warn("took the point in %v for a decimal point; if it separates thousands, give --decimal comma", t.eitherPoint)
	}
	return err
}

// eachRow visits the data. A row may not have more cells than the header, or
// else the first row: an unquoted separator would have shifted its values.
func (t *table) eachRow(visit func(row) error) error {
	s, widest := t.data.fork(), t.header
	marked, rows := 0, 0
	for ; s.next(); rows++ {
		if widest.cells == nil {
			widest = row{cells: slices.Clone(s.cells), line: s.line}
		}
		if t.Format != Matrix && len(s.cells) > len(widest.cells) && len(s.filled()) > len(widest.cells) {
			return text.Errorf(s.line, "it has %d cells, but line %d has %d; put quotes around a label or number that holds the separator",
				len(s.filled()), widest.line, len(widest.cells))
		}
		if s.marked && marked == 0 {
			marked = s.line
			t.Warn("read line %d as data, with the label %s; a comment has a space after its mark", marked, text.Quote(s.cells[0]))
		}
		if err := visit(s.row); err != nil {
			return err
		}
	}
	if s.err == nil && rows == 0 {
		return errors.New("the table has no rows of data")
	}
	return s.err
}

// label undoes the apostrophe with which our CSV keeps a label from being a formula.
func label(cell string) string { return draft.Label(escape.UnCSV(cell)) }

// columnName names a column for a message.
func (t *table) columnName(column int) string {
	if heading := t.header.cell(column); heading != "" {
		return text.Quote(heading)
	}
	return fmt.Sprintf("column %d", column+1)
}

func quoteRow(r row) string { return text.Quote(strings.Join(r.filled(), " | ")) }
