package table

import (
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// matrixLabels returns the labels, if any, and puts the rows in the columns' order.
func (t *table) matrixLabels(rows []matrixRow) ([]string, error) {
	var above, beside []string
	for _, cell := range t.header.filled() {
		above = append(above, label(cell))
	}
	if !t.labeled {
		return above, nil
	}
	for _, r := range rows {
		beside = append(beside, r.label)
	}
	if above == nil {
		return beside, nil
	}
	heads := func(name string) func(string) bool {
		return func(side string) bool { return strings.EqualFold(name, side) || name == heading.AsInR(side) }
	}
	if corner := above[0]; corner == "" || !slices.ContainsFunc(beside, heads(corner)) || len(above) > len(rows) && slices.ContainsFunc(above[1:], heads(corner)) {
		above = above[1:]
	}
	order, strays := matchLabels(above, beside)
	// Where one side only counts, as pandas and R may have it, the other has the labels.
	if len(above) == len(rows) && len(strays) > 0 {
		unmatched := len(strays) == len(rows)
		if heading.Numbered(above) && (unmatched || countsUp(beside)) {
			return beside, nil
		} else if countsUp(beside) && unmatched {
			return above, nil
		}
	}
	if len(strays) > 0 {
		stray := rows[strays[0]]
		return nil, text.Errorf(stray.line, "the row %s has no column of its own in the header; a matrix needs the same labels both ways", text.Quote(stray.label))
	}
	if j := slices.Index(order, none); j >= 0 {
		return nil, text.Errorf(t.header.line, "the header has %d labels, but the matrix has %d rows, and none for %s", len(above), len(rows), text.Quote(above[j]))
	}
	unordered := slices.Clone(rows)
	for j, i := range order {
		rows[j], above[j] = unordered[i], beside[i]
	}
	return above, nil
}

// matchLabels returns the row of each column, or none, and the rows that have no column.
func matchLabels(above, beside []string) (order, strays []int) {
	order, columns := slices.Repeat([]int{none}, len(above)), map[string][]int{}
	for j, name := range above {
		key := strings.ToLower(name)
		columns[key] = append(columns[key], j)
	}
	for i, name := range beside {
		key := strings.ToLower(name)
		if len(columns[key]) == 0 {
			key = strings.ToLower(heading.AsInR(name))
		}
		free := columns[key]
		if len(free) == 0 {
			strays = append(strays, i)
			continue
		}
		// Letter case matters only among labels that differ in nothing else.
		if exact := slices.IndexFunc(free, func(j int) bool { return above[j] == name }); exact > 0 {
			free[0], free[exact] = free[exact], free[0]
		}
		order[free[0]], columns[key] = i, free[1:]
	}
	return order, strays
}
