package table

import (
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// pandas and R write more than the data: a first column that names the rows,
// and a header that may only number the columns.

// withOneIndex drops the further indexes of a table that was read and written
// again, and blanks the heading that the first one got on the way.
func withOneIndex(s scanner) scanner {
	top := s.fork()
	if !top.next() {
		return s
	}
	last := none
	for column, cell := range top.cells[:len(top.cells)-1] {
		// R calls a column with no heading X.
		if heading.OfRowNames(cell) || column == 1 && cell == "X" && top.quoted && top.cells[0] == "" && !slices.Contains(top.cells, "Y") {
			last = column
		} else if cell != "" || column > 0 {
			break
		}
	}
	if last == none {
		return s
	}
	for column := last; column < len(top.cells); column++ {
		s.pick = append(s.pick, column)
	}
	s.blankLine = top.line
	return s
}

// isDataFrameHeader recognizes a first row with numbers that heads the others.
func (t *table) isDataFrameHeader(rows []sampled) bool {
	cells, below := rows[0].filled(), rows[1:]
	if len(below) == 0 || len(cells) < 2 || len(below[0].cells) < len(cells) {
		return false
	}
	n, width := rows[0].after.count(len(cells)+1), len(cells)
	numbered := cells[0] == "0" && countsUp(cells)
	switch {
	case slices.Equal(cells, []string{"", "", "0"}), slices.Equal(cells, []string{"level_0", "level_1", "0"}): // a stacked matrix
		return true
	case cells[0] == "":
		return cells[1] == "0" && countsUp(cells[1:]) || len(below) > 1 && countsUp(cellsIn(below, 0)) && !slices.Contains(cells[1:], "") && below[0].cell(1) != ""
	case n == width && n > 2 && (numbered && n > 3 || isHollow(below, 0) && countsUp(cells)):
		return true
	case !numbered || n == width-1 && isHollow(rows, 0):
		return false
	}
	// A program writes a whole column alike: as words, or with decimal points.
	pointed, surely := 0, !slices.ContainsFunc(cellsIn(below, 0), isValue) && !slices.Contains(cellsIn(below, 1), "0")
	for column := range cells {
		if all := cellsIn(below, column); !slices.ContainsFunc(all, func(cell string) bool { return !isNumber(cell) || !strings.Contains(cell, ".") }) {
			pointed += len(all)
			surely = surely || len(all) > 1 && slices.ContainsFunc(all, func(cell string) bool { return strings.HasSuffix(cell, ".0") }) && column == 0
		}
	}
	const manyCells = 8
	repeated := width == 3 && slices.ContainsFunc(below, func(r sampled) bool { return r.cell(0) == "0" && r.cell(1) == "1" && r.cell(2) != "2" })
	switch {
	case surely:
		return true
	case t.Known != nil:
		if rows[0].after.separator != ' ' {
			t.Doubt("read line %d, %s, as an edge; if it is the header that pandas writes, remove it", rows[0].line, quoteRow(rows[0].row))
		}
	case pointed >= manyCells, repeated && rows[0].after.separator != ' ':
		t.Doubt("took line %d, %s, for the header that pandas writes; if it is data, give --header no", rows[0].line, quoteRow(rows[0].row))
		return true
	case rows[0].after.separator != ' ':
		t.Doubt("read line %d, %s, as data; if it is the header that pandas writes, give --header yes", rows[0].line, quoteRow(rows[0].row))
	}
	return false
}

// lacksRowNames recognizes the header of R's write.table, which has no cell
// above the names of the rows. Rows that an unquoted separator has made one cell
// too long must not pass.
func lacksRowNames(header row, below []sampled) bool {
	width := len(header.cells) + 1
	if len(below) == 0 || slices.ContainsFunc(below, func(r sampled) bool { return len(r.cells) != width }) ||
		!slices.ContainsFunc(below, func(r sampled) bool { return len(r.filled()) == width }) || !areDistinct(cellsIn(below, 0)) {
		return false
	}
	names := cellsIn(below, 0)
	onlyNames := !slices.ContainsFunc(names, isValue) && !slices.ContainsFunc(below, func(r sampled) bool { return slices.ContainsFunc(r.cells[1:], isWord) })
	quoted, commas := header.quoted && below[0].quoted, below[0].after.separator == ','
	if commas {
		return quoted && (countsUp(names) || onlyNames && below[0].cell(1) != "")
	}
	return quoted || names[0] == "1" && len(names) > 1 && countsUp(names) || onlyNames && heading.NewRow(header.cells).Find(heading.Label) == nil
}

func (t *table) findIndex() {
	if t.labeled || t.header.cells == nil || t.sample == nil {
		return
	}
	if lacksRowNames(t.header, t.sample) {
		if !t.header.quoted {
			t.Doubt("took the first cell of each row for its name, as the header on line %d is one cell short; if another column lacks its heading, add that", t.header.line)
		}
		t.header.cells = append([]string{""}, t.header.cells...)
	}
	if t.header.cell(0) == "" && t.header.cell(1) != "" && !t.anyIn(0, func(cell string) bool { return cell == "" }) {
		t.index = 1
	}
}
