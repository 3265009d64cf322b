package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/gis"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// findSitesHeader returns the first row that heads a fact about sites or their
// positions, and the position of the data; or none.
func findSitesHeader(rows []sampled, o draft.Options) (start int, header row) {
	for at, r := range rows {
		for _, candidate := range []row{r.row, r.remark} {
			h := heading.NewRow(candidate.cells)
			if len(candidate.filled()) < 2 || candidate.comment && len(candidate.filled()) < len(r.filled()) {
				continue
			}
			if h.Find(heading.SiteFacts) != nil || namesCoordinates(h, o) || namesCoordinates(h, draft.Options{}) || len(h.Globe()) == 1 || h.Find(heading.Geometry) != nil {
				if candidate.comment {
					return at, candidate
				}
				return at + 1, candidate
			}
		}
	}
	return none, row{}
}

// asSites takes only the columns of the positions. Package sites chooses among the rest.
func (t *table) asSites() reading {
	p := t.propose(Points, "")
	if _, _, isEdges := namedEnds(t.headings, &draft.Draft{}); isEdges && t.headings.Find(heading.Role) == nil {
		p.err = fmt.Errorf("it lists edges: %w", draft.ErrNoSites)
		return p.reading
	}
	if t.hasCoordinates() {
		placed := t.asPoints()
		if placed.x == none || placed.y == none {
			// The flags name the columns of the graph's own file.
			t.XColumn, t.YColumn, t.LatitudeColumn, t.LongitudeColumn = "", "", "", ""
			placed = t.asPoints()
		}
		if placed.geometry != none || placed.x != none && placed.y != none {
			p.columns = placed.columns
		}
	}
	p.label = none
	return p.reading
}

func (t *table) readSites() error {
	var points []model.Point
	amounts := slices.DeleteFunc(t.headings.Find(heading.SiteFacts), func(column int) bool { return heading.Role.Has(t.header.cell(column)) })
	err := t.eachRow(func(r row) error {
		at, err := t.position(r)
		for _, column := range amounts {
			if cell := r.cell(column); err == nil && !draft.IsBlank(cell) {
				var x float64
				x, err = t.number(&r, column, "value")
				r.cells[column] = strconv.FormatFloat(x, 'f', -1, 64)
			}
		}
		t.Sites, points = append(t.Sites, draft.Site{Properties: t.properties(r), At: at, Line: r.line}), append(points, at)
		return err
	})
	if c := t.columns; err == nil && c.geometry != none {
		t.SitesInDegrees, _ = t.InDegrees(draft.Evidence{Points: points, CRS: t.crs(), Geometry: true})
	} else if err == nil && c.x != none {
		t.SitesInDegrees, _ = t.areDegrees(points)
	}
	return err
}

func (t *table) position(r row) (at model.Point, err error) {
	switch c := t.columns; {
	case c.geometry != none:
		shape, _, err := gis.ParseWKT(r.cell(c.geometry))
		if err != nil {
			return at, text.Errorf(r.line, "%w (%s)", err, t.cellName(r, c.geometry))
		} else if len(shape.Points) == 1 {
			return shape.Points[0], nil
		}
	case c.x != none && (!draft.IsBlank(r.cell(c.x)) || !draft.IsBlank(r.cell(c.y))):
		if at.X, err = t.number(&r, c.x, "coordinate"); err == nil {
			at.Y, err = t.number(&r, c.y, "coordinate")
		}
		return at, err
	}
	return model.Point{X: math.NaN(), Y: math.NaN()}, nil
}
