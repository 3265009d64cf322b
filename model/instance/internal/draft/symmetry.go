package draft

import (
	"fmt"
	"math"
	"strconv"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Joiner turns the two cells of each edge into one weight.
type Joiner struct {
	draft   *Draft
	labels  []string
	unequal int
	example string
	hasZero bool // one of the unequal cells
	rounded bool // some cells differed as single precision does
}

// NewJoiner returns a Joiner for a matrix with these labels.
func (d *Draft) NewJoiner(labels []string) *Joiner { return &Joiner{draft: d, labels: labels} }

// Two cells that differ by no more than such a share are one number, computed twice.
const (
	doubleRounding = 1e-12 // far below the tolerance of a proof
	singleRounding = 0x1p-22
)

// Join returns the weight for the cells a at (u, v) and b at (v, u).
func (j *Joiner) Join(u, v int, a, b float64) float64 {
	if a == b {
		return a
	}
	// Whole numbers, and gaps, are exact.
	share, exact := math.Abs(a-b)/min(math.Abs(a), math.Abs(b)), a == math.Trunc(a) && b == math.Trunc(b)
	if !exact && share <= singleRounding {
		j.rounded = j.rounded || share > doubleRounding
	} else if j.unequal++; j.unequal == 1 {
		j.example, j.hasZero = j.show(u, v, a)+", but "+j.show(v, u, b), a == 0 || b == 0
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
	case j.unequal == 0 && j.rounded && j.draft.Symmetrize == "":
		j.draft.Warn("took the smaller of two cells that differ from their seventh digit on; --symmetrize chooses")
	case j.unequal == 0:
	case j.draft.Symmetrize == "":
		advice := "choose with --symmetrize min|max|mean"
		if j.hasZero {
			advice += ", and add --zero-is-missing if a zero means no edge"
		}
		return fmt.Errorf("the matrix is asymmetric in %s of cells: %s; %s", text.Plural(j.unequal, "pair"), j.example, advice)
	default:
		j.draft.Description += fmt.Sprintf(", the %s of %s", j.draft.Symmetrize, text.Plural(j.unequal, "asymmetric pair"))
	}
	return nil
}
