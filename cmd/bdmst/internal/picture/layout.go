// Package picture draws trees and curves as SVG.
package picture

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// Layout places a tree's vertices in a plane whose Y grows downwards.
type Layout struct {
	// At holds each vertex's position. The larger side of the drawing is 1.
	At            []model.Point
	Width, Height float64

	// span is that side in the graph's units, or kilometres; zero if the
	// drawing is not to scale.
	span float64
	// radial is set if vertices are placed by depth.
	radial *radial
}

// Place lays a tree out to scale if every vertex has a position, and otherwise
// in rings around its center.
func Place(g *model.Graph, t model.Tree, center []int) Layout {
	points := make([]model.Point, g.Order())
	for v := range points {
		var ok bool
		if points[v], ok = g.Point(v); !ok {
			return placeRadially(g.Order(), t, center)
		}
	}
	if g.Geographic() {
		project(points)
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low = model.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = model.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	span := max(high.X-low.X, high.Y-low.Y)
	if span == 0 {
		return placeRadially(g.Order(), t, center)
	}
	for v, p := range points {
		points[v] = model.Point{X: (p.X - low.X) / span, Y: (high.Y - p.Y) / span}
	}
	return Layout{At: points, Width: (high.X - low.X) / span, Height: (high.Y - low.Y) / span, span: span}
}

// project turns degrees into kilometres, true along the middle latitude. It cuts
// the globe in the widest stretch without a point, so a network across the
// 180th meridian stays in one piece.
func project(points []model.Point) {
	longitudes := make([]float64, len(points))
	south, north := 90.0, -90.0
	for v, p := range points {
		longitudes[v] = math.Mod(p.X+360, 360)
		south, north = min(south, p.Y), max(north, p.Y)
	}
	sorted := slices.Sorted(slices.Values(longitudes))
	west, widest := sorted[0], sorted[0]+360-sorted[len(sorted)-1]
	for i := 1; i < len(sorted); i++ {
		if gap := sorted[i] - sorted[i-1]; gap > widest {
			west, widest = sorted[i], gap
		}
	}
	degree := model.GreatCircle.Distance(model.Point{}, model.Point{Y: 1})
	narrowing := math.Cos((south + north) / 2 * math.Pi / 180)
	for v, p := range points {
		points[v] = model.Point{X: math.Mod(longitudes[v]-west+360, 360) * narrowing * degree, Y: p.Y * degree}
	}
}

// route returns the corners of the line from u to v.
func (l Layout) route(u, v int) []model.Point {
	if l.radial != nil {
		return l.radial.route(u, v)
	}
	return []model.Point{l.At[u], l.At[v]}
}
