package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

func (t *table) readEdges() error {
	c := t.columns
	var list draft.EdgeList
	var lone witness
	vertices := vertexSet{byCell: map[string]int32{}, byLabel: map[string]int32{}}
	err := t.eachRow(func(r row) (err error) {
		from, to, weight := r.cell(c.from), r.cell(c.to), 1.0
		switch {
		case from != "" && to == "" && r.cell(c.weight) == "":
			lone.note(from, r.line)
			vertices.find(from)
			return nil
		case from == "":
			return text.Errorf(r.line, "the edge %s has no vertex in %s", quoteRow(r), t.columnName(c.from))
		case to == "":
			return text.Errorf(r.line, "the edge %s has no vertex in %s", quoteRow(r), t.columnName(c.to))
		case c.weight != none:
			if weight, err = t.parse(r.cell(c.weight), "weight", r.line); err != nil {
				return err
			}
		}
		u, v := vertices.find(from), vertices.find(to)
		if err := draft.CheckSize(len(vertices.labels), 0); err != nil {
			return text.Errorf(r.line, "%w", err)
		}
		return list.Add(u, v, weight, r.line)
	})
	if err != nil {
		return err
	}
	if lone.line > 0 {
		t.Warn("kept a label that stands alone in its row as a vertex: %v", lone)
	}
	t.warnOfLookalikes(vertices.labels)
	vertices.sortIfNumbered(&list)
	rule := "unit weights"
	if c.weight != none {
		rule = "weights from " + t.columnName(c.weight)
	}
	if t.header.cells == nil && c == (columns{from: 0, to: 1, weight: 2}) {
		rule = "unnamed columns read as u v w"
	}
	t.Description = fmt.Sprintf("edge list %s, %s", t.source, rule)
	return t.SetEdges(vertices.labels, &list)
}

// vertexSet numbers labels as they appear.
type vertexSet struct {
	labels          []string
	byCell, byLabel map[string]int32
	byNumber        []int32 // vertex + 1, to spare the commonest labels the map
}

// maxIndexed bounds byNumber to 4 MB.
const maxIndexed = 1 << 20

func (s *vertexSet) find(cell string) int {
	number, ok := text.Count(cell)
	if !ok || number >= maxIndexed || cell[0] == '0' && len(cell) > 1 {
		v, known := s.byCell[cell]
		if !known {
			v = s.add(cell)
			// A copy keeps the keys close together in memory.
			s.byCell[strings.Clone(cell)] = v
		}
		return int(v)
	}
	if number >= len(s.byNumber) {
		s.byNumber = append(s.byNumber, make([]int32, number+1-len(s.byNumber))...)
	}
	if s.byNumber[number] == 0 {
		s.byNumber[number] = s.add(cell) + 1
	}
	return int(s.byNumber[number] - 1)
}

func (s *vertexSet) add(cell string) int32 {
	name := label(cell)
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

// warnOfLookalikes points out two vertices that may be one, spelled two ways.
func (t *table) warnOfLookalikes(labels []string) {
	seen := make(map[string]string, len(labels))
	for _, name := range labels {
		key := strings.ToLower(name)
		if isWhole(name) {
			key = strings.TrimLeft(strings.TrimSuffix(name, ".0"), "0")
		}
		if other, ok := seen[key]; ok {
			t.Warn("kept %s and %s as two vertices; if they are one, spell them alike", text.Quote(other), text.Quote(name))
			return
		}
		seen[key] = name
	}
}
