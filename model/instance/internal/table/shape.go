package table

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// classify decides the kind of a table that does not name its columns.
func (t *table) classify() error {
	first := t.sample[0]
	width := 0
	for _, r := range t.sample {
		width = max(width, len(r.filled()))
	}
	numeric := t.allIn(0, isValue) && t.allIn(1, isValue)
	t.Format = Edges
	switch {
	case !t.UnitWeights && t.Weight == "" && t.looksLikeMatrix(width):
		t.Format = Matrix
		if width == 3 && len(t.sample) == 3 && len(first.filled()) == 3 && len(t.sample[2].filled()) == 3 {
			t.Warn("read three rows of three numbers as a matrix, as their diagonal is zero; --format edges reads them as u v w")
		}
	case width < 2 || !t.UnitWeights && !slices.ContainsFunc(t.sample, func(r sampled) bool { return len(r.filled()) == 2 || slices.ContainsFunc(r.cells, isNumber) }):
		return text.Errorf(first.line, "%s is not a row of an edge list, of points or of a matrix, nor the start of a known format; --format or --separator may help", quoteRow(first.row))
	case t.UnitWeights || t.Weight != "":
	case len(first.filled()) == 2 && width == 2 && len(first.cells) == 2 || width == 2 && numeric:
		return t.classifyPairs(numeric)
	case t.isLabeledPoints():
		t.Format = Points
		t.Warn("read the unnamed columns as label, x, y; --format edges reads u v w, and --latitude-column 2 --longitude-column 3 reads degrees")
	case numeric && width > 3 && t.allIn(3, isValue):
		return text.Errorf(first.line, "the table has %d unnamed columns of numbers, but is not a square matrix; give --format edges for u v w, --format points for id x y, or --format matrix", width)
	case numeric:
		return t.classifyTriples()
	case t.allIn(1, isValue) && width > 3, t.allIn(1, isValue) && !t.allIn(1, isWholeOrBlank):
		return text.Errorf(first.line, "rows such as %s could be edges, points or part of a matrix; give --format edges, --format points or --format matrix", quoteRow(first.row))
	case width > 3:
		t.Warn("read the first three unnamed columns as u v w and ignored the rest; --weight N picks another column")
	}
	return nil
}

func isWholeOrBlank(cell string) bool { return isWhole(cell) || !isNumber(cell) }

// looksLikeMatrix recognizes a triangle, or a square. A square of up to three
// columns could be edges or points, and needs a diagonal of zeros or blanks.
func (t *table) looksLikeMatrix(width int) bool {
	labels := 0
	if !t.anyIn(0, isValue) {
		labels = 1
	}
	if !t.allIn(labels, isValue) {
		return false
	}
	rising, falling, hollow := true, true, true
	for i, r := range t.sample {
		step := len(r.filled()) - len(t.sample[0].filled())
		rising, falling = rising && step == i, falling && step == -i
		diagonal := r.cell(labels + i)
		hollow = hollow && (isNoEdge(diagonal) || isNumber(diagonal) && read(diagonal).point == 0 && read(diagonal).comma == 0)
	}
	if len(t.sample) > 2 && (rising && len(t.sample[0].filled()) <= labels+1 || falling && (len(t.sample) == sampleSize || len(t.sample[len(t.sample)-1].filled()) <= labels+1)) {
		return true
	}
	n := t.data.count(width + 2)
	square := n == width-labels || n > width-labels && n == len(t.sample[0].cells)-labels
	return square && n > 1 && (hollow || n > 3)
}

func (t *table) classifyPairs(numeric bool) error {
	if !numeric {
		return nil
	}
	if t.allIn(0, isWhole) && t.allIn(1, isWhole) {
		return text.Errorf(t.sample[0].line, "two unnamed columns of whole numbers could be points or edges; give --format points, or --unit-weights for edges")
	}
	t.Format = Points
	t.Warn("read the two unnamed columns as x, y; --latitude-column 1 --longitude-column 2 reads degrees")
	return nil
}

// isLabeledPoints recognizes a first column that names each row, before two of
// numbers, of which the first does not look like the number of a vertex.
func (t *table) isLabeledPoints() bool {
	if !t.allIn(1, isValue) || !t.anyIn(1, isNumber) || t.anyIn(3, func(cell string) bool { return cell != "" && isValue(cell) }) {
		return false
	}
	fractions := !t.allIn(1, isWholeOrBlank)
	if !t.anyIn(0, isValue) {
		return fractions || t.firstColumnIsUnique()
	}
	return fractions && t.allIn(0, isWhole) && t.firstColumnIsUnique()
}

func (t *table) firstColumnIsUnique() bool {
	seen := map[string]bool{}
	for _, r := range t.sample {
		seen[r.cell(0)] = true
	}
	return len(seen) == len(t.sample)
}

// classifyTriples takes three columns of numbers for u v w, unless they look
// like something else.
func (t *table) classifyTriples() error {
	if !t.allIn(0, isWholeOrBlank) || !t.allIn(1, isWholeOrBlank) {
		return text.Errorf(t.sample[0].line, "three unnamed columns of numbers, with fractions in the first two, are no usual edges or points; give --format edges, or --x-column and --y-column")
	}
	if !t.firstColumnIsUnique() || len(t.sample) < 3 {
		return nil
	}
	// If the first column counts the rows, then in a connected graph most values
	// of the second are among those numbers.
	rows, strangers, counting := 0, map[string]bool{}, true
	base, _ := text.Count(t.sample[0].cells[0])
	for s := t.data.fork(); counting && s.next(); rows++ {
		id, ok := text.Count(s.cells[0])
		counting = ok && id == base+rows && base <= 1
	}
	for _, r := range t.sample {
		if v, ok := text.Count(r.cell(1)); !ok || v > base+rows {
			strangers[r.cell(1)] = true
		}
	}
	if counting && len(strangers) > 1 {
		return text.Errorf(t.sample[0].line, "the first column counts the rows, so three unnamed columns could be id x y or u v w; give --format points or --format edges")
	}
	t.Warn("read three unnamed columns of numbers as the edges u v w; --format points reads them as id x y")
	return nil
}
