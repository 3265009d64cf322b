package table

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// none is the position of a column that a table lacks.
const none = -1

// columns holds the positions of the columns that are read.
type columns struct {
	from, to, weight int
	label, x, y      int
	geographic       bool
}

// columnFinder resolves columns, and keeps the first error.
type columnFinder struct {
	*table
	headings
	err error
}

// find returns the column that a flag chooses, else the one with the best usual
// heading, else the fallback.
func (f *columnFinder) find(flag, chosen string, usual []string, fallback int) int {
	if chosen != "" {
		if at := f.named(chosen); at != none {
			return at
		}
		if position, ok := text.Count(chosen); ok && 1 <= position && position <= len(f.sample[0].cells) {
			return position - 1
		}
		f.fail("%s is %q, but no column has that heading or number; %s", flag, chosen, f.offer())
		return none
	}
	matches := draft.Matches(f.keys, usual)
	switch {
	case matches == nil:
		return fallback
	case len(matches) > 1 && f.keys[matches[0]] == f.keys[matches[1]]:
		f.fail("columns %d and %d are headed %s and %s; choose one with %s", matches[0]+1, matches[1]+1, f.columnName(matches[0]), f.columnName(matches[1]), flag)
	case len(matches) > 1 && flag != "--label-column":
		f.Warn("used the column %s and not %s; %s chooses", f.columnName(matches[0]), f.columnName(matches[1]), flag)
	}
	return matches[0]
}

func (f *columnFinder) fail(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

func (f *columnFinder) offer() string {
	if f.cells == nil {
		return fmt.Sprintf("line %d is %s", f.sample[0].line, quoteRow(f.sample[0].row))
	}
	return "the headings are " + draft.List(f.header.filled())
}

// others returns the columns, apart from the given ones, that hold anything.
func (f *columnFinder) others(taken ...int) (free []int) {
	for column := range f.sample[0].cells {
		if !slices.Contains(taken, column) && slices.ContainsFunc(f.sample, func(r sampled) bool { return r.cell(column) != "" }) {
			free = append(free, column)
		}
	}
	return free
}

func (f *columnFinder) edgeColumns() (c columns) {
	if c.weight = none; !f.UnitWeights {
		c.weight = f.find("--weight", f.Weight, draft.WeightNames, none)
	}
	// Ends with unknown headings are the first columns that are not the weight.
	ends := slices.DeleteFunc([]int{0, 1, 2}, func(column int) bool { return column == c.weight })
	c.from = f.find("--from-column", f.FromColumn, fromNames, ends[0])
	c.to = f.find("--to-column", f.ToColumn, toNames, ends[1])
	if c.from == c.to || c.weight == c.from || c.weight == c.to {
		f.fail("the two ends and the weight need a column each; choose them with --from-column, --to-column and --weight; %s", f.offer())
	}
	if c.weight != none || f.UnitWeights {
		return c
	}
	free := f.others(c.from, c.to)
	switch {
	case f.cells == nil && len(f.sample[0].cells) > 2 && len(free) == 0:
		c.weight = 2
	case len(free) == 0:
		f.fail("found no weights, as line %d is %s; if it is an edge, --unit-weights counts every edge as 1", f.sample[0].line, quoteRow(f.sample[0].row))
	case f.cells == nil:
		c.weight = free[0]
	default:
		if free = slices.DeleteFunc(free, func(column int) bool { return !f.anyIn(column, isNumber) }); len(free) != 1 {
			f.fail("no heading is a usual one for weights; name the column with --weight, or give --unit-weights; %s", f.offer())
			break
		}
		c.weight = free[0]
		f.Warn("took the weights from %s, the only other column of numbers; --weight chooses", f.columnName(c.weight))
	}
	return c
}

func (f *columnFinder) pointColumns() (c columns) {
	c.geographic = f.LatitudeColumn+f.LongitudeColumn != "" ||
		f.XColumn+f.YColumn == "" && f.has("", draft.LatitudeNames) && f.has("", draft.LongitudeNames)
	first := min(1, max(0, len(f.sample[0].filled())-2))
	if c.geographic {
		c.y = f.find("--latitude-column", f.LatitudeColumn, draft.LatitudeNames, first)
		c.x = f.find("--longitude-column", f.LongitudeColumn, draft.LongitudeNames, first+1)
	} else {
		c.x = f.find("--x-column", f.XColumn, draft.XNames, first)
		c.y = f.find("--y-column", f.YColumn, draft.YNames, first+1)
	}
	if c.x == c.y {
		f.fail("the two coordinates need a column each; choose them with --x-column and --y-column; %s", f.offer())
	}
	if slices.Contains(f.keys, "z") {
		f.Warn(`ignored the column "z": distances are in two dimensions`)
	}
	// With no usual heading, labels are the first text, or else what precedes the coordinates.
	free, fallback := f.others(c.x, c.y), none
	if at := slices.IndexFunc(free, func(column int) bool { return !f.allIn(column, isValue) }); at >= 0 {
		fallback = free[at]
	} else if len(free) == 1 && free[0] == 0 {
		fallback = 0
	}
	c.label = f.find("--label-column", f.LabelColumn, labelNames, fallback)
	return c
}
