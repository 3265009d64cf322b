package table

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/gis"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// none is the position of a column that a table lacks.
const none = -1

// columns holds the positions of the columns that are read.
type columns struct {
	from, to, weight      int
	label, x, y, geometry int
	toX, toY              int  // of a link's second end; x and y are then of its first
	geographic            bool // x and y are headed as a longitude and a latitude
	isMap                 bool // the rows are features, with a geometry or two ends
}

func (c columns) all() []int {
	return []int{c.from, c.to, c.weight, c.label, c.x, c.y, c.toX, c.toY, c.geometry}
}

func (c columns) isPosition(column int) bool {
	return column != none && slices.Contains([]int{c.x, c.y, c.toX, c.toY, c.geometry}, column)
}

// proposal is a reading in the making. It keeps the first error.
type proposal struct {
	t *table
	reading
}

func (t *table) propose(kind, what string) *proposal {
	unset := columns{from: none, to: none, weight: none, label: none, x: none, y: none, toX: none, toY: none, geometry: none}
	return &proposal{t, reading{kind: kind, columns: unset, what: what, flags: "--format " + kind}}
}

func (p *proposal) doubt(format string, args ...any) {
	p.doubts = append(p.doubts, fmt.Sprintf(format, args...))
}

func (p *proposal) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
}

// find returns the column that a flag chooses, else the one with the best usual heading.
func (p *proposal) find(flag, chosen string, usual heading.Usual) int {
	t := p.t
	if chosen != "" {
		if at := t.headings.Named(chosen); at != none {
			if position, ok := text.Count(chosen); ok && position > 0 && position <= len(t.header.cells) && position-1 != at {
				p.doubt("took %s %s for the heading of column %d, and not for a position", flag, chosen, at+1)
			}
			return at
		}
		if position, ok := text.Count(chosen); ok && 1 <= position && position <= len(t.sample[0].cells) {
			return position - 1
		}
		p.fail("%s is %q, but no column has that heading or number; %s", flag, chosen, t.offer())
		return none
	}
	matches := t.headings.Find(usual)
	switch {
	case len(matches) == 0:
		return none
	case len(matches) == 1:
	case heading.Key(t.header.cell(matches[0])) == heading.Key(t.header.cell(matches[1])):
		p.fail("columns %d and %d are headed %s and %s; choose one with %s", matches[0]+1, matches[1]+1, t.columnName(matches[0]), t.columnName(matches[1]), flag)
	case flag != "--label-column":
		p.doubt("used the column %s and not %s; %s chooses", t.columnName(matches[0]), t.columnName(matches[1]), flag)
	}
	return matches[0]
}

// free returns the columns that hold anything, and are neither taken nor an index.
func (p *proposal) free() (free []int) {
	taken := p.all()
	for column := p.t.index; column < len(p.t.sample[0].cells); column++ {
		if !slices.Contains(taken, column) && p.t.anyIn(column, func(cell string) bool { return cell != "" }) {
			free = append(free, column)
		}
	}
	return free
}

// measures returns the free columns of numbers, but for those headed as ids or styles.
func (p *proposal) measures() []int {
	return slices.DeleteFunc(p.free(), func(column int) bool {
		return !p.t.anyIn(column, isNumber) || heading.Serial.Within(p.t.header.cell(column)) || heading.Style.Has(p.t.header.cell(column))
	})
}

// geometryColumn returns the first column of WKT, or none.
func (t *table) geometryColumn() int {
	for _, column := range t.headings.Find(heading.Geometry) {
		if t.anyIn(column, gis.IsWKT) {
			return column
		}
	}
	for _, r := range t.sample {
		if column := slices.IndexFunc(r.cells, gis.IsWKT); column != none {
			return column
		}
	}
	return none
}

// countsRows recognizes a column that runs 1, 2, 3, 4 and on, or so from 0.
func (t *table) countsRows(column int) bool {
	return len(t.sample) > 3 && countsUp(cellsIn(t.sample, column))
}

// varies reports whether a column does more than count the rows or repeat one value.
func (t *table) varies(column int) bool {
	return !t.countsRows(column) && t.anyIn(column, func(cell string) bool { return cell != t.sample[0].cell(column) })
}

func (t *table) columnNames(columns []int) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = t.header.cell(column)
	}
	return text.List(names)
}
