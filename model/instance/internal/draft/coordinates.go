package draft

import (
	"math"
	"regexp"
	"slices"

	"github.com/bdmst/bdmst/internal/base/crs"
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
)

// Evidence is what a file shows of its x and y.
type Evidence struct {
	Points []model.Point
	// CRS names a coordinate system in any of the usual ways, or is empty.
	CRS string
	// Geometry is set for a GIS's own notation, which mostly holds degrees.
	Geometry bool
}

// The names of some coordinate systems. EPSG numbers most of those in degrees from 4000.
var (
	projectedCRS  = regexp.MustCompile(`(?i)utm|projc|mercator|zone|local_cs`)
	geographicCRS = regexp.MustCompile(`(?i)(^|\D)(4\d\d\d|6318|6668|6706|7844)(\D|$)|crs:?84|wgs[\W_]?(19)?84|longlat|latlon|geogc|degree`)
	wgs84CRS      = regexp.MustCompile(`(?i)^(.*\D)?(4326|crs:?84)$|^wgs[\W_]?(19)?84$|^degrees$`)
	mercatorCRS   = regexp.MustCompile(`(?i)(^|\D)(3857|3395|900913|102100)(\D|$)|proj=(web)?merc|pseudo.mercator`)
)

// InDegrees decides whether x and y are a longitude and a latitude, and keeps
// their system if it is known. The doubt, if there is one, matters only if
// weights are to come from them.
func (d *Draft) InDegrees(e Evidence) (degrees bool, doubt string) {
	d.Used |= CoordinatesOption
	degrees, doubt = d.weighEvidence(e)
	if !degrees {
		d.InPlane(e.CRS)
	} else if doubt == "" {
		d.CRS = crs.Degrees
	}
	return degrees, doubt
}

// InPlane keeps the system that a file states for a plane's x and y, unless it cannot be theirs.
func (d *Draft) InPlane(system string) {
	if system != crs.Plane && !wgs84CRS.MatchString(system) {
		d.CRS = system
	}
}

func namesDegrees(system string) bool {
	return geographicCRS.MatchString(system) && !projectedCRS.MatchString(system)
}

func (d *Draft) weighEvidence(e Evidence) (degrees bool, doubt string) {
	const asDegrees = "took the coordinates for degrees of longitude and latitude; if they are a plane's, give --coordinates plane"
	points := slices.DeleteFunc(slices.Clone(e.Points), func(p model.Point) bool { return !geometry.IsPlaced(p) })
	switch {
	case d.Coordinates != "":
		return d.Coordinates == "degrees", ""
	case mercatorCRS.MatchString(e.CRS):
		return false, "measured on a Mercator map, which stretches distances towards the poles; ogr2ogr -t_srs EPSG:4326 converts it to degrees, and --coordinates plane accepts it"
	case namesDegrees(e.CRS):
		// A few points off the globe are mistakes, which the reader then names.
		if near := slices.DeleteFunc(slices.Clone(points), isFarOffGlobe); 2*len(near) >= len(points) {
			return true, ""
		}
		return false, "took the coordinates for a plane's, as they are too large for the degrees that the file promises; --coordinates plane confirms it"
	case e.CRS == crs.Plane:
		return false, ""
	case crs.Code(e.CRS) != 0 && !crs.IsProjection(e.CRS) && allOnGlobe(points) && slices.ContainsFunc(points, hasFraction):
		// EPSG has hundreds of systems in degrees, and no projection puts a town within metres of its origin.
		return true, asDegrees
	case e.Geometry && e.CRS == "" && allOnGlobe(points) && looksLikeDegrees(points):
		return true, asDegrees
	case e.Geometry && e.CRS == "" && allOnGlobe(points), looksLikeDegrees(points):
		return false, "measured x and y in a plane, though they could be degrees of longitude and latitude; say which with --coordinates degrees or --coordinates plane"
	}
	return false, ""
}

// SurfaceOf returns what positions in degrees, or others, lie on.
func SurfaceOf(degrees bool) geometry.Surface {
	if degrees {
		return geometry.Globe
	}
	return geometry.Plane
}

// PointsOf returns the positions of the first vertices, with [geometry.Nowhere] for any that has none.
func PointsOf(g *model.Graph, count int) []model.Point {
	points := slices.Repeat([]model.Point{geometry.Nowhere}, count)
	for v := range points {
		if p, ok := g.Point(v); ok {
			points[v] = p
		}
	}
	return points
}

// OnGlobe reports whether p can be a longitude and a latitude.
func OnGlobe(p model.Point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

func isFarOffGlobe(p model.Point) bool { return max(math.Abs(p.X), math.Abs(p.Y)) > 360 }

func allOnGlobe(points []model.Point) bool {
	return !slices.ContainsFunc(points, func(p model.Point) bool { return !OnGlobe(p) })
}

// looksLikeDegrees recognizes fractions that fit the globe, in either order.
// Made-up points lie around the origin or in a square that starts there, where
// the globe has only sea.
func looksLikeDegrees(points []model.Point) bool {
	low, high := model.Point{X: math.Inf(1), Y: math.Inf(1)}, model.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	fractions := false
	for _, p := range points {
		low, high = model.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, model.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		fractions = fractions || hasFraction(p)
	}
	x, y := max(-low.X, high.X), max(-low.Y, high.Y)
	startsAtOrigin := min(low.X, low.Y) >= 0 && low.X <= high.X/10 && low.Y <= high.Y/10
	return fractions && (x <= 360 && y <= 90 || x <= 90 && y <= 180) && max(x, y) > sea && !startsAtOrigin
}
