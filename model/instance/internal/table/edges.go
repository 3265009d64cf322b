package table

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// namedEdge is a row whose vertices have no numbers yet. A lone vertex has no to.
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
	var lone witness
	vertices := newVertexSet()
	batch := make([]namedEdge, 0, batchSize)
	err := t.eachRow(func(r row) (err error) {
		from, to, weight := r.cell(c.from), r.cell(c.to), 1.0
		switch {
		case from != "" && to == "" && r.cell(c.weight) == "":
			lone.note(from, r.line)
		case from == "":
			return text.Errorf(r.line, "the edge %s has no vertex in %s", quoteRow(r), t.columnName(c.from))
		case to == "":
			return text.Errorf(r.line, "the edge %s has no vertex in %s", quoteRow(r), t.columnName(c.to))
		case c.weight != none:
			if weight, err = t.parse(r.cell(c.weight), "weight", r.line); err != nil {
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

func addEdges(list *draft.EdgeList, vertices *vertexSet, batch []namedEdge) error {
	vertices.byShort.prefetch(batch)
	for _, e := range batch {
		u := vertices.find(e.from)
		if e.to != "" {
			if err := list.Add(u, vertices.find(e.to), e.weight, e.line); err != nil {
				return err
			}
		}
		if err := draft.CheckSize(len(vertices.labels), 0); err != nil {
			return text.Errorf(e.line, "%w", err)
		}
	}
	return nil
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
