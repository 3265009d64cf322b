package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// positions collects those of the rows, however they are written.
type positions struct {
	t      *table
	points []model.Point
	lines  []int
	// systems has that of each point, if a column states it.
	systems []string
	// inDegrees is set by a cell that can hold nothing else.
	inDegrees    bool
	guessedOrder witness
}

// add reads one position of a row.
func (ps *positions) add(r *row, from locator) (err error) {
	var p model.Point
	if from.isOneCell() {
		p, err = ps.readCell(r, from.axes[0].value, from.order)
	} else if p.X, err = ps.readCoordinate(r, from, draft.Longitude); err == nil {
		p.Y, err = ps.readCoordinate(r, from, draft.Latitude)
	}
	ps.put(r, from, p)
	return err
}

func (ps *positions) put(r *row, from locator, p model.Point) {
	ps.points, ps.lines = append(ps.points, p), append(ps.lines, r.line)
	if from.system != none {
		ps.systems = append(ps.systems, from.systemOf(r, p))
	}
}

func (ps *positions) readCell(r *row, column int, order heading.Order) (model.Point, error) {
	p, isGuess, ok := draft.ParsePosition(r.cell(column), order)
	if !ok {
		return p, text.Errorf(r.line, "%s is not a latitude and a longitude (%s)", text.Quote(r.cell(column)), ps.t.cellName(*r, column))
	}
	ps.inDegrees = true
	if isGuess {
		ps.guessedOrder.note(r.cell(column), r.line)
	}
	return p, nil
}

func (ps *positions) readCoordinate(r *row, from locator, axis draft.Axis) (float64, error) {
	t, columns := ps.t, from.axes[axis]
	what := [2]string{"x coordinate", "y coordinate"}[axis]
	if t.columns.geographic {
		what = [2]string{"longitude", "latitude"}[axis]
	}
	cell := r.cell(columns.value)
	x, err := t.number(r, columns.value, what)
	angle := text.Angle{Degrees: x}
	if err != nil {
		var ok bool
		if angle, ok = text.ParseAngle(cell); !ok || isNumber(cell) || !t.columns.geographic && !isMarkedAngle(cell) {
			return 0, err
		}
		ps.inDegrees = ps.inDegrees || math.Abs(angle.Degrees) <= 360
	}
	if columns.minutes != none {
		degrees, ok := text.Sexagesimal(strings.TrimLeft(cell, "+-"), r.cell(columns.minutes), r.cell(columns.seconds))
		if !ok {
			return 0, text.Errorf(r.line, "the degrees, minutes and seconds of the %s are not an angle", what)
		}
		if angle.Degrees = degrees; cell[0] == '-' {
			angle.Degrees = -degrees
		}
	}
	if hemisphere := axis.HemisphereIn(r.cell(columns.hemisphere)); hemisphere != 0 && t.columns.geographic {
		var ok bool
		if angle, ok = angle.In(hemisphere); !ok {
			return 0, text.Errorf(r.line, "the %s %s is not in the hemisphere %c of %s", what, text.Quote(cell), hemisphere, t.columnName(columns.hemisphere))
		}
	} else if t.columns.geographic && r.cell(columns.hemisphere) != "" {
		return 0, text.Errorf(r.line, "%s is no hemisphere of a %s (%s)", text.Quote(r.cell(columns.hemisphere)), what, t.cellName(*r, columns.hemisphere))
	}
	if !axis.Admits(angle) {
		return 0, text.Errorf(r.line, "the %s %s has a hemisphere of the other axis; the columns may be swapped (%s)", what, text.Quote(cell), t.cellName(*r, columns.value))
	}
	return angle.Degrees, nil
}

// isMarkedAngle recognizes an angle by a degree sign or a hemisphere.
func isMarkedAngle(cell string) bool {
	angle, ok := text.ParseAngle(cell)
	return ok && (angle.Hemisphere != 0 || strings.ContainsAny(cell, "°º"))
}

func isCoordinate(cell string) bool { return isNumber(cell) || isMarkedAngle(cell) }

