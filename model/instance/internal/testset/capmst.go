package testset

import (
	"fmt"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// cellWidth is the width of a field in the files headed "n Q". Full fields run
// together: "  311000" is 31 and 1000.
const cellWidth = 4

// IsCapMST recognizes "n Q" or "n" above a row that starts with the diagonal's
// 1000 or 9999.
func IsCapMST(content string) bool {
	lines := text.NewLines(content)
	if !lines.Next() {
		return false
	}
	spaced, fixed := lines.Counts(1), lines.Counts(2)
	if spaced == nil && fixed == nil || !lines.Next() {
		return false
	}
	if diagonal := lines.Fields[0]; !strings.HasPrefix(diagonal, "1000") && !strings.HasPrefix(diagonal, "9999") {
		return false
	}
	if fixed != nil {
		// Three fields that fill their columns could as well be an edge.
		row := strings.TrimRight(lines.Text, " \t")
		return len(row)%cellWidth == 0 && (len(lines.Fields) != 3 || fixed[0] == 2)
	}
	columns, cells := len(lines.Fields), len(lines.Fields)
	for lines.Next() {
		cells += len(lines.Fields)
	}
	// A count above that many points or matrix rows is a table.
	return cells != spaced[0]*spaced[0] && cells != spaced[0]*columns
}

// ReadCapMST reads OR-Library's capacitated MST files: "n Q" above a matrix of
// order n+1 in fixed-width fields, or "n" above one with spaces. Rows may wrap.
func ReadCapMST(content string, d *draft.Draft) (err error) {
	lines := text.NewLines(content)
	if !lines.Next() || lines.Counts(1) == nil && lines.Counts(2) == nil {
		return lines.Expected(`the header "n Q" or "n"`)
	}
	fixed := len(lines.Fields) == 2
	n := lines.Counts(len(lines.Fields))[0] + 1
	if err := draft.CheckDense(n); err != nil {
		return lines.Errorf("%w", err)
	}
	var values []float64
	for lines.Next() {
		fields := lines.Fields
		if fixed {
			fields = fields[:0]
			for row := strings.TrimRight(lines.Text, " \t"); row != ""; {
				width := min(cellWidth, len(row))
				fields, row = append(fields, strings.TrimSpace(row[:width])), row[width:]
			}
		}
		if values, err = appendNumbers(values, lines, fields, "weight"); err != nil {
			return err
		}
	}
	// Some files end in the weight of a known solution.
	if len(values) != n*n && len(values) != n*n+1 || lines.Err != nil {
		return lines.Errorf("the header claims a matrix of %d × %[1]d cells, but the file holds %d", n, len(values))
	}
	d.Description = fmt.Sprintf("OR-Library capacitated MST matrix (its usual root is %d), weights as listed", n)
	return d.SetMatrix(model.Numbered(n, 1), square(n, values))
}
