package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// asPoints makes the case for a list of places.
func (t *table) asPoints() reading {
	p := t.propose(Points, "the points label x y")
	h, flagged := t.headings, t.XColumn+t.YColumn+t.LatitudeColumn+t.LongitudeColumn != ""
	p.geographic = t.LatitudeColumn+t.LongitudeColumn != "" || !flagged && h.Find(heading.Latitude) != nil && h.Find(heading.Longitude) != nil
	longitude, hasLongitude := t.sexagesimalColumns(draft.Longitude)
	latitude, hasLatitude := t.sexagesimalColumns(draft.Latitude)
	if hasLongitude && hasLatitude && !flagged {
		p.x, p.y, p.geographic = longitude.value, latitude.value, true
	} else if p.geographic {
		p.y, p.x = p.find("--latitude-column", t.LatitudeColumn, heading.Latitude), p.find("--longitude-column", t.LongitudeColumn, heading.Longitude)
	} else {
		p.x, p.y = p.find("--x-column", t.XColumn, heading.X), p.find("--y-column", t.YColumn, heading.Y)
	}
	if geometry := t.geometryColumn(); p.x != none && p.y != none {
		p.evidence = named
		// A heading such as "X (lat)" has the last word.
		if globe := h.Globe(); !flagged && len(globe) == 1 && globe[0] == (heading.Pair{p.y, p.x}) {
			p.x, p.y, p.geographic = p.y, p.x, true
		}
	} else if geometry != none && !flagged {
		p.x, p.y, p.geometry, p.evidence, p.what = none, none, geometry, named, "points at the coordinates in "+t.columnName(geometry)
		p.isMap = true
	} else if t.isPositional() {
		p.takeCoordinatesByPosition()
	} else {
		p.findCoordinates(flagged)
	}
	oneCell := none
	if !flagged && p.x == none && !p.isMap {
		oneCell = t.positionColumn()
	}
	switch {
	case p.isMap:
	case oneCell != none:
		p.x, p.y, p.geographic, p.evidence = oneCell, oneCell, true, evident
		p.what = "points at the coordinates in " + t.columnName(p.x)
	case p.x == none || p.y == none:
		p.fail("cannot tell which columns hold the coordinates; name them with --x-column and --y-column, or with --latitude-column and --longitude-column; %s", t.offer())
		return p.reading
	case p.x == p.y:
		p.fail("the two coordinates need a column each; choose them with --x-column and --y-column; %s", t.offer())
	case !t.isPositional():
		p.what = fmt.Sprintf("points at the coordinates %s and %s", t.columnName(p.x), t.columnName(p.y))
	}
	if t.hasWeightOption() && p.evidence < named {
		p.evidence = impossible
	}
	if h.Find(heading.Usual{"z", "pointz"}) != nil {
		p.doubt(`ignored the column "z": distances are in two dimensions`)
	}
	if !p.isMap || t.LabelColumn != "" {
		p.findLabel()
	}
	return p.reading
}

// hasCoordinates reports whether any headings or cells suggest them.
func (t *table) hasCoordinates() bool {
	return namesCoordinates(t.headings, t.Options) || len(t.headings.Globe()) == 1 || len(t.headings.Plane()) == 1 || t.geometryColumn() != none || t.positionColumn() != none
}

// takeCoordinatesByPosition reads x y, or label x y.
func (p *proposal) takeCoordinatesByPosition() {
	t := p.t
	first := t.index + min(1, max(0, len(t.sample[0].filled())-t.index-2))
	x, y := first, first+1
	if p.geographic {
		x, y = y, x
	}
	if p.x == none {
		p.x = x
	}
	if p.y == none {
		p.y = y
	}
	s := t.shape()
	if p.evidence = s.forPoints; s.width == 2 {
		p.what = "the points x y"
	} else if s.numeric && !t.allIn(t.index, isWholeOrBlank) {
		p.what, p.flags = "points", "--x-column and --y-column"
	}
}

// findCoordinates takes two columns of numbers whose headings pair up, as
// "stop_lat" and "stop_lon" do. If the table is said to hold points, two columns
// of numbers may also be all that is left.
func (p *proposal) findCoordinates(flagged bool) {
	t := p.t
	if !flagged {
		p.x, p.y = none, none
		isNotNumeric := func(pair heading.Pair) bool {
			return !t.anyIn(pair[0], isCoordinate) || !t.anyIn(pair[1], isCoordinate)
		}
		pairs := slices.DeleteFunc(t.headings.Globe(), isNotNumeric)
		if p.geographic = len(pairs) > 0; !p.geographic {
			pairs = slices.DeleteFunc(t.headings.Plane(), isNotNumeric)
		}
		if len(pairs) == 1 {
			// Whole numbers under "id_x" and "id_y" may be vertices.
			if p.x, p.y, p.evidence = pairs[0][0], pairs[0][1], likely; p.geographic || t.anyIn(p.x, isFraction) {
				p.evidence = evident
			}
			return
		}
	}
	left := slices.DeleteFunc(p.measures(), t.countsRows)
	if wantedKind(t.Options) != Points || p.geographic && !flagged {
		return
	} else if len(left) == 2 && !flagged {
		p.x, p.y = left[0], left[1]
	} else if len(left) == 1 && p.x != none {
		p.y = left[0]
	} else if len(left) == 1 && p.y != none {
		p.x = left[0]
	}
}

// findLabel takes a usual heading, else the first text, else what precedes the coordinates.
func (p *proposal) findLabel() {
	t := p.t
	if p.label = p.find("--label-column", t.LabelColumn, heading.Label); p.label != none && !p.isPosition(p.label) {
		return
	}
	p.label = none
	free := p.free()
	if t.index > 0 {
		free = slices.Insert(free, 0, 0)
	}
	if at := slices.IndexFunc(free, t.mayName); at >= 0 {
		p.label = free[at]
	} else if len(free) == 1 && free[0] == 0 && !heading.SiteFacts.Has(t.header.cell(0)) {
		p.label = 0
	}
}

// mayName reports whether a column has text that is neither a coordinate system nor the sites' roles.
func (t *table) mayName(column int) bool {
	isRole := func(cell string) bool { return slices.Contains(heading.Roles, strings.ToLower(cell)) }
	name := t.header.cell(column)
	return t.anyIn(column, isWord) && !heading.CRS.Has(name) && (!heading.Role.Has(name) || !t.anyIn(column, isRole))
}
