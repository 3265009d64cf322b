package testset

import (
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// banner returns the first line that is not blank, in lower case.
func banner(content string) string {
	const longest = 200
	content = strings.TrimSpace(content)
	line, _, _ := strings.Cut(content[:min(len(content), longest)], "\n")
	return strings.ToLower(line)
}

// IsMatrixMarket recognizes the banner.
func IsMatrixMarket(content string) bool {
	return strings.HasPrefix(strings.TrimPrefix(banner(content), "%"), "%matrixmarket")
}

// ReadMatrixMarket reads a square real, integer or pattern matrix.
func ReadMatrixMarket(content string, d *draft.Draft) error {
	kind := strings.Fields(banner(content))
	if len(kind) != 5 || !slices.Contains([]string{"coordinate", "array"}, kind[2]) ||
		!slices.Contains([]string{"real", "double", "integer", "pattern"}, kind[3]) || !slices.Contains([]string{"general", "symmetric"}, kind[4]) {
		return text.Errorf(1, `expected "%%%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric", found %s`, text.Quote(banner(content)))
	}
	dense, weighted, symmetric := kind[2] == "array", kind[3] != "pattern", kind[4] == "symmetric"
	lines, counts := text.NewLines(content), 3
	if dense {
		counts = 2
	}
	size := lines.NextCounts(counts)
	if size == nil || size[0] != size[1] {
		return lines.Expected("the size of a square matrix")
	}
	d.Description = "Matrix Market, weights as listed"
	if dense {
		return readArray(lines, size[0], symmetric, d)
	}
	if !weighted {
		d.Description = "Matrix Market pattern, unit weights"
	}
	g, err := newNumbered(lines, size[0], size[2], 1)
	for err == nil && lines.Next() {
		err = g.add(lines.Fields, weighted)
	}
	if err == nil && weighted && !symmetric {
		if err = g.checkCount(g.Len()); err == nil {
			return symmetrizeEntries(g, d)
		}
	}
	if err != nil {
		return err
	}
	return g.finish(d)
}

// symmetrizeEntries joins the entries (u, v) and (v, u). One alone is an edge.
func symmetrizeEntries(g *numbered, d *draft.Draft) error {
	labels := model.Numbered(g.vertices, 1)
	var upper, lower []model.Edge
	for _, e := range g.Edges {
		if e.U < e.V {
			upper = append(upper, e)
		} else {
			lower = append(lower, e)
		}
	}
	mirror, err := model.NewSparse(labels, lower)
	if err != nil {
		return err
	}
	matched := make(map[model.Pair]bool)
	joiner := d.NewJoiner(labels)
	for i, e := range upper {
		if w, ok := mirror.Weight(e.U, e.V); ok {
			upper[i].Weight = joiner.Join(e.U, e.V, e.Weight, w)
			matched[model.Pair{U: e.V, V: e.U}] = true
		}
	}
	if err := joiner.Finish(); err != nil {
		return err
	}
	g.Edges = append(upper, slices.DeleteFunc(lower, func(e model.Edge) bool { return matched[model.Pair{U: e.U, V: e.V}] })...)
	return d.SetEdges(labels, &g.EdgeList)
}

// readArray reads the cells column by column; if symmetric, from the diagonal down.
func readArray(lines *text.Lines, n int, symmetric bool, d *draft.Draft) (err error) {
	if err := draft.CheckDense(n); err != nil {
		return lines.Errorf("%w", err)
	}
	var values []float64
	for lines.Next() {
		if word := strings.ToLower(lines.Fields[0]); len(lines.Fields) == 1 && (word == "inf" || word == "infinity") {
			values = append(values, math.Inf(1))
		} else if values, err = appendNumbers(values, lines, lines.Fields, "weight"); err != nil {
			return err
		}
	}
	cells, cell := n*n, func(row, column int) float64 { return values[column*n+row] }
	if triangle := (draft.Triangle{Upper: true, Diagonal: true}); symmetric {
		cells, cell = triangle.Cells(n), triangle.Matrix(n, values)
	}
	if len(values) != cells || lines.Err != nil {
		return lines.Errorf("the header claims %d cells, but the file holds %d", cells, len(values))
	}
	if err = d.SetMatrix(model.Numbered(n, 1), cell); err == nil {
		d.MentionZeros()
	}
	return err
}
