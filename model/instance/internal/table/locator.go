package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
)

// locator holds the columns that make up one position.
type locator struct {
	axes [2]axisColumns // by draft.Axis
	// system holds a coordinate system or, if isZone is set, a UTM zone.
	system int
	isZone bool
	// order is that of two coordinates in one cell.
	order heading.Order
}

type axisColumns struct{ value, minutes, seconds, hemisphere int }

func (l locator) isOneCell() bool { return l.axes[0].value == l.axes[1].value }

// newLocator finds the columns that go with an x and a y. A link's second end has the number 1.
func (t *table) newLocator(x, y, number int) locator {
	l := locator{system: best(t.headings, "", heading.CRS), order: heading.OrderOf(t.header.cell(x))}
	for axis, column := range [2]int{x, y} {
		l.axes[axis] = axisColumns{column, none, none, none}
		if parts, ok := t.sexagesimalColumns(draft.Axis(axis)); ok && parts.value == column {
			l.axes[axis] = parts
		}
	}
	t.findHemispheres(&l, number)
	if zones := t.columnsWhere(t.holdsZones); l.system == none && !t.columns.geographic && zones != nil {
		l.system, l.isZone = t.chooseZone(zones[min(number, len(zones)-1)], l)
	}
	return l
}

func (t *table) columnsWhere(test func(column int) bool) (found []int) {
	for column := range t.sample[0].cells {
		if test(column) {
			found = append(found, column)
		}
	}
	return found
}

// sexagesimalColumns finds headings such as "lat_deg", "lat_min" and "lat_sec". The last may be missing.
func (t *table) sexagesimalColumns(axis draft.Axis) (_ axisColumns, ok bool) {
	find := func(units ...string) int {
		return slices.IndexFunc(t.header.cells, func(name string) bool {
			return heading.GlobeAxis(name) == int(axis) && heading.Usual(units).Within(name)
		})
	}
	parts := axisColumns{find("d", "deg", "degree", "degrees"), find("m", "min", "minute", "minutes"), find("s", "sec", "second", "seconds"), none}
	return parts, parts.value != none && parts.minutes != none && parts.value != parts.minutes
}

// findHemispheres takes a column of them by its heading, or one for each axis by
// their places beside the coordinates. Elsewhere, "N" may be the way that a mast faces.
func (t *table) findHemispheres(l *locator, number int) {
	beside := [2]int{none, none}
	for axis := range l.axes {
		a := &l.axes[axis]
		candidates := t.columnsWhere(func(column int) bool {
			holds := func(cell string) bool { return draft.Axis(axis).HemisphereIn(cell) != 0 }
			return t.anyIn(column, holds) && t.mostIn(column, func(cell string) bool { return cell == "" || holds(cell) })
		})
		headed := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool {
			return !draft.Axis(axis).MayHaveHemisphereUnder(t.header.cell(column))
		})
		if len(headed) > 0 {
			a.hemisphere = headed[min(number, len(headed)-1)]
		}
		for _, column := range []int{a.value - 1, max(a.value, a.minutes, a.seconds) + 1} {
			if slices.Contains(candidates, column) {
				beside[axis] = column
			}
		}
	}
	for axis, column := range beside {
		switch other := 1 - axis; {
		case column == none || l.axes[axis].hemisphere != none || !t.columns.geographic:
		case beside[other] != none && beside[other] != column || l.axes[other].hemisphere != none:
			l.axes[axis].hemisphere = column
		default:
			t.Doubt(`did not take %s for hemispheres; if it holds them, head it "hemisphere"`, t.columnName(column))
		}
	}
}

var (
	zoneWords = heading.Usual{"zone", "utm", "utmzone", "huso", "fuso", "fuseau"}
	zoneCell  = regexp.MustCompile(`(?i)^(?:utm)?\s*(?:zone)?\s*0?([1-9]|[1-5]\d|60)\s*([C-HJ-NP-X]|north|south)?$`)
)

func (t *table) holdsZones(column int) bool {
	return zoneWords.Within(t.header.cell(column)) && t.mostIn(column, zoneCell.MatchString)
}

// chooseZone takes a column for UTM zones if the eastings fit. Bare numbers under
// "zone" may be districts, so they only bring a warning.
func (t *table) chooseZone(column int, l locator) (system int, isZone bool) {
	isEasting := func(cell string) bool {
		r := read(cell)
		return 1e5 <= max(r.point, r.comma) && min(r.point, r.comma) < 1e6
	}
	isStated := !heading.Usual{"zone"}.Has(t.header.cell(column)) || t.anyIn(column, isWord) || l.axes[draft.Latitude].hemisphere != none
	switch {
	case !t.mostIn(l.axes[0].value, isEasting):
	case isStated:
		return column, true
	case t.Coordinates == "" && t.varies(column):
		t.Doubt("measured in one plane, though %s may hold several UTM zones; if it does, write them as 36N or 36S; --coordinates plane confirms this", t.columnName(column))
	}
	return none, false
}

// bareZone begins the name of a zone whose hemisphere is unknown.
const bareZone = "zone "

// systemOf names the coordinate system of a row's position.
func (l locator) systemOf(r *row, p model.Point) string {
	cell := r.cell(l.system)
	if !l.isZone || cell == "" {
		return cell
	}
	match := zoneCell.FindStringSubmatch(cell)
	if match == nil {
		return bareZone + cell
	}
	zone, _ := strconv.Atoi(match[1])
	letter := strings.ToUpper(match[2])
	if hemisphere := draft.Latitude.HemisphereIn(r.cell(l.axes[draft.Latitude].hemisphere)); hemisphere != 0 {
		return crs.UTM(zone, hemisphere == 'S')
	}
	switch letter {
	case "":
		return bareZone + match[1]
	case "S":
		// S is also the band from 32° to 40° north. In the south, those northings are nearly all sea.
		return crs.UTM(zone, p.Y < 3.5e6 || p.Y > 4.5e6)
	}
	return crs.UTM(zone, letter < "N" || letter == "SOUTH")
}

// positionColumn returns a column with both coordinates in each cell, or none.
func (t *table) positionColumn() int {
	return append(t.columnsWhere(func(column int) bool {
		return heading.IsPosition(t.header.cell(column)) && t.mostIn(column, isPosition)
	}), none)[0]
}

// isPosition leaves out a number with a decimal comma, and an address such as "12 34".
func isPosition(cell string) bool {
	p, _, ok := draft.ParsePosition(cell, heading.Unstated)
	return ok && !isNumber(cell) && max(p.X, -p.X, p.Y, -p.Y) <= 360 && strings.ContainsAny(cell, ".,°NS")
}
