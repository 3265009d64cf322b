package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/internal/base/escape"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/gis"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/layer"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// readMap reads a table whose rows are features. If its other columns give the
// ends and the weights, a fault in the geometry costs only the drawing.
func (t *table) readMap() error {
	c, before := t.columns, *t.Draft
	err := t.readFeatures()
	if err == nil || c.from == none || c.to == none || c.weight == none && !t.UnitWeights {
		return err
	}
	if *t.Draft = before; t.readEdges() != nil || t.anyIn(c.from, func(cell string) bool { return cell == "" }) {
		return err
	}
	t.Warn("ignored the geometry: %v", err)
	return nil
}

func (t *table) readFeatures() error {
	c := t.columns
	l, read := layer.Layer{Format: "table " + t.source + ", WKT"}, t.readWKT
	if c.geometry == none {
		l.Format, read = "table "+t.source+", straight", t.readStraightLines
	}
	if err := read(&l); err != nil {
		return err
	}
	// The layer knows the columns by name, also those that were chosen by position.
	choose := func(option *string, column int) {
		if column != none {
			*option = t.propertyName(column)
		}
	}
	if t.Weight != "" || !heading.Weight.Has(t.header.cell(c.weight)) {
		choose(&t.Weight, c.weight)
	}
	choose(&t.LabelColumn, c.label)
	if t.FromColumn+t.ToColumn != "" {
		choose(&t.FromColumn, c.from)
		choose(&t.ToColumn, c.to)
	}
	if err := l.Build(t.Draft); err != nil || t.Graph == nil {
		return err
	}
	if t.Format = Edges; t.Graph.Metric() != model.NoMetric {
		t.Format = Points
	}
	return nil
}

func (t *table) readWKT(l *layer.Layer) error {
	column, systems := t.columns.geometry, best(t.headings, "", heading.CRS)
	amounts := t.amountColumns()
	err := t.eachRow(func(r row) error {
		shape, system, err := gis.ParseWKT(r.cell(column))
		system = cmp.Or(system, r.cell(systems))
		if l.CRS = cmp.Or(l.CRS, system); err == nil && system != "" && !crs.Same(system, l.CRS) {
			err = fmt.Errorf("the geometry is in %s, and those above in %s", system, l.CRS)
		}
		if err != nil {
			return text.Errorf(r.line, "%w (%s)", err, t.cellName(r, column))
		}
		// The sites' amounts matter only in a sites file, and the links' only in an input.
		if isSite := shape.Points != nil || shape.Polygons != nil; isSite == t.ForSites {
			err = t.respell(&r, amounts)
		}
		l.Add(layer.Feature{Shape: shape, Properties: t.properties(r), Line: r.line})
		return err
	})
	l.CRS = cmp.Or(l.CRS, statedCRS.FindString(t.preamble))
	return err
}

// readStraightLines makes a line of each row with the coordinates of two ends.
func (t *table) readStraightLines(l *layer.Layer) error {
	amounts := t.amountColumns()
	at, err := t.readEnds(func(r *row) error {
		err := t.respell(r, amounts)
		l.Add(layer.Feature{Properties: t.properties(*r), Line: r.line})
		return err
	})
	if err != nil {
		return err
	}
	degrees, err := at.settleForWeights(func(int) string { return "an end" })
	if l.CRS = cmp.Or(t.CRS, crs.Plane); degrees {
		l.CRS = crs.Degrees
	}
	for i := range l.Features {
		l.Features[i].AddLine(at.points[2*i : 2*i+2])
	}
	return err
}

// readEnds collects two positions from each row, and then visits it.
func (t *table) readEnds(visit func(*row) error) (*positions, error) {
	c, at := t.columns, &positions{t: t}
	first, second := t.newLocator(c.x, c.y, 0), t.newLocator(c.toX, c.toY, 1)
	return at, t.eachRow(func(r row) error { return cmp.Or(at.add(&r, first), at.add(&r, second), visit(&r)) })
}

// placeEnds gives the vertices of an edge list the positions that its rows
// have. No weight depends on them, so a fault costs only a warning.
func (t *table) placeEnds() {
	var labels []string
	marks := t.numbers
	defer func() { t.numbers = marks }()
	at, err := t.readEnds(func(r *row) error {
		labels = append(labels, label(r.cell(t.columns.from)), label(r.cell(t.columns.to)))
		return nil
	})
	var degrees bool
	if err == nil {
		degrees, _, err = at.settle()
	}
	if err != nil {
		t.Warn("ignored the coordinates: %v", err)
		return
	}
	points := slices.Repeat([]model.Point{geometry.Nowhere}, t.Graph.Order())
	for i, name := range labels {
		if v, ok := t.Graph.Vertex(name); ok {
			points[v] = at.points[i]
		}
	}
	t.Place(points, degrees)
}

// amountColumns returns those whose numbers another package will read.
func (t *table) amountColumns() []int {
	if t.ForSites {
		return slices.DeleteFunc(t.headings.Find(heading.SiteFacts), func(column int) bool { return heading.Role.Has(t.header.cell(column)) })
	}
	return slices.Compact(slices.Sorted(slices.Values(append(t.headings.Find(heading.Weight), t.columns.weight))))
}

// respell writes the numbers in the columns as programs do, since only the table knows its decimal mark.
func (t *table) respell(r *row, columns []int) error {
	for _, column := range columns {
		if cell := r.cell(column); !draft.IsBlank(cell) && (t.ForSites || isNumber(cell)) {
			x, err := t.number(r, column, "value")
			if err != nil {
				return err
			}
			r.cells[column] = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	return nil
}

func (t *table) propertyName(column int) string {
	return cmp.Or(t.header.cell(column), fmt.Sprint("column ", column+1))
}

// properties returns the cells of a row, but for its position and an index.
func (t *table) properties(r row) (all draft.Properties) {
	c := t.columns
	for column, cell := range r.cells {
		if !c.isPosition(column) && (column >= t.index || column == c.label) && cell+t.header.cell(column) != "" {
			all.Set(t.propertyName(column), escape.UnCSV(cell))
		}
	}
	return all
}
