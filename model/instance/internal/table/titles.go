package table

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// findData handles a table with no usual headings. Its data begins at the first
// row with a number; above that may stand titles, a header, or a count of rows.
func (t *table) findData(rows []sampled) (start, titles int) {
	start = slices.IndexFunc(rows, func(r sampled) bool { return slices.ContainsFunc(r.cells, isNumber) || holdsGeometry(r.row) })
	if start < 0 {
		return t.findWordyData(rows), 0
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
	above := rows[start-1]
	// A title can have one word fewer than the rows have cells, too.
	short := (above.quoted || above.after.separator == '\t' || heading.Numbered(above.cells)) && lacksRowNames(above.row, rows[start:])
	if t.Header != "no" && len(above.filled()) > 1 && (short || len(above.filled()) >= len(rows[start].filled()) && !isProse(above, rows[len(rows)-1])) {
		t.header = above.row
		return start, start - 1
	}
	return start, start
}

// findWordyData handles a table with no numbers. Its first row is a header if
// it reads like one, and nothing below repeats it.
func (t *table) findWordyData(rows []sampled) (start int) {
	first := rows[0].cells
	if t.Header == "no" || len(rows) == 1 || heading.NewRow(first).Ends() == nil && !heading.Numbered(first) {
		return 0
	}
	for s := rows[0].after.fork(); s.next(); {
		if slices.ContainsFunc(s.filled(), func(cell string) bool { return slices.Contains(first[:2], cell) }) {
			return 0
		}
	}
	t.header = rows[0].row
	return 1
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
	return len(rows) > 2 && len(rows[0].filled()) == 1 && len(rows[1].filled()) == 2 && len(rows[2].filled()) == 3 && !isValue(rows[1].cells[0]) && !isHollow(rows[1:3], 1)
}
