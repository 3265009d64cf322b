package table

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// shape is what columns with no names show. Its columns count from after any index.
type shape struct {
	*table
	width   int
	numeric bool // the first two columns are

	forEdges, forPoints evidence
}

func (t *table) findShape() shape {
	s := shape{table: t, numeric: t.allIn(t.index, isValue) && t.allIn(t.index+1, isValue)}
	for _, r := range t.sample {
		s.width = max(s.width, len(r.filled())-t.index)
	}
	s.forEdges, s.forPoints = s.weigh()
	return s
}

func (s shape) all(column int, test func(string) bool) bool { return s.allIn(s.index+column, test) }

// weigh returns the evidence for edges and for points. The first case that fits decides.
func (s shape) weigh() (edges, points evidence) {
	whole := s.all(0, isWholeOrBlank) && s.all(1, isWholeOrBlank)
	switch {
	case s.width < 2 || !slices.ContainsFunc(s.sample, func(r sampled) bool { return len(r.filled()) == s.index+2 || slices.ContainsFunc(r.cells, isNumber) }):
		return impossible, impossible
	case s.width == 2 && s.anyIn(s.index+1, isFraction) && s.mostIn(s.index, isValue) && s.mostIn(s.index+1, isValue):
		return impossible, likely
	case s.width == 2 && !s.numeric:
		return likely, impossible
	case s.width == 2 && (!whole || s.index > 0 && s.anyIn(0, isWord)):
		return impossible, likely
	case s.width == 2 && s.header.cells != nil && !s.makeGraph():
		return possible, likely
	case s.width == 2:
		return possible, possible
	case s.isLabeledPoints():
		return possible, likely
	case s.numeric && (s.width > 3 && s.all(3, isValue) || !whole):
		return possible, possible
	case s.numeric:
		return s.weighTriples()
	case s.all(1, isValue) && (s.width > 3 || !s.all(1, isWholeOrBlank)):
		return possible, possible
	}
	return likely, impossible
}

// makeGraph reports whether the first two columns, as edges, are connected.
func (s shape) makeGraph() bool {
	values, labels := s.values([]int{s.index, s.index + 1})
	return relate(values[0], values[1], labels).connected
}

func isWholeOrBlank(cell string) bool { return !isFraction(cell) }

// isLabeledPoints recognizes a first column that names each row, before two of
// numbers, of which the first does not look like the number of a vertex.
func (s shape) isLabeledPoints() bool {
	first := s.index
	if !s.mostIn(first+1, isValue) || !s.anyIn(first+1, isNumber) || s.anyIn(first+3, func(cell string) bool { return cell != "" && isValue(cell) }) {
		return false
	}
	fractions := s.anyIn(first+1, isFraction)
	if s.all(0, isWord) {
		return fractions || s.isDistinct(first)
	}
	return fractions && s.all(0, isWhole) && s.isDistinct(first)
}

// weighTriples takes three columns of numbers for u v w, unless they may be id x y.
func (s shape) weighTriples() (edges, points evidence) {
	if !s.isDistinct(s.index) || len(s.sample) < 3 {
		return likely, impossible
	}
	// If the first column counts the rows, then in a connected graph most values
	// of the second are among those numbers.
	rows, strangers, counting := 0, map[string]bool{}, true
	base, _ := text.Count(s.sample[0].cell(s.index))
	for ahead := s.data.fork(); counting && ahead.next(); rows++ {
		id, ok := text.Count(ahead.cell(s.index))
		counting = ok && id == base+rows && base <= 1
	}
	for _, cell := range cellsIn(s.sample, s.index+1) {
		if v, ok := text.Count(cell); !ok || v > base+rows {
			strangers[cell] = true
		}
	}
	if counting && len(strangers) > 1 {
		return possible, possible
	}
	return likely, possible
}
