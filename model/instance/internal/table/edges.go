package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// namedEdge is a row whose vertices have no numbers yet. A lone vertex has no to,
// and a gap in a melted matrix weighs +Inf.
type namedEdge struct {
	from, to string
	weight   float64
	line     int
}

// batchSize rows have their vertices looked up together, so that the cache
// misses overlap.
const batchSize = 128

func (t *table) readEdges() error {
	c := t.columns
	// Each edge has a line of its own, of at least four bytes.
	most := min(strings.Count(t.data.rest, "\n")+1, len(t.data.rest)/4, draft.MaxEdges)
	list := draft.EdgeList{Edges: make([]model.Edge, 0, most)}
	t.Used |= draft.WeightOptions | draft.EndOptions
	// A matrix that was melted into rows begins with its diagonal, and keeps its gaps.
	top := t.sample[0]
	melted := top.cell(c.from) == top.cell(c.to)
	var lone, gap witness
	rows := 0
	vertices := newVertexSet(len(t.data.rest))
	batch := make([]namedEdge, 0, batchSize)
	err := t.eachRow(func(r row) (err error) {
		from, to, weight := r.cell(c.from), r.cell(c.to), 1.0
		switch rows++; {
		case from != "" && to == "" && r.cell(c.weight) == "":
			lone.note(from, r.line)
		case from == "":
			return text.Errorf(r.line, "the edge %s has no vertex in %s", quoteRow(r), t.columnName(c.from))
		case to == "":
			return text.Errorf(r.line, "the edge %s has no vertex in %s", quoteRow(r), t.columnName(c.to))
		case c.weight == none:
		case melted && isNoEdge(r.cell(c.weight)):
			weight = math.Inf(1)
			gap.note(r.cell(c.weight), r.line)
		default:
			if weight, err = t.number(&r, c.weight, "weight"); err != nil {
				return err
			}
		}
		if batch = append(batch, namedEdge{from, to, weight, r.line}); len(batch) == batchSize {
			batch, err = batch[:0], addEdges(&list, vertices, batch)
		}
		return err
	})
	if err := cmp.Or(addEdges(&list, vertices, batch), err); err != nil {
		return err
	}
	if lone.line > 0 {
		t.Doubt("kept a label that stands alone in its row as a vertex: %v", lone)
	}
	if len(vertices.byLabel) > 0 {
		t.MentionLookalikes(vertices.labels)
	}
	t.mentionDoubtfulTop(vertices, &list)
	vertices.sortIfNumbered(&list)
	rule := "unit weights"
	if c.weight != none {
		rule = "weights from " + t.columnName(c.weight)
	}
	if t.header.cells == nil && [3]int{c.from, c.to, c.weight} == [3]int{0, 1, 2} {
		rule = "unnamed columns read as u v w"
	}
	t.Description = fmt.Sprintf("edge list %s, %s", t.source, rule)
	if err := t.SetEdges(vertices.labels, &list); err != nil {
		return err
	}
	if c.toX != none {
		t.placeEnds()
	}
	if n := len(vertices.labels); melted && rows >= n*(n+1)/2 {
		t.MentionZeros()
	} else if gap.line > 0 {
		t.Doubt("took weights such as %v for no edge, as in a melted matrix", gap)
	}
	return nil
}

// mentionDoubtfulTop points out a first edge that is cut off from the others as a
// header would be, and a header of two labels.
func (t *table) mentionDoubtfulTop(vertices *vertexSet, list *draft.EdgeList) {
	if t.Header != "" {
		return
	}
	if t.header.cells == nil {
		if edges := list.Edges; len(edges) > 2 && isWord(t.sample[0].cell(t.columns.from)) && !slices.ContainsFunc(edges[1:], func(e model.Edge) bool { return min(e.U, e.V) < 2 }) {
			t.Doubt("read line %d, %s, as an edge, which meets no other; if it is a header, give --header yes", t.sample[0].line, quoteRow(t.sample[0].row))
		}
		return
	}
	for _, column := range []int{t.columns.from, t.columns.to} {
		if t.columns.weight == none && !t.header.comment && !t.isPositional() && slices.Contains(vertices.labels, t.header.cell(column)) {
			t.Doubt("took line %d for a header, though %s is a vertex too; if it is an edge, give --header no", t.header.line, t.columnName(column))
			return
		}
	}
}

func addEdges(list *draft.EdgeList, vertices *vertexSet, batch []namedEdge) error {
	vertices.byShort.prefetch(batch)
	for _, e := range batch {
		u := vertices.find(e.from)
		if e.to != "" {
			if v := vertices.find(e.to); e.weight <= model.MaxWeight {
				if err := list.Add(u, v, e.weight, e.line); err != nil {
					return err
				}
			}
		}
		if err := draft.CheckSize(len(vertices.labels), 0); err != nil {
			return text.Errorf(e.line, "%w", err)
		}
	}
	return nil
}
