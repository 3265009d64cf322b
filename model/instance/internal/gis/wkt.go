package gis

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/layer"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

var wktStart = regexp.MustCompile(`^(?i:SRID=(\d+);\s*)?(?i:(MULTI)?(POINT|LINESTRING|POLYGON|CURVE)|GEOMETRYCOLLECTION|CIRCULARSTRING|COMPOUNDCURVE)\s*(?i:Z?M?)\s*(\([\s(]*([-+.\d]+([eE][-+]?\d+)?\s+[-+.\d]|[A-Z]{5})|EMPTY)`)

// IsWKT recognizes a cell of well-known text.
func IsWKT(cell string) bool {
	return (strings.HasSuffix(cell, ")") || strings.HasSuffix(cell, "EMPTY")) && wktStart.MatchString(cell)
}

// orb reads only two dimensions, one space between numbers, and bracketed points in a set.
var (
	dimensions = regexp.MustCompile(`(?i)(POINT|STRING|POLYGON|COLLECTION)\s*Z?M?\s*\(`)
	position   = regexp.MustCompile(`([-+.\d][^\s,()]*)\s+([^\s,()]+)(\s+[-+.\deE]+){0,2}\s*`)
	barePoints = regexp.MustCompile(`(?i)^MULTIPOINT\([^(]*$`)
)

// ParseWKT also returns the coordinate system, if the cell states one as PostGIS does.
func ParseWKT(cell string) (s layer.Shape, crs string, _ error) {
	plain := cell
	if start := wktStart.FindStringSubmatch(cell); start != nil && start[1] != "" {
		_, plain, _ = strings.Cut(cell, ";")
		crs = "EPSG:" + start[1]
	}
	if plain == "" || strings.HasSuffix(plain, "EMPTY") {
		return s, crs, nil
	}
	template := "$1 $2"
	if plain = dimensions.ReplaceAllString(strings.TrimSpace(plain), "$1("); barePoints.MatchString(plain) {
		template = "($1 $2)"
	}
	var shape orb.Geometry
	err := errors.New("its brackets do not match")
	if opening := strings.Count(plain, "("); opening > 0 && opening == strings.Count(plain, ")") && strings.Count(strings.ToUpper(plain), "COLLECTION") <= text.MaxNesting {
		shape, err = wkt.Unmarshal(position.ReplaceAllString(plain, template))
	}
	if err == nil {
		addOrb(&s, shape)
	}
	if err != nil {
		return s, crs, fmt.Errorf("the geometry %s is not a point, a line or a polygon in WKT: %w", text.Quote(cell), err)
	}
	return s, crs, nil
}

func addOrb(s *layer.Shape, shape orb.Geometry) {
	switch g := shape.(type) {
	case orb.Point:
		s.Points = append(s.Points, model.Point{X: g.X(), Y: g.Y()})
	case orb.MultiPoint:
		s.Points = append(s.Points, fromOrb(g)...)
	case orb.LineString:
		s.AddLine(fromOrb(g))
	case orb.Polygon:
		var rings geometry.Polygon
		for _, ring := range g {
			rings = append(rings, fromOrb(ring))
		}
		s.AddPolygon(rings)
	case orb.MultiLineString:
		addEach(s, g)
	case orb.MultiPolygon:
		addEach(s, g)
	case orb.Collection:
		addEach(s, g)
	}
}

func addEach[Part orb.Geometry](s *layer.Shape, parts []Part) {
	for _, part := range parts {
		addOrb(s, part)
	}
}

func fromOrb(points []orb.Point) []model.Point {
	converted := make([]model.Point, len(points))
	for i, p := range points {
		converted[i] = model.Point{X: p.X(), Y: p.Y()}
	}
	return converted
}
