package gis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
	"github.com/bdmst/bdmst/model/instance/internal/layer"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// recordReader makes features of records, and notes how they give their positions.
type recordReader struct {
	layer.Layer
	inDegrees bool
	// isNested is set for a geometry that node-link JSON does not have.
	isNested     bool
	guessedOrder string
	// takesPairs is set if a record may be a bare position.
	takesPairs bool
	// axes caches what each list of names holds, as most records have the same.
	axes map[string]axes
}

// wrappers hold a record's properties, as Cytoscape's "data" does.
var wrappers = heading.Usual{"data", "properties", "attributes", "metadata", "nodeinfo", "tags"}

// routes may hold the positions of a line.
var routes = heading.Usual{"route", "path", "line", "polyline", "geometry", "coordinates"}

// maxRecordDepth bounds the wrappers and places around a position.
const maxRecordDepth = 4

// feature takes a bare name for a site with no position.
func (r *recordReader) feature(record jsondoc.Value) (f layer.Feature, err error) {
	f.Line = record.Line
	if record.IsObject() {
		err = r.addMembers(&f, record, 0)
	} else if record.IsArray() && r.takesPairs {
		err = r.addPair(&f.Shape, "", record)
	} else if !record.IsArray() {
		f.Properties = draft.Properties{draft.JSONProperty("name", record)}
	}
	return f, err
}

func (r *recordReader) addMembers(f *layer.Feature, object jsondoc.Value, depth int) error {
	for name, value := range object.Members() {
		isGeometry, err := r.addGeometry(&f.Shape, name, value, depth)
		switch {
		case err != nil:
			return err
		case isGeometry:
		case value.IsObject() && wrappers.Has(name) && depth < maxRecordDepth:
			err = r.addMembers(f, value, depth+1)
		default:
			f.Properties = append(f.Properties, draft.JSONProperty(name, value))
		}
		if err != nil {
			return err
		}
	}
	if depth > 0 || !f.IsEmpty() {
		return nil
	}
	return r.addOwnCoordinates(f)
}

// addGeometry reports whether a member holds the record's geometry. The first that does counts.
func (r *recordReader) addGeometry(s *layer.Shape, name string, value jsondoc.Value, depth int) (ok bool, err error) {
	if !s.IsEmpty() || value.IsNull() || !value.IsObject() && !value.IsArray() && !value.IsString() || heading.From.Has(name) || heading.To.Has(name) {
		return false, nil
	}
	first := firstItem(value)
	switch {
	case slices.Contains(geoJSONTypes[2:], value.Get("type").Text()):
		r.inDegrees, err = true, addGeometry(s, value)
	case value.IsString() && IsWKT(value.Text()):
		*s, _, err = ParseWKT(value.Text())
	case first.IsArray() && routes.Has(name):
		err = addCoordinates(s, "LineString", value)
	case first.IsObject() && routes.Has(name) && depth < maxRecordDepth:
		err = r.addRoute(s, value, depth)
	case !heading.IsPosition(name) && !heading.Geometry.Has(name):
	case value.IsObject() && depth < maxRecordDepth:
		*s, err = r.place(value, depth)
	case value.IsString():
		r.addAngles(s, name, value.Text())
	default:
		err = r.addPair(s, name, value)
	}
	// A drawing's "pos" is node-link JSON's own.
	r.isNested = r.isNested || !s.IsEmpty() && name != "pos" && name != "position"
	return !s.IsEmpty(), err
}

// place returns the geometry of an object within a record.
func (r *recordReader) place(object jsondoc.Value, depth int) (layer.Shape, error) {
	var place layer.Feature
	err := r.addMembers(&place, object, depth+1)
	if err == nil && place.IsEmpty() {
		err = r.addOwnCoordinates(&place)
	}
	return place.Shape, err
}

func (r *recordReader) addRoute(s *layer.Shape, places jsondoc.Value, depth int) error {
	var line []model.Point
	for item := range places.Items() {
		place, err := r.place(item, depth)
		if err != nil {
			return err
		}
		line = append(line, place.Points...)
	}
	s.AddLine(line)
	return nil
}

func firstItem(array jsondoc.Value) jsondoc.Value {
	for item := range array.Items() {
		return item
	}
	return jsondoc.Value{}
}

