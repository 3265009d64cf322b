package gis

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

var wktStart = regexp.MustCompile(`^(?i:SRID=(\d+);\s*)?(?i:(MULTI)?(POINT|LINESTRING|POLYGON|CURVE)|GEOMETRYCOLLECTION|CIRCULARSTRING|COMPOUNDCURVE)\s*(?i:Z?M?)\s*(\([\s(]*([-+.\d]+\s+[-+.\d]|[A-Z]{5})|EMPTY)`)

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
func ParseWKT(cell string) (s Shape, crs string, _ error) {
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
	var geometry orb.Geometry
	err := errors.New("its brackets do not match")
	if opening := strings.Count(plain, "("); opening > 0 && opening == strings.Count(plain, ")") && strings.Count(strings.ToUpper(plain), "COLLECTION") <= text.MaxNesting {
		geometry, err = wkt.Unmarshal(position.ReplaceAllString(plain, template))
	}
	if err == nil {
		err = s.add(geometry)
	}
	if err != nil {
		return s, crs, fmt.Errorf("the geometry %s is not a point, a line or a polygon in WKT: %w", text.Quote(cell), err)
	}
	return s, crs, nil
}

func (s *Shape) add(geometry orb.Geometry) (err error) {
	switch g := geometry.(type) {
	case orb.Point:
		s.Points = append(s.Points, model.Point{X: g.X(), Y: g.Y()})
	case orb.MultiPoint:
		s.Points = append(s.Points, fromOrb(g)...)
	case orb.LineString:
		return s.addLine(fromOrb(g))
	case orb.MultiLineString:
		for _, line := range g {
			err = errors.Join(err, s.add(line))
		}
	case orb.Collection:
		for _, part := range g {
			err = errors.Join(err, s.add(part))
		}
	default:
		s.HasArea = true
	}
	return err
}

func fromOrb(points []orb.Point) []model.Point {
	converted := make([]model.Point, len(points))
	for i, p := range points {
		converted[i] = model.Point{X: p.X(), Y: p.Y()}
	}
	return converted
}
