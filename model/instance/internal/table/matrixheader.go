package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// findLabeledMatrix returns the rows of a matrix with labels both ways, and the
// position of its header, or none. The rows have their labels first, and no
// columns of remarks.
func (t *table) findLabeledMatrix(rows []sampled) ([]sampled, int) {
	var words, values []int
	for column := range rows[len(rows)-1].cells {
		if slices.ContainsFunc(rows[len(rows)/2:], func(r sampled) bool { return isValue(r.cell(column)) }) {
			values = append(values, column)
		} else {
			words = append(words, column)
		}
	}
	if len(values) > 1 && words != nil && !slices.Equal(words, []int{0}) {
		if words[0] == 1 && values[0] == 0 {
			values = values[1:] // the rows' numbers
		}
		for _, labels := range []int{words[0], words[len(words)-1]} {
			s := rows[0].before
			pick := append([]int{labels}, values...)
			for i, column := range pick {
				pick[i] = s.origin(column)
			}
			s.pick, s.blankLine = pick, 0
			picked := s.sample()
			if at := t.findMatrixHeader(picked); at != none && (labels == 0 || areDistinct(cellsIn(picked[at+1:], 0))) {
				return picked, at
			}
		}
	}
	return rows, t.findMatrixHeader(rows)
}

// findMatrixHeader returns the row of labels that also begin the rows below it.
func (t *table) findMatrixHeader(rows []sampled) int {
	for at := 0; at+2 < len(rows); at++ {
		header, first, second := rows[at].filled(), rows[at+1], rows[at+2]
		corner := header[0]
		marked := first.cell(1) == second.cell(2) && isValue(first.cell(2)) && isValue(second.cell(1))
		worded := len(header) > 3 && !slices.ContainsFunc(header[1:], isValue) && !namesCoordinates(heading.NewRow(header), t.Options)
		// One of the two rows may have a faulty cell.
		sound := isValue(first.cell(1)) || isValue(second.cell(1))
		isRow := func(r sampled) bool {
			name := label(r.cells[0])
			inR := heading.AsInR(name)
			return name != "" && (corner == "" || marked || isValue(r.cell(1)) || worded && sound && isNumber(r.cell(2)) && isNumber(r.cell(3))) &&
				slices.ContainsFunc(header, func(cell string) bool { return strings.EqualFold(label(cell), name) || cell == inR })
		}
		if !isRow(first) || !isRow(second) || isRowOfWeights(header, first.row) && (t.Header != "yes" || !isHollow(rows[at+1:], 1)) {
			continue
		}
		n := rows[at].after.count(len(header) + 1)
		cornerIsLabel := (corner == first.cells[0] || corner == second.cells[0]) && !slices.Contains(header[1:], corner)
		switch {
		case corner == "" && header[1] == "0" && countsUp(header[1:]) && mayBeDataFrame(len(header)-1, n, first.row, second.row):
			return none
		case corner == "": // even if rows are missing, which is an error
			return at
		case n == len(header)-1 && !cornerIsLabel:
			return at
		case n == len(header) && (len(first.cells) != n || len(second.cells) != n):
			return at
		case worded && first.cells[0] != second.cells[0] && !cornerIsLabel && isValue(first.cell(2)) && isValue(second.cell(3)):
			return at // with rows too many or too few, which is an error
		}
	}
	return none
}

// mayBeDataFrame recognizes that pandas numbers the rows and columns of any table.
func mayBeDataFrame(columns, rows int, first, second row) bool {
	inOrder := first.cells[0] == "0" && second.cells[0] == "1"
	full := !slices.Contains(first.cells, "") && !slices.Contains(second.cells, "") && min(len(first.cells), len(second.cells)) > columns
	return rows > columns+1 || isWord(first.cell(1)) && isWord(second.cell(1)) || columns <= 3 && (rows != columns || inOrder && full)
}

// isRowOfWeights guards a symmetric matrix without labels, whose first row also
// recurs down its first column. Numbers are labels only if they are whole, and
// either count up or follow a corner that is unlike the diagonal.
func isRowOfWeights(header []string, first row) bool {
	corner, labels := header[0], header[1:]
	switch {
	case slices.ContainsFunc(labels, func(cell string) bool { return !isValue(cell) }):
		return false
	case slices.ContainsFunc(labels, func(cell string) bool { return !isWhole(cell) }):
		return true
	case isNumber(corner):
		// With no corner, the header is shorter than its rows.
		return len(header) >= len(first.filled())
	}
	return corner != "" && isValue(corner) || corner == first.cell(1) && !countsUp(labels)
}

// countsUp recognizes 0, 1, 2, … and 1, 2, 3, ….
func countsUp(cells []string) bool {
	first := 1
	if len(cells) > 0 && cells[0] == "0" {
		first = 0
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// warnOfNumbersAsLabels speaks up where a first row of numbers has two readings.
func (t *table) warnOfNumbersAsLabels() {
	top := t.header
	if !t.labeled {
		top = t.sample[0].row
	}
	cells := top.filled()
	if t.Header != "" || len(cells) < 3 || slices.ContainsFunc(cells[1:], func(cell string) bool { return !isWhole(cell) }) {
		return
	}
	switch corner := cells[0]; {
	case t.labeled && corner == "" && t.sample[0].cell(1) == "":
		t.Doubt("took the numbers on line %d for labels; if they are weights, give --header no or put 0 in the corner", top.line)
	case !t.labeled && t.header.cells == nil && (corner == "" || len(cells) > 3 && countsUp(cells[1:])) && t.sample[min(1, len(t.sample)-1)].cells[0] == cells[1]:
		t.Doubt("took the numbers on line %d for weights; if they are labels, give --header yes or put a word in the corner", top.line)
	}
}
