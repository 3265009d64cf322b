package table

import (
	"errors"
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// findLayout decides the kind of table, where its data begins, and its columns.
// It trusts labels that recur as a matrix's, then known headings, then the shape.
func (t *table) findLayout(s scanner) error {
	rows := s.sample()
	if len(rows) < sampleSize {
		if len(rows) > 0 {
			s = rows[len(rows)-1].after
		}
		// A fault that cut the sample short comes before any guess from it.
		if ahead := s.fork(); !ahead.next() && ahead.err != nil {
			return ahead.err
		} else if len(rows) == 0 {
			return errors.New("the file has no rows of data")
		}
	}
	kind := wantedKind(t.Options)
	var start, titles int
	if matrix, at := findLabeledMatrix(rows); at != none && (kind == "" || kind == Matrix) {
		rows = matrix
		kind, t.header, t.labeled, start, titles = Matrix, rows[at].row, true, at+1, at
	} else if at, named := findHeader(rows, t.Options); at != none {
		kind, t.header, start, titles = named, rows[at].row, at+1, at
		if h := newHeadings(t.header); h.kind(t.Options) == "" || !h.isHeader(t.Options, rows[start:]) {
			t.header, start = rows[at].remark, at
		}
	} else {
		start, titles = t.findData(rows)
	}
	if start == len(rows) {
		return text.Errorf(rows[start-1].line, "the table has a header but no rows of data")
	}
	if titles > 0 {
		t.Warn("skipped %s above the table, beginning with %s", text.Plural(titles, "row"), quoteRow(rows[0].row))
	}
	t.data = rows[start].before
	t.sample = t.data.sample()
	if t.Format = kind; kind == "" {
		if err := t.classify(); err != nil {
			return err
		}
	}
	finder := columnFinder{table: t, headings: newHeadings(t.header)}
	switch t.Format {
	case Edges:
		t.columns = finder.edgeColumns()
	case Points:
		t.columns = finder.pointColumns()
	default:
		t.labeled = t.labeled || !t.anyIn(0, isValue)
	}
	return finder.err
}

// findData handles a table with no known headings. Its data begins at the first
// row with a number; above that may stand titles, a header, or a count of rows.
func (t *table) findData(rows []sampled) (start, titles int) {
	start = slices.IndexFunc(rows, func(r sampled) bool { return slices.ContainsFunc(r.cells, isNumber) })
	if start < 0 {
		return 0, 0
	}
	if above := slices.IndexFunc(rows, func(r sampled) bool { return !isProse(r, rows[len(rows)-1]) }); above > start {
		start = above
	}
	// Rows with faulty values, or with labels that the data has too, are data.
	isData := func(r sampled) bool {
		cells := r.filled()
		return len(r.cells) > 2 && len(cells) > 1 && cells[0] != "" && isValue(r.cells[2]) && !isProse(r, rows[len(rows)-1]) ||
			slices.ContainsFunc(rows[start:], func(below sampled) bool {
				return slices.ContainsFunc(cells[:min(2, len(cells))], func(cell string) bool { return !isValue(cell) && slices.Contains(below.cells, cell) })
			})
	}
	if isRowCount(rows[start:]) {
		return start + 1, start
	}
	for start > 0 && (isData(rows[start-1]) || isLabelAboveTriangle(rows[start-1:])) {
		start--
	}
	if start == 0 {
		return 0, 0
	}
	if above := rows[start-1]; len(above.filled()) > 1 && len(above.filled()) >= len(rows[start].filled()) && !isProse(above, rows[len(rows)-1]) {
		t.header = above.row
		t.Warn("took line %d, %s, for a header, and found the columns by their position", above.line, quoteRow(above.row))
		return start, start - 1
	}
	return start, start
}

// isProse recognizes a title or a note such as "Exported: 2024" that holds a
// number, by its being unlike a row of data.
func isProse(r, data sampled) bool {
	cells, usual := r.filled(), data.filled()
	if cells[0] == "" || isValue(cells[0]) {
		return false
	}
	return cells[0][len(cells[0])-1] == ':' || len(usual) > 1 && isNumber(usual[0]) &&
		(len(cells) != len(usual) || isNumber(usual[1]) && !isValue(cells[1]) && slices.ContainsFunc(cells, isNumber))
}

// isRowCount recognizes a first row that counts the others, unless it is the tip
// of a triangle.
func isRowCount(rows []sampled) bool {
	n, ok := text.Count(rows[0].cells[0])
	if !ok || len(rows) < 3 || len(rows[0].filled()) > 1 || rows[0].after.count(n+1) != n {
		return false
	}
	return len(rows[1].filled()) != 2 || len(rows[2].filled()) != 3 || !isValue(rows[1].cells[0])
}

// isLabelAboveTriangle recognizes the first row of a labelled lower triangle
// with no diagonal, which is a label alone.
func isLabelAboveTriangle(rows []sampled) bool {
	return len(rows) > 2 && len(rows[0].filled()) == 1 && len(rows[1].filled()) == 2 && len(rows[2].filled()) == 3 && !isValue(rows[1].cells[0])
}

func (t *table) anyIn(column int, test func(string) bool) bool {
	return slices.ContainsFunc(t.sample, func(r sampled) bool { return test(r.cell(column)) })
}

func (t *table) allIn(column int, test func(string) bool) bool {
	return !t.anyIn(column, func(cell string) bool { return !test(cell) })
}
