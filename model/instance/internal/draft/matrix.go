package draft

import (
	"fmt"
	"math"
	"strconv"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// SetMatrix makes the graph of a square matrix whose cells are +Inf for no edge.
// It ignores the diagonal.
func (d *Draft) SetMatrix(labels []string, cell func(row, column int) float64) (err error) {
	if err := CheckDense(len(labels)); err != nil {
		return err
	}
	joiner := d.NewJoiner(labels)
	d.Graph, err = model.NewDense(labels, func(u, v int) float64 { return joiner.Join(u, v, cell(u, v), cell(v, u)) })
	if err != nil {
		return err
	}
	return joiner.Finish()
}

// Joiner turns the two cells of each edge into one weight.
type Joiner struct {
	draft   *Draft
	labels  []string
	unequal int
	example string
}

// NewJoiner returns a Joiner for a matrix with these labels.
func (d *Draft) NewJoiner(labels []string) *Joiner { return &Joiner{draft: d, labels: labels} }

// Join returns the weight for the cells a at (u, v) and b at (v, u).
func (j *Joiner) Join(u, v int, a, b float64) float64 {
	if a == b {
		return a
	}
	if j.unequal++; j.unequal == 1 {
		j.example = j.show(u, v, a) + ", but " + j.show(v, u, b)
	}
	switch j.draft.Symmetrize {
	case "max":
		return max(a, b)
	case "mean":
		return (a + b) / 2
	}
	return min(a, b)
}

func (j *Joiner) show(row, column int, w float64) string {
	value := "no edge"
	if !math.IsInf(w, 1) {
		value = strconv.FormatFloat(w, 'g', -1, 64)
	}
	return fmt.Sprintf("row %s, column %s has %s", text.Quote(j.labels[row]), text.Quote(j.labels[column]), value)
}

// Finish refuses cells that differed, unless the options said how to join them.
func (j *Joiner) Finish() error {
	switch {
	case j.unequal == 0:
	case j.draft.Symmetrize == "":
		return fmt.Errorf("the matrix is asymmetric in %s of cells: %s; choose with --symmetrize min|max|mean", text.Plural(j.unequal, "pair"), j.example)
	default:
		j.draft.Description += fmt.Sprintf(", the %s of %s", j.draft.Symmetrize, text.Plural(j.unequal, "asymmetric pair"))
	}
	return nil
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
func (t Triangle) Matrix(n int, values []float64) func(row, column int) float64 {
	return func(row, column int) float64 {
		low, high := min(row, column), max(row, column)
		if t.Upper {
			// Read backwards, an upper triangle is a lower one.
			return values[len(values)-1-t.Cells(n-1-low)-(n-1-high)]
		}
		return values[t.Cells(high)+low]
	}
}
