package table

import (
	"errors"
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// frame is where a table's parts are.
type frame struct {
	preamble string // all that stands before the data
	header   row    // with no cells if there is none
	headings heading.Row
	data     scanner // before the first row of data
	sample   []sampled
	index    int  // 1 if the first column only names the rows, else 0
	labeled  bool // the rows of a matrix begin with labels
}

// findFrame trusts labels that recur as a matrix's, then usual headings, then
// the first row that looks like data.
func (t *table) findFrame(s scanner) error {
	s = withOneIndex(s)
	rows, whole := s.sample(), s.rest
	if len(rows) < sampleSize {
		if len(rows) > 0 {
			s = rows[len(rows)-1].after
		}
		// A fault that cut the sample short comes before any guess from it.
		if ahead := s.fork(); !ahead.next() && ahead.err != nil {
			return ahead.err
		} else if len(rows) == 0 && t.Known != nil {
			return nil
		} else if len(rows) == 0 {
			return errors.New("the file has no rows of data")
		}
	}
	rows, start, titles := t.findTop(rows)
	if start == none {
		return draft.ErrNoSites
	}
	if titles > 0 {
		t.Doubt("skipped %s above the table, beginning with %s", text.Plural(titles, "row"), quoteRow(rows[0].row))
	}
	if t.header.cells == nil && (t.Header == "yes" || t.Header == "" && t.isDataFrameHeader(rows[start:])) {
		t.header, start = rows[start].row, start+1
	}
	if start < len(rows) {
		t.data = rows[start].before
	} else {
		t.data = rows[start-1].after
	}
	if t.sample = t.data.sample(); t.sample == nil && t.Known == nil {
		return text.Errorf(t.header.line, "the table has a header but no rows of data")
	}
	t.preamble = whole[:len(whole)-len(t.data.rest)]
	t.findIndex()
	t.headings = heading.NewRow(t.header.cells)
	return nil
}

// findTop sets the header, if there is one. It returns the rows, perhaps with
// other columns, the position of the data, and the number of titles. That
// position is none in a table that should describe sites, and does not.
func (t *table) findTop(rows []sampled) (_ []sampled, start, titles int) {
	if t.ForSites {
		start, t.header = findSitesHeader(rows, t.Options)
		return rows, start, max(0, start-1)
	}
	if t.Header != "no" {
		if kind := wantedKind(t.Options); t.Known == nil && (kind == "" || kind == Matrix) {
			if matrix, at := t.findLabeledMatrix(rows); at != none {
				t.header, t.labeled = matrix[at].row, true
				return matrix, at + 1, at
			}
		}
		if at, header := findHeader(rows, t.Draft); at != none {
			if t.header = header; header.comment {
				return rows, at, at
			}
			return rows, at + 1, at
		}
	}
	if t.Known != nil {
		start, titles = t.findListed(rows)
	} else {
		start, titles = t.findData(rows)
	}
	return rows, start, titles
}

// isPositional reports whether the columns have no names, or only numbers.
func (t *table) isPositional() bool {
	return t.header.cells == nil || heading.Numbered(t.header.filled()[t.index:])
}

func (t *table) anyIn(column int, test func(string) bool) bool {
	return slices.ContainsFunc(t.sample, func(r sampled) bool { return test(r.cell(column)) })
}

func (t *table) allIn(column int, test func(string) bool) bool {
	return !t.anyIn(column, func(cell string) bool { return !test(cell) })
}

// mostIn leaves room for a faulty cell, which must not change the kind of table.
func (t *table) mostIn(column int, test func(string) bool) bool {
	passed := 0
	for _, r := range t.sample {
		if test(r.cell(column)) {
			passed++
		}
	}
	return 3*passed >= 2*len(t.sample)
}

func (t *table) isDistinct(column int) bool { return areDistinct(cellsIn(t.sample, column)) }

func cellsIn(rows []sampled, column int) []string {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cell(column)
	}
	return cells
}

func areDistinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}
