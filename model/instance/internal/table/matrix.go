package table

import (
	"cmp"
	"fmt"
	"math"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// matrixRow holds a row's values up to the last that is not blank. No edge is +Inf.
type matrixRow struct {
	label  string
	values []float64
	cells  int // with the blanks at the end
	line   int
	faults []fault // the first two
}

// fault is a cell that is not a value.
type fault struct {
	column int
	cell   string
	err    error
}

func (r matrixRow) at(column int) float64 {
	if column >= len(r.values) {
		return math.Inf(1)
	}
	return r.values[column]
}

func (t *table) readMatrix() error {
	t.labeled = t.beginsWithLabels()
	rows, err := t.matrixRows()
	if err != nil {
		return err
	}
	labels, err := t.matrixLabels(rows)
	if err != nil {
		return err
	}
	if err := cmp.Or(checkFaults(rows), checkMargin(rows, labels)); err != nil {
		return err
	}
	n, shape, cell := t.triangle(rows, labels)
	if cell == nil {
		if shape, cell, err = t.square(rows); err != nil {
			return err
		}
		n = len(rows)
	}
	if labels == nil {
		labels, shape = model.Numbered(n, 1), shape+" without labels"
	} else if len(labels) != n {
		return text.Errorf(t.header.line, "the header has %d labels, but the matrix has %d rows", len(labels), n)
	}
	t.warnOfNumbersAsLabels()
	t.Distinguish(labels)
	t.Description = fmt.Sprintf("%s %s, weights as listed", shape, t.source)
	if err = t.SetMatrix(labels, cell); err == nil {
		t.MentionZeros()
		t.MentionMinusOnes()
	}
	return err
}

func (t *table) matrixRows() (rows []matrixRow, err error) {
	err = t.eachRow(func(r row) (err error) {
		m, cells := matrixRow{cells: len(r.cells), line: r.line}, r.filled()
		if t.labeled {
			m.label, m.cells, cells = label(cells[0]), m.cells-1, cells[1:]
		}
		if err := draft.CheckDense(max(len(rows)+1, len(cells))); err != nil {
			return text.Errorf(r.line, "%w", err)
		}
		m.values = make([]float64, len(cells))
		for j, cell := range cells {
			if isNoEdge(cell) {
				m.values[j] = math.Inf(1)
			} else if m.values[j], err = t.number(&r, j+len(r.cells)-m.cells, "weight"); err != nil {
				if m.values[j], m.faults = 0, append(m.faults, fault{j, cell, err}); len(m.faults) == 2 {
					break
				}
			}
		}
		rows = append(rows, m)
		return nil
	})
	return rows, err
}

// checkFaults allows one mark, such as x, all along the diagonal, which in an
// upper triangle begins each row.
func checkFaults(rows []matrixRow) error {
	marks := map[string]int{}
	isOnDiagonal := func(f fault, i int) bool {
		return f.column == i || f.column == 0 && len(rows[i].values) == len(rows)-i && rows[i].cells < len(rows)
	}
	for i, r := range rows {
		for _, f := range r.faults {
			if isOnDiagonal(f, i) {
				marks[f.cell]++
			}
		}
	}
	// A fault off the diagonal comes first, as it may have hidden its row's mark.
	for _, onDiagonal := range []bool{false, true} {
		for i, r := range rows {
			for _, f := range r.faults {
				if isOnDiagonal(f, i) == onDiagonal && (!onDiagonal || marks[f.cell] < len(rows) || len(r.faults) > 1) {
					return fmt.Errorf("%w; for no edge, leave the cell blank or write inf", f.err)
				}
			}
		}
	}
	return nil
}

// checkMargin refuses a last row and column that add up the others.
func checkMargin(rows []matrixRow, labels []string) error {
	others, last := rows[:len(rows)-1], rows[len(rows)-1]
	if len(others) < 2 || len(labels) != len(rows) {
		return nil
	}
	name := labels[len(others)]
	if !heading.Total.Has(name) && name != "All" {
		return nil
	}
	sum := 0.0
	for _, r := range others {
		if w := r.at(0); !math.IsInf(w, 1) {
			sum += w
		}
	}
	for _, count := range []int{1, len(others) - 1, len(others)} {
		// A mean may be rounded.
		if math.Abs(last.at(0)*float64(count)-sum) <= math.Abs(sum)/100 {
			return text.Errorf(last.line, "the last row, %s, is a total and not a vertex; remove it and its column", text.Quote(name))
		}
	}
	return nil
}

// triangle reads rows that each have one value more, or each one fewer, than the
// last. Otherwise it returns a nil cell. The rows include the diagonal if the
// labels leave no doubt, or else if it would be all zeros.
func (t *table) triangle(rows []matrixRow, labels []string) (n int, shape string, cell func(row, column int) float64) {
	n = len(rows)
	for _, upper := range []bool{false, true} {
		shortest := len(rows[0].values)
		if upper {
			shortest = len(rows[n-1].values)
		}
		fits, zeros := shortest <= 1 && n > 1, true
		var values []float64
		for i := 0; i < n && fits; i++ {
			length, diagonal := shortest+i, i
			if upper {
				length, diagonal = shortest+n-1-i, 0
			}
			// A square with a blank end to each row can have these lengths too.
			fits = len(rows[i].values) == length && (!upper || shortest == 1 || rows[i].cells < n)
			zeros = zeros && (rows[i].at(diagonal) == 0 || math.IsInf(rows[i].at(diagonal), 1))
			values = append(values, rows[i].values...)
		}
		if !fits || upper && rows[n-1].cells >= n && !zeros {
			continue
		}
		layout, shape := draft.Triangle{Upper: upper, Diagonal: shortest == 1 && (zeros || len(labels) == n)}, "lower-triangular matrix"
		if upper {
			shape = "upper-triangular matrix"
		}
		switch {
		case shortest == 1 && !layout.Diagonal:
			n++
			t.Doubt("read the triangle as one with no diagonal, for %d vertices, as a diagonal would be zero", n)
		case layout.Diagonal && !zeros:
			t.Warn("dropped the self-loops on the matrix's diagonal")
		}
		return n, shape, layout.Matrix(n, values)
	}
	return n, "", nil
}

// square reads full rows. If one side of the diagonal is blank, the other is the matrix.
func (t *table) square(rows []matrixRow) (shape string, cell func(row, column int) float64, _ error) {
	n := len(rows)
	var above, below, loops bool
	for _, r := range rows {
		if len(r.values) > n {
			return "", nil, text.Errorf(r.line, "the row has %d values, but the matrix has %d rows", len(r.values), n)
		}
	}
	for i, r := range rows {
		for j, w := range r.values {
			if !math.IsInf(w, 1) {
				above, below, loops = above || j > i, below || j < i, loops || j == i && w != 0
			}
		}
	}
	for i, r := range rows {
		// Only a lower triangle may stop at its diagonal.
		if r.cells < n && (above || r.cells < i) {
			return "", nil, text.Errorf(r.line, "the row has %d values, but the matrix has %d rows", r.cells, n)
		}
	}
	if loops {
		t.Warn("dropped the self-loops on the matrix's diagonal")
	}
	switch {
	case above && !below:
		return "upper-triangular matrix", func(i, j int) float64 { return rows[min(i, j)].at(max(i, j)) }, nil
	case below && !above:
		return "lower-triangular matrix", func(i, j int) float64 { return rows[max(i, j)].at(min(i, j)) }, nil
	}
	return "matrix", func(i, j int) float64 { return rows[i].at(j) }, nil
}
