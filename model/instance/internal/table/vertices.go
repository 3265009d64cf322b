package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// vertexSet numbers labels as they appear. Finding a cell's vertex is most of
// the time that an edge list takes, so each kind of cell has its own index.
type vertexSet struct {
	labels   []string
	byLabel  map[string]int32 // those that byNumber lacks
	byNumber []int32          // vertex + 1
	indexed  int              // byNumber takes the numbers below it
	byShort  shortIndex
	byLong   map[string]int32
}

// newVertexSet keeps byNumber within 4 MB, or half the size of a larger file.
func newVertexSet(fileBytes int) *vertexSet {
	return &vertexSet{byLabel: map[string]int32{}, indexed: max(1<<20, fileBytes/8), byShort: newShortIndex(), byLong: map[string]int32{}}
}

func (s *vertexSet) find(cell string) int {
	if number, ok := s.number(cell); ok {
		return int(s.addNumber(number, cell))
	}
	if len(cell) <= len(shortCell{}) {
		return int(s.byShort.find(cell, s.add))
	}
	v, known := s.byLong[cell]
	if !known {
		v = s.add(cell)
		s.byLong[cell] = v
	}
	return int(v)
}

// number returns where byNumber has a label, if it is a number without spare zeros.
func (s *vertexSet) number(label string) (number int, ok bool) {
	number, ok = text.Count(label)
	return number, ok && number < s.indexed && (label[0] != '0' || len(label) == 1)
}

func (s *vertexSet) addNumber(number int, label string) int32 {
	if number >= len(s.byNumber) {
		s.byNumber = append(s.byNumber, make([]int32, number+1-len(s.byNumber))...)
	}
	if s.byNumber[number] == 0 {
		s.labels = append(s.labels, strings.Clone(label))
		s.byNumber[number] = int32(len(s.labels))
	}
	return s.byNumber[number] - 1
}

func (s *vertexSet) add(cell string) int32 {
	name := label(cell)
	if number, ok := s.number(name); ok {
		return s.addNumber(number, name)
	}
	v, known := s.byLabel[name]
	if !known {
		v = int32(len(s.labels))
		s.byLabel[name], s.labels = v, append(s.labels, name)
	}
	return v
}

// sortIfNumbered orders vertices that are all numbers by value, so that the
// graph does not depend on the order of the rows.
func (s *vertexSet) sortIfNumbered(list *draft.EdgeList) {
	type numbered struct{ number, vertex int }
	order := make([]numbered, len(s.labels))
	for v, name := range s.labels {
		number, ok := text.Count(name)
		if !ok {
			return
		}
		order[v] = numbered{number, v}
	}
	slices.SortFunc(order, func(a, b numbered) int { return cmp.Or(a.number-b.number, a.vertex-b.vertex) })
	labels, rank := make([]string, len(order)), make([]int32, len(order))
	for i, entry := range order {
		labels[i], rank[entry.vertex] = s.labels[entry.vertex], int32(i)
	}
	s.labels = labels
	for i := range list.Edges {
		e := &list.Edges[i]
		e.U, e.V = int(rank[e.U]), int(rank[e.V])
	}
}
