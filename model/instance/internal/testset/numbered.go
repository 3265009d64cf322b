// Package testset reads the formats of the public test sets, whose vertices are
// numbered: Santos, OR-Library, SteinLib, DIMACS, Matrix Market and TSPLIB.
package testset

import (
	"fmt"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// headLines is how far into a file its signature may stand.
const headLines = 200

// numbered is an edge list under a header that counts its vertices and edges.
type numbered struct {
	draft.EdgeList
	lines           *text.Lines
	vertices, edges int // as claimed
	first           int // the number of the first vertex
}

// newNumbered checks the claims on the current line.
func newNumbered(lines *text.Lines, vertices, edges, first int) (*numbered, error) {
	if err := draft.CheckClaim(vertices, edges); err != nil {
		return nil, lines.Errorf("%w", err)
	}
	return &numbered{lines: lines, vertices: vertices, edges: edges, first: first}, nil
}

func (g *numbered) vertex(field string) (int, error) {
	v, ok := text.Count(field)
	if !ok || v < g.first || v-g.first >= g.vertices {
		return 0, g.lines.Errorf("the vertex %s is not one of %d to %d", text.Quote(field), g.first, g.first+g.vertices-1)
	}
	return v - g.first, nil
}

// entry parses the fields "u v w", or "u v" for the weight 1 if not weighted.
func (g *numbered) entry(fields []string, weighted bool) (e model.Edge, err error) {
	e.Weight = 1
	switch {
	case weighted && len(fields) != 3:
		return e, g.lines.Expected("two vertices and a weight")
	case !weighted && len(fields) != 2:
		return e, g.lines.Expected("two vertices")
	case weighted:
		if e.Weight, err = text.Number(fields[2], "weight", g.lines.Number); err != nil {
			return e, err
		}
	}
	if e.U, err = g.vertex(fields[0]); err != nil {
		return e, err
	}
	e.V, err = g.vertex(fields[1])
	return e, err
}

func (g *numbered) add(fields []string, weighted bool) error {
	e, err := g.entry(fields, weighted)
	if err != nil {
		return err
	}
	return g.Add(e.U, e.V, e.Weight, g.lines.Number)
}

// checkCount holds the header to what was found.
func (g *numbered) checkCount(found int) error {
	if g.lines.Err == nil && found != g.edges {
		return fmt.Errorf("the header claims %s, but the file holds %d", text.Plural(g.edges, "edge"), found)
	}
	return g.lines.Err
}

func (g *numbered) finish(d *draft.Draft) error {
	if err := g.checkCount(g.Len()); err != nil {
		return err
	}
	return d.SetEdges(model.Numbered(g.vertices, g.first), &g.EdgeList)
}

// appendNumbers parses fields of the current line.
func appendNumbers(values []float64, lines *text.Lines, fields []string, what string) ([]float64, error) {
	for _, field := range fields {
		x, err := text.Number(field, what, lines.Number)
		if err != nil {
			return nil, err
		}
		values = append(values, x)
	}
	return values, nil
}

// unplaced returns n unknown positions.
func unplaced(n int) []model.Point {
	points := make([]model.Point, n)
	for v := range points {
		points[v] = geometry.Nowhere
	}
	return points
}

func square(n int, values []float64) func(row, column int) float64 {
	return func(row, column int) float64 { return values[row*n+column] }
}
