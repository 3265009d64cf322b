package gis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/jsondoc"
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
	l := Layer{Format: "GeoJSON"}
	for i := 0; i < len(values) && err == nil; i++ {
		err = l.addJSON(values[i])
	}
	if err != nil {
		return err
	}
	l.CRS = cmp.Or(l.CRS, wgs84)
	return l.Build(d)
}

func (l *Layer) addJSON(object jsondoc.Value) error {
	members := map[string]jsondoc.Value{}
	for name, value := range object.Members() {
		members[name] = value
	}
	if crs := members["crs"].Text(); crs != "" && l.CRS != "" && crs != l.CRS {
		return text.Errorf(members["crs"].Line, "it has a second coordinate system; convert all to one with ogr2ogr -t_srs")
	} else if crs != "" {
		l.CRS = crs
	}
	f, geometry, parts := Feature{Line: object.Line}, object, object
	switch kind := members["type"].Text(); {
	case kind == "FeatureCollection":
		if parts = members["features"]; !parts.IsArray() {
			return text.Errorf(object.Line, `the FeatureCollection has no array "features"`)
		}
	case kind == "GeometryCollection":
		parts = members["geometries"]
	case kind == "Feature" || members["geometry"].Raw != "":
		geometry = members["geometry"]
		for name, value := range members["properties"].Members() {
			f.Properties = append(f.Properties, draft.JSONProperty(name, value))
		}
		if _, taken := f.Get("id"); !taken && !members["id"].IsNull() {
			f.Properties = append(f.Properties, draft.JSONProperty("id", members["id"]))
		}
	}
	if parts.IsArray() {
		for part := range parts.Items() {
			if err := l.addJSON(part); err != nil {
				return err
			}
		}
		return nil
	}
	if err := f.addJSON(geometry); err != nil {
		return text.Errorf(f.Line, "feature %d: %w", len(l.Features)+1, err)
	}
	l.Features = append(l.Features, f)
	return nil
}

func (s *Shape) addJSON(geometry jsondoc.Value) (err error) {
	coordinates := geometry.Get("coordinates")
	parts := []jsondoc.Value{coordinates}
	switch kind := geometry.Get("type").Text(); {
	case geometry.IsNull():
	case kind == "GeometryCollection":
		for part := range geometry.Get("geometries").Items() {
			err = cmp.Or(err, s.addJSON(part))
		}
	case !slices.Contains(geoJSONTypes[3:], kind):
		return fmt.Errorf("its geometry has the type %s; expected Point, LineString or the like", text.Quote(kind))
	case !coordinates.IsArray():
		return errors.New(`its geometry has no array "coordinates"`)
	case kind == "Polygon" || kind == "MultiPolygon":
		s.HasArea = true
	case kind == "Point" && coordinates.Text() == "[]":
	case kind == "Point" || kind == "MultiPoint":
		if kind == "MultiPoint" {
			parts = slices.Collect(coordinates.Items())
		}
		points, err := jsonPositions(parts)
		s.Points = append(s.Points, points...)
		return err
	default:
		if kind == "MultiLineString" {
			parts = slices.Collect(coordinates.Items())
		}
		for _, part := range parts {
			line, bad := jsonPositions(slices.Collect(part.Items()))
			err = cmp.Or(err, bad, s.addLine(line))
		}
	}
	return err
}

func jsonPositions(positions []jsondoc.Value) (points []model.Point, _ error) {
	for _, position := range positions {
		var numbers []string
		for number := range position.Items() {
			numbers = append(numbers, number.Text())
		}
		p, err := parsePosition(numbers, position.Raw)
		if err != nil {
			return nil, err
		}
		points = append(points, p)
	}
	return points, nil
}

// parsePosition ignores a height.
func parsePosition(numbers []string, written string) (p model.Point, _ error) {
	var hasX, hasY bool
	if len(numbers) > 1 {
		p.X, hasX = text.Float(numbers[0])
		p.Y, hasY = text.Float(numbers[1])
	}
	if !hasX || !hasY {
		return p, fmt.Errorf("the position %s does not begin with two numbers", text.Quote(written))
	}
	return p, nil
}