// settle decides what the positions are, once all are read. Those of several systems become degrees.
func (ps *positions) settle() (degrees bool, doubt string, _ error) {
	t := ps.t
	system, err := ps.unify()
	if err != nil {
		return false, "", err
	}
	degrees, doubt = ps.areDegrees(system)
	if ps.guessedOrder.line > 0 {
		doubt = fmt.Sprintf(`took the first number of %v for the latitude; head the column "lat/lon" or "lon/lat" to settle it`, ps.guessedOrder)
	}
	// This waits for all rows, which may show that 57,150 is not in the thousands.
	isOff := func(p model.Point) bool { return geometry.IsPlaced(p) && !draft.OnGlobe(p) }
	if v := slices.IndexFunc(ps.points, isOff); degrees && v >= 0 && !t.ForSites {
		return false, "", cmp.Or(t.conflict(), text.Errorf(ps.lines[v],
			"latitude %g, longitude %g is not on the globe; they may be swapped, so check the order of the columns, or read a plane with --coordinates plane", ps.points[v].Y, ps.points[v].X))
	}
	return degrees, doubt, nil
}

// unify returns the one system of the positions, or "" if none is stated.
func (ps *positions) unify() (system string, _ error) {
	first := slices.IndexFunc(ps.systems, func(s string) bool { return s != "" })
	if first < 0 {
		return statedCRS.FindString(ps.t.preamble), nil
	}
	system = ps.systems[first]
	other := slices.IndexFunc(ps.systems, func(s string) bool { return s != "" && !crs.Same(s, system) })
	if other < 0 || ps.t.Coordinates == "plane" || ps.t.columns.geographic {
		return system, nil
	}
	conversions := map[string]crs.Conversion{}
	for i, p := range ps.points {
		if !geometry.IsPlaced(p) {
			continue
		}
		convert, ok := conversions[ps.systems[i]]
		if !ok {
			if convert, ok = crs.Convert(ps.systems[i], crs.Degrees); !ok {
				return "", text.Errorf(ps.lines[i], "the rows are in several zones or systems, and this one's, %s, cannot be converted; "+
					"write a UTM zone as 36N or 36S, or convert all to one system, or give --coordinates plane if they are in one", text.Quote(ps.systems[i]))
			}
			conversions[ps.systems[i]] = convert
		}
		ps.points[i].X, ps.points[i].Y = convert(p.X, p.Y)
	}
	ps.inDegrees = true
	ps.t.Warn("converted the positions to degrees, as they are in several zones or systems, such as %s and %s; distances are in km", system, ps.systems[other])
	return crs.Degrees, nil
}

var (
	degreeWords = heading.Usual{"deg", "degs", "degree", "degrees", "dd", "grad", "lon", "lng", "long", "longitude", "wgs", "4326"}
	planeWords  = heading.Usual{"m", "km", "mm", "cm", "ft", "mi", "px", "meters", "metres", "feet", "miles", "utm", "easting"}
	statedCRS   = regexp.MustCompile(`(?i)\b(epsg\W{0,3}\d+|crs84|wgs\W?84( */[^,;\t\n]*)?)`)
)

// areDegrees goes by the options, else by the headings and the cells, else by a stated coordinate system.
func (ps *positions) areDegrees(system string) (degrees bool, doubt string) {
	t := ps.t
	c, x := t.columns, t.header.cell(t.columns.x)
	if strings.HasPrefix(system, bareZone) {
		system = ""
	}
	evidence := draft.Evidence{Points: ps.points, CRS: system}
	switch {
	case t.Coordinates != "":
	case c.geographic || ps.inDegrees:
		t.CRS = crs.Degrees
		return true, ""
	case t.XColumn+t.YColumn != "" || planeWords.Within(x):
		t.InPlane(system)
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

// settleForWeights is [positions.settle] for positions that distances come from.
// The name of position i is for messages.
func (ps *positions) settleForWeights(name func(i int) string) (degrees bool, _ error) {
	degrees, doubt, err := ps.settle()
	if err != nil {
		return false, err
	}
	if doubt != "" {
		ps.t.Doubt("%s", doubt)
	}
	return degrees, ps.t.CheckPlaces(ps.points, draft.SurfaceOf(degrees), func(i int) string {
		return fmt.Sprintf("%s on line %d", name(i), ps.lines[i])
	})
}
