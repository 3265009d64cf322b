package table

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/bdmst/bdmst/internal/base/escape"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/gis"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// readMap reads a table with a column of WKT. If its other columns give the ends
// and the weights, a fault in the geometry costs only the drawing.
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
	layer := gis.Layer{Format: "WKT", CRS: t.crs()}
	stated := ""
	err := t.eachRow(func(r row) error {
		shape, crs, err := gis.ParseWKT(r.cell(c.geometry))
		if stated = cmp.Or(stated, crs); err == nil && crs != "" && crs != stated {
			err = fmt.Errorf("the geometry is in %s, and those above in %s", crs, stated)
		}
		if err != nil {
			return text.Errorf(r.line, "%w (%s)", err, t.cellName(r, c.geometry))
		}
		if c.weight != none && shape.Points == nil && r.cell(c.weight) != "" {
			w, err := t.number(&r, c.weight, "weight")
			if err != nil {
				return err
			}
			r.cells[c.weight] = strconv.FormatFloat(w, 'g', -1, 64)
		}
		layer.Features = append(layer.Features, gis.Feature{Shape: shape, Properties: t.properties(r), Line: r.line})
		return nil
	})
	if err != nil {
		return err
	}
	layer.CRS = cmp.Or(stated, layer.CRS)
	// The layer knows the columns by name, also those that were chosen by position.
	choose := func(option *string, column int) {
		if column != none {
			*option = t.propertyName(column)
		}
	}
	choose(&t.Weight, c.weight)
	choose(&t.LabelColumn, c.label)
	if t.FromColumn+t.ToColumn != "" {
		choose(&t.FromColumn, c.from)
		choose(&t.ToColumn, c.to)
	}
	if err := layer.Build(t.Draft); err != nil || t.Known != nil {
		return err
	}
	if t.Format, t.Description = Edges, fmt.Sprintf("table %s, %s", t.source, t.Description); t.Graph.Metric() != model.NoMetric {
		t.Format = Points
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
		if column != c.x && column != c.y && column != c.geometry && (column >= t.index || column == c.label) && cell+t.header.cell(column) != "" {
			all.Set(t.propertyName(column), escape.UnCSV(cell))
		}
	}
	return all
}
