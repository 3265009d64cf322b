// Package table reads edge lists, points, maps and distance matrices from
// delimited text and from worksheets.
//
// A table is read in three steps. frame.go finds its header and its data.
// choose.go weighs the evidence for each kind of table, and picks one or
// refuses. The reader of that kind then parses every row.
package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/bdmst/bdmst/internal/base/escape"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// The kinds of table, by the names of their formats.
const (
	Edges  = "edges"
	Points = "points"
	Matrix = "matrix"
)

type table struct {
	*draft.Draft
	frame
	numbers
	columns columns
	source  string       // how the cells are stored, for the description
	sheet   *sheet       // nil for text
	shape   func() shape // found once, as it may take a pass over all rows
}

// Read reads delimited text as the kind of table that it is, or that d asks for.
func Read(content string, d *draft.Draft) error {
	s := newScanner(content, d)
	names := map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", ' ': "spaces"}
	source, ok := names[s.separator]
	if !ok {
		source = text.Quote(string(s.separator))
	}
	t := table{Draft: d, source: "separated by " + source}
	return t.read(s)
}

func (t *table) read(s scanner) error {
	t.Used |= draft.HeaderOption
	if err := t.findFrame(s); err != nil {
		return err
	}
	t.shape = sync.OnceValue(t.findShape)
	if err := t.choose(); err != nil {
		return err
	}
	read := map[string]func() error{Edges: t.readEdges, Points: t.readPoints, Matrix: t.readMatrix}[t.Format]
	if t.columns.isMap {
		read = t.readMap
	} else if t.ForSites {
		read = t.readSites
	} else if t.Known != nil {
		return t.readListed()
	}
	t.decimal = t.Decimal
	before := *t.Draft
	err := read()
	if conflict := t.conflict(); conflict != nil && (err == nil || t.point.line > 0) {
		return conflict
	}
	if t.misread() {
		*t.Draft, t.decimal = before, "comma"
		err = read()
	}
	switch {
	case t.decimal == "comma" || t.comma.line > 0:
		t.Description += ", decimal commas"
	case t.eitherComma.line > 0:
		t.Description += ", commas between thousands"
	case t.point.line == 0 && t.eitherPoint.line > 0 && (s.separator == ';' || s.separator == '\t' || t.sheet != nil):
		t.Doubt("took the point in %v for a decimal point; if it separates thousands, give --decimal comma", t.eitherPoint)
	}
	return err
}

// eachRow visits the data. A row may not have more cells than the header, or
// else the first row: an unquoted separator would have shifted its values.
func (t *table) eachRow(visit func(row) error) error {
	s, widest := t.data.fork(), t.header
	// A shift cannot reach the first two cells of a list of edges and leave them labels.
	ragged := t.Format == Matrix || t.Known != nil && t.columns.from+t.columns.to == 1
	marked, rows := 0, 0
	for ; s.next(); rows++ {
		if widest.cells == nil {
			widest = row{cells: slices.Clone(s.cells), line: s.line}
		}
		if !ragged && len(s.cells) > len(widest.cells) && len(s.filled()) > len(widest.cells) {
			return text.Errorf(s.line, "it has %d cells, but line %d has %d; put quotes around a label or number that holds the separator",
				len(s.filled()), widest.line, len(widest.cells))
		}
		if t.sheet != nil {
			if err := t.checkCells(s.row); err != nil {
				return err
			}
		}
		if s.marked && marked == 0 && t.Known == nil {
			marked = s.line
			t.Doubt("read line %d as data, with the label %s; a comment has a space after its mark", marked, text.Quote(s.cells[0]))
		}
		if err := visit(s.row); err != nil {
			return err
		}
	}
	if s.err == nil && rows == 0 && t.Known == nil {
		return errors.New("the table has no rows of data")
	}
	return s.err
}

// number parses a cell, which an error calls what. A number that a worksheet
// stores has no decimal mark to guess.
func (t *table) number(r *row, column int, what string) (x float64, err error) {
	cell := r.cell(column)
	if t.Format == Points {
		cell = strings.TrimSuffix(cell, "°")
	}
	if t.sheet != nil && t.storesNumber(*r, column) {
		x, err = text.Number(cell, what, r.line)
	} else {
		x, err = t.parse(cell, what, r.line)
	}
	if err != nil {
		err = fmt.Errorf("%w (%s)", err, t.cellName(*r, column))
	}
	return x, err
}

// label undoes the apostrophe with which our CSV keeps a label from being a formula.
func label(cell string) string { return draft.Label(escape.UnCSV(cell)) }

// columnName names a column for a message.
func (t *table) columnName(column int) string {
	if heading := t.header.cell(column); heading != "" {
		return text.Quote(heading)
	}
	return fmt.Sprintf("column %d", t.data.origin(column)+1)
}

// cellName says where in its line a cell is.
func (t *table) cellName(r row, column int) string {
	switch {
	case t.sheet != nil:
		return "cell " + t.sheet.name(r.line, t.data.origin(column))
	case t.header.cell(column) != "":
		return fmt.Sprintf("column %d, %s", t.data.origin(column)+1, t.columnName(column))
	}
	return t.columnName(column)
}

func quoteRow(r row) string { return text.Quote(strings.Join(r.filled(), " | ")) }
