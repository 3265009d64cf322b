package draft

import (
	"math"

	"github.com/bdmst/bdmst/model"
)

// Cells gives a matrix's cells, which are +Inf for no edge.
type Cells func(row, column int) float64

// SetMatrix makes the graph of a square matrix. It ignores the diagonal.
func (d *Draft) SetMatrix(labels []string, cell Cells) (err error) {
	n := len(labels)
	if err := CheckDense(n); err != nil {
		return err
	}
	if d.Used |= ZeroOption; d.ZeroIsMissing {
		cell = cell.withoutZeros()
	}
	joiner := d.NewJoiner(labels)
	weight := func(u, v int) float64 { return joiner.Join(u, v, cell(u, v), cell(v, u)) }
	transposed := Cells(func(row, column int) float64 { return cell(column, row) })
	if above, below := cell.hasWeightsAbove(n), transposed.hasWeightsAbove(n); above != below {
		if weight = cell; below {
			weight = transposed
		}
		d.Description += ", from the one side of the diagonal that has any"
	}
	if d.Graph, err = model.NewDense(labels, weight); err != nil {
		return err
	}
	return joiner.Finish()
}

func (cell Cells) withoutZeros() Cells {
	return func(row, column int) float64 {
		if w := cell(row, column); w != 0 {
			return w
		}
		return math.Inf(1)
	}
}

// hasWeightsAbove reports whether there are more than zeros and gaps above the diagonal.
func (cell Cells) hasWeightsAbove(n int) bool {
	for column := range n {
		for row := range column {
			if w := cell(row, column); w != 0 && !math.IsInf(w, 1) {
				return true
			}
		}
	}
	return false
}

// Triangle is how a list of numbers fills a symmetric matrix, row by row.
type Triangle struct{ Upper, Diagonal bool }

// Cells returns the length of the list for a matrix of order n.
func (t Triangle) Cells(n int) int {
	if t.Diagonal {
		return n * (n + 1) / 2
	}
	return n * (n - 1) / 2
}

// Matrix returns the cells off the diagonal of the matrix that values fill.
func (t Triangle) Matrix(n int, values []float64) Cells {
	return func(row, column int) float64 {
		low, high := min(row, column), max(row, column)
		if t.Upper {
			// Read backwards, an upper triangle is a lower one.
			return values[len(values)-1-t.Cells(n-1-low)-(n-1-high)]
		}
		return values[t.Cells(high)+low]
	}
}
