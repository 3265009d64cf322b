// Package gis reads the formats of maps. Each yields the features of a layer, of
// which package layer makes the graph. It also reads OSRM's tables.
package gis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
	"github.com/bdmst/bdmst/model/instance/internal/layer"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// This does without orb's decoder, which reads a position that is short or holds
// null as zeros, and loses the order of properties and the digits of a long id.

var geoJSONTypes = []string{"FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon"}

// IsGeoJSON recognizes the type of the first object.
func IsGeoJSON(content string) bool {
	return slices.Contains(geoJSONTypes, jsondoc.Peek(content).Get("type").Text())
}

// ReadGeoJSON reads GeoJSON, or a sequence of it.
func ReadGeoJSON(content string, d *draft.Draft) error {
	values, err := jsondoc.ParseSequence(content)
	l := layer.Layer{Format: "GeoJSON"}
	for i := 0; i < len(values) && err == nil; i++ {
		err = addGeoJSON(&l, values[i])
	}
	if err != nil {
		return err
	}
	if err := unpackEnds(&l); err != nil {
		return err
	}
	l.CRS = cmp.Or(l.CRS, crs.Degrees)
	return l.Build(d)
}

// geoObject holds the members that a GeoJSON object may have. One pass finds them all.
type geoObject struct {
	kind                                                         string
	crs, id, features, geometries, geometry, coordinates, fields jsondoc.Value
}

func newGeoObject(object jsondoc.Value) (o geoObject) {
	for name, value := range object.Members() {
		switch name {
		case "type":
			o.kind = value.Text()
		case "crs":
			o.crs = value
		case "id":
			o.id = value
		case "features":
			o.features = value
		case "geometries":
			o.geometries = value
		case "geometry":
			o.geometry = value
		case "coordinates":
			o.coordinates = value
		case "properties":
			o.fields = value
		}
	}
	return o
}

func addGeoJSON(l *layer.Layer, object jsondoc.Value) error {
	o := newGeoObject(object)
	if system := crsName(o.crs); system != "" && l.CRS != "" && !crs.Same(system, l.CRS) {
		return text.Errorf(o.crs.Line, "it has a second coordinate system; convert all to one with ogr2ogr -t_srs")
	} else if system != "" {
		l.CRS = system
	}
	f, shape, parts := layer.Feature{Line: object.Line}, object, object
	switch {
	case o.kind == "FeatureCollection" && !o.features.IsArray():
		return text.Errorf(object.Line, `the FeatureCollection has no array "features"`)
	case o.kind == "FeatureCollection":
		parts = o.features
	case o.kind == "GeometryCollection":
		parts = o.geometries
	case o.kind == "Feature" || o.geometry.Raw != "":
		shape = o.geometry
		for name, value := range o.fields.Members() {
			f.Properties = append(f.Properties, draft.JSONProperty(name, value))
		}
		if _, taken := f.Get("id"); !taken && !o.id.IsNull() {
			f.Properties = append(f.Properties, draft.JSONProperty("id", o.id))
		}
	}
	if parts.IsArray() {
		for part := range parts.Items() {
			if err := addGeoJSON(l, part); err != nil {
				return err
			}
		}
		return nil
	}
	if err := addGeometry(&f.Shape, shape); err != nil {
		return text.Errorf(f.Line, "feature %d: %w", len(l.Features)+1, err)
	}
	l.Add(f)
	return nil
}

// crsName takes the name or the code out of a member "crs".
func crsName(member jsondoc.Value) string {
	fields := member.Get("properties")
	if code := fields.Get("code").Text(); code != "" {
		return "EPSG:" + code
	}
	return cmp.Or(fields.Get("name").Text(), member.Get("name").Text(), member.Text())
}

func addGeometry(s *layer.Shape, object jsondoc.Value) error {
	o := newGeoObject(object)
	switch {
	case object.IsNull():
		return nil
	case o.kind == "GeometryCollection":
		for part := range o.geometries.Items() {
			if err := addGeometry(s, part); err != nil {
				return err
			}
		}
		return nil
	case !slices.Contains(geoJSONTypes[3:], o.kind):
		return fmt.Errorf("its geometry has the type %s; expected Point, LineString or the like", text.Quote(o.kind))
	case !o.coordinates.IsArray():
		return errors.New(`its geometry has no array "coordinates"`)
	}
	kind, isMulti := strings.CutPrefix(o.kind, "Multi")
	if !isMulti {
		return addCoordinates(s, kind, o.coordinates)
	}
	for part := range o.coordinates.Items() {
		if err := addCoordinates(s, kind, part); err != nil {
			return err
		}
	}
	return nil
}

// addCoordinates adds one point, line or polygon.
func addCoordinates(s *layer.Shape, kind string, coordinates jsondoc.Value) error {
	switch {
	case kind == "LineString":
		line, err := jsonPath(coordinates)
		s.AddLine(line)
		return err
	case kind == "Polygon":
		var rings geometry.Polygon
		for item := range coordinates.Items() {
			ring, err := jsonPath(item)
			if err != nil {
				return err
			}
			rings = append(rings, ring)
		}
		s.AddPolygon(rings)
	case coordinates.Text() != "[]":
		p, err := jsonPosition(coordinates)
		s.Points = append(s.Points, p)
		return err
	}
	return nil
}

func jsonPath(positions jsondoc.Value) ([]model.Point, error) {
	path := make([]model.Point, 0, max(0, strings.Count(positions.Raw, "[")-1))
	for position := range positions.Items() {
		p, err := jsonPosition(position)
		if err != nil {
			return nil, err
		}
		path = append(path, p)
	}
	return path, nil
}

// jsonPosition parts the numbers itself, as they are most of a file.
func jsonPosition(position jsondoc.Value) (model.Point, error) {
	x, rest, _ := strings.Cut(strings.TrimPrefix(position.Raw, "["), ",")
	y := rest[:max(0, strings.IndexAny(rest, ",]"))]
	bare := func(number string) string { return strings.Trim(strings.TrimSpace(number), `"`) }
	return parsePosition([]string{bare(x), bare(y)}, position.Raw)
}

// parsePosition ignores a height.
func parsePosition(numbers []string, written string) (p model.Point, _ error) {
	var hasX, hasY bool
	if len(numbers) > 1 {
		p.X, hasX = text.Float(numbers[0])
		p.Y, hasY = text.Float(numbers[1])
	}
	if !hasX || !hasY {
		return p, fmt.Errorf("the position %s does not begin with two numbers", text.Quote(strings.Join(strings.Fields(written), " ")))
	}
	return p, nil
}