// addPair takes GeoJSON's order, unless the name states the other. It passes over an array with no number.
func (r *recordReader) addPair(s *layer.Shape, name string, pair jsondoc.Value) error {
	isNumber := func(item jsondoc.Value) bool { _, ok := text.Float(item.Text()); return ok }
	if !slices.ContainsFunc(slices.Collect(pair.Items()), isNumber) {
		return nil
	}
	p, err := jsonPosition(pair)
	if err != nil {
		return err
	}
	order := heading.OrderOf(name)
	if order == heading.LatitudeFirst {
		p = model.Point{X: p.Y, Y: p.X}
	}
	followsGeoJSON := heading.Key(name) == "coordinates" && draft.OnGlobe(p) && p.X != math.Trunc(p.X)
	if order != heading.Unstated || followsGeoJSON {
		r.inDegrees = true
	} else if draft.OnGlobe(p) && name != "pos" && r.guessedOrder == "" {
		r.guessedOrder = fmt.Sprintf(`took the first number of a pair such as %s for x or the longitude; if it is the latitude, put the pair under "latlon"`, pair.Text())
	}
	s.Points = []model.Point{p}
	return nil
}

// addAngles passes over a text that is no position, such as an address.
func (r *recordReader) addAngles(s *layer.Shape, name, value string) {
	p, isGuess, ok := draft.ParsePosition(value, heading.OrderOf(name))
	if !ok {
		return
	}
	if isGuess {
		r.guessedOrder = fmt.Sprintf(`took the first number of %s for the latitude; if it is the longitude, name it "lonlat"`, text.Quote(name))
	}
	r.inDegrees, s.Points = true, []model.Point{p}
}

// addOwnCoordinates makes a point of two properties, or a line of four, unless they are blank.
func (r *recordReader) addOwnCoordinates(f *layer.Feature) error {
	a := r.findAxes(f.Properties)
	var points []model.Point
	for _, names := range a.positions {
		x, _ := f.Get(names[0])
		y, _ := f.Get(names[1])
		if draft.IsBlank(x) && draft.IsBlank(y) {
			return nil
		}
		var p model.Point
		var hasX, hasY bool
		p.X, hasX = a.coordinate(f, x, draft.Longitude)
		p.Y, hasY = a.coordinate(f, y, draft.Latitude)
		if !hasX || !hasY {
			return fmt.Errorf("its %s is %s and its %s is %s, which is no position", text.Quote(names[0]), text.Quote(x), text.Quote(names[1]), text.Quote(y))
		}
		points = append(points, p)
	}
	if len(points) == 2 {
		f.AddLine(points)
		r.isNested = true
	} else {
		f.Points = points
	}
	r.inDegrees = r.inDegrees || a.inDegrees
	f.Properties = slices.DeleteFunc(f.Properties, func(p draft.Property) bool {
		return slices.ContainsFunc(a.positions, func(names [2]string) bool { return names[0] == p.Name || names[1] == p.Name })
	})
	return nil
}

// axes are the names of a record's own coordinates, if it has any.
type axes struct {
	positions   [][2]string
	hemispheres [2][]string // by axis
	inDegrees   bool
}

func (a axes) coordinate(f *layer.Feature, value string, axis draft.Axis) (_ float64, ok bool) {
	x, ok := draft.ParseCoordinate(value, axis)
	for _, name := range a.hemispheres[axis] {
		stated, _ := f.Get(name)
		if hemisphere := axis.HemisphereIn(stated); hemisphere != 0 && ok {
			angle, agrees := text.Angle{Degrees: x}.In(hemisphere)
			return angle.Degrees, agrees
		}
	}
	return x, ok
}

func (r *recordReader) findAxes(properties draft.Properties) axes {
	names := make([]string, len(properties))
	for i, p := range properties {
		names[i] = p.Name
	}
	key := strings.Join(names, "\n")
	if _, known := r.axes[key]; !known {
		if r.axes == nil {
			r.axes = map[string]axes{}
		}
		r.axes[key] = newAxes(heading.NewRow(names))
	}
	return r.axes[key]
}

func newAxes(row heading.Row) (a axes) {
	var pairs []heading.Pair
	longitude, latitude, x, y := row.Find(heading.Longitude), row.Find(heading.Latitude), row.Find(heading.X), row.Find(heading.Y)
	ends, endsInDegrees, hasEnds := row.EndPositions()
	switch globe := row.Globe(); {
	case longitude != nil && latitude != nil:
		pairs, a.inDegrees = []heading.Pair{{longitude[0], latitude[0]}}, true
	case len(globe) == 1:
		pairs, a.inDegrees = globe, true
	case x != nil && y != nil:
		pairs = []heading.Pair{{x[0], y[0]}}
	case hasEnds:
		pairs, a.inDegrees = ends[:], endsInDegrees
	}
	for _, pair := range pairs {
		a.positions = append(a.positions, [2]string{row.Names[pair[0]], row.Names[pair[1]]})
	}
	for _, name := range row.Names {
		for axis := range a.hemispheres {
			if a.inDegrees && !hasEnds && draft.Axis(axis).MayHaveHemisphereUnder(name) {
				a.hemispheres[axis] = append(a.hemispheres[axis], name)
			}
		}
	}
	return a
}
