package table

import (
	"cmp"
	"fmt"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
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
			if h.Find(heading.SiteFacts) != nil || namesCoordinates(h, o) || namesCoordinates(h, draft.Options{}) || len(h.Globe()) == 1 || h.Find(heading.Geometry) != nil ||
				headsAngles(candidate, rows[len(rows)-1].row) {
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
	if _, _, isEdges := namedEnds(t.headings, &draft.Draft{}); isEdges && t.headings.Find(heading.Role) == nil && t.geometryColumn() == none {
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
	c, amounts := t.columns, t.amountColumns()
	at, from := positions{t: t}, t.newLocator(c.x, c.y, 0)
	err := t.eachRow(func(r row) (err error) {
		if draft.IsBlank(r.cell(c.x)) && draft.IsBlank(r.cell(c.y)) {
			at.put(&r, from, geometry.Nowhere)
		} else {
			err = at.add(&r, from)
		}
		err = cmp.Or(err, t.respell(&r, amounts))
		t.Sites = append(t.Sites, draft.Site{Properties: t.properties(r), Line: r.line})
		return err
	})
	if err == nil && c.x != none {
		t.SitesInDegrees, t.SitesDoubt, err = at.settle()
	}
	for i, p := range at.points {
		t.Sites[i].At = p
	}
	return err
}
