package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

func (t *table) readPoints() error {
	c := t.columns
	t.Used |= draft.LabelOption | draft.AxisOptions | draft.CoordinatesOption
	xName, yName := "x coordinate", "y coordinate"
	if c.geographic {
		xName, yName = "longitude", "latitude"
	}
	var labels []string
	var points []model.Point
	var lines []int
	var unlabeled, last witness
	err := t.eachRow(func(r row) (err error) {
		var p model.Point
		if p.X, err = t.number(&r, c.x, xName); err != nil {
			return err
		}
		if p.Y, err = t.number(&r, c.y, yName); err != nil {
			return err
		}
		name := label(r.cell(c.label))
		if name == "" {
			name = strconv.Itoa(len(labels) + 1)
			unlabeled.note(name, r.line)
		}
		labels, points, lines, last = append(labels, name), append(points, p), append(lines, r.line), witness{r.cells[0], r.line}
		return draft.CheckSize(len(points), 0)
	})
	if err != nil {
		return err
	}
	for _, name := range []string{last.cell, labels[len(labels)-1]} {
		if heading.Total.Has(name) {
			return text.Errorf(last.line, "the last row, %s, looks like a total and not a point; remove it, or move it up if it is a point", text.Quote(name))
		}
	}
	metric, rule := model.Euclidean, fmt.Sprintf("Euclidean distance from %s and %s", t.columnName(c.x), t.columnName(c.y))
	degrees, doubt := t.areDegrees(points)
	if doubt != "" {
		t.Doubt("%s", doubt)
	}
	if degrees {
		metric, rule = model.GreatCircle, fmt.Sprintf("great-circle km from %s and %s", t.columnName(c.y), t.columnName(c.x))
		// This waits for all rows, which may show that 57,150 is not in the thousands.
		if v := slices.IndexFunc(points, func(p model.Point) bool { return !draft.OnGlobe(p) }); v >= 0 {
			return cmp.Or(t.conflict(), text.Errorf(lines[v],
				"latitude %g, longitude %g is not on the globe; check the order of the columns, or read a plane with --coordinates plane", points[v].Y, points[v].X))
		}
		t.keepProperties()
	}
	if c.label != none && unlabeled.line > 0 {
		t.Warn("numbered the points that have no label, beginning with %v", unlabeled)
	}
	if t.Distinguish(labels); c.label != none {
		t.MentionLookalikes(labels)
	}
	t.Description = fmt.Sprintf("points %s, %s", t.source, rule)
	t.Graph, err = model.NewPoints(labels, points, metric)
	return err
}

var (
	degreeWords = heading.Usual{"deg", "degs", "degree", "degrees", "dd", "grad", "lon", "lng", "long", "longitude", "wgs", "4326"}
	planeWords  = heading.Usual{"m", "km", "mm", "cm", "ft", "mi", "px", "meters", "metres", "feet", "miles", "utm", "easting"}
	statedCRS   = regexp.MustCompile(`(?i)\b(epsg\W{0,3}\d+|crs84|wgs\W?84( */[^,;\t\n]*)?)`)
)

// areDegrees goes by the options, else by the headings, else by a stated coordinate system.
func (t *table) areDegrees(points []model.Point) (degrees bool, doubt string) {
	c, x := t.columns, t.header.cell(t.columns.x)
	evidence := draft.Evidence{Points: points, CRS: t.crs()}
	switch {
	case t.Coordinates != "":
	case c.geographic:
		return true, ""
	case t.XColumn+t.YColumn != "" || planeWords.Within(x):
		return false, ""
	case degreeWords.Within(x) || strings.Contains(x, "°") || strings.HasSuffix(t.sample[0].cell(c.x), "°"):
		evidence.CRS = "degrees"
	}
	degrees, doubt = t.InDegrees(evidence)
	if doubt != "" && t.isPositional() {
		doubt += "; if the latitude comes first, name the columns with --latitude-column and --longitude-column"
	}
	return degrees, doubt
}

// crs returns the coordinate system that a column, a title or a comment states, or "".
func (t *table) crs() string {
	if column := best(t.headings, "", heading.CRS); column != none && t.sample[0].cell(column) != "" {
		return t.sample[0].cell(column)
	}
	return statedCRS.FindString(t.preamble)
}

// keepProperties keeps the other cells of each row, for a map.
func (t *table) keepProperties() {
	if t.isPositional() || len(t.header.filled()) == 2 {
		return
	}
	for s := t.data.fork(); s.next(); {
		t.Properties = append(t.Properties, t.properties(s.row))
	}
}
