package output

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
)

// position is a longitude in [-180, 180] and a latitude.
type position [2]float64

// feature is a site or a link, as both kinds of map hold it.
type feature struct {
	name                 string
	point                position
	lines                [][]position // nil for a site
	properties           []property
	highlighted, leftOut bool
}

type property struct {
	name  string
	value json.RawMessage
}

func newProperty[T string | int | float64 | bool](name string, value T) property {
	// A weight is finite, so it always encodes.
	encoded, _ := json.Marshal(value)
	return property{name, encoded}
}

// features returns a point for each vertex and a line for each edge.
func (s Solution) features() (features []feature) {
	for v, depth := range s.depths() {
		own := []property{newProperty("label", s.label(v)), newProperty("depth", depth), newProperty("center", depth == 0)}
		if s.isPlan() {
			own = append(own, newProperty("root", s.Problem.Rooted && depth == 0), newProperty("left_out", depth < 0))
		}
		if depth < 0 {
			own[1].value = json.RawMessage("null")
		}
		features = append(features, feature{name: s.label(v), point: s.position(v), properties: s.withSiteProperties(own, v), highlighted: depth == 0, leftOut: depth < 0})
	}
	onPath := s.onLongestPath()
	for _, e := range s.Tree {
		features = append(features, feature{
			name: s.label(e.U) + " – " + s.label(e.V), lines: s.route(e.U, e.V), highlighted: onPath(e),
			properties: []property{newProperty("u", s.label(e.U)), newProperty("v", s.label(e.V)), newProperty("weight", e.Weight), newProperty("longest_path", onPath(e))},
		})
	}
	return features
}

// inEveryMap is how many of a site's properties we write for any problem.
const inEveryMap = 3

// withSiteProperties adds the input's properties of v. One that is named like
// one of ours gets a prefix, unless it is ours from an earlier run.
func (s Solution) withSiteProperties(own []property, v int) []property {
	var theirs []property
	for name, value := range s.Source.Properties(v) {
		theirs = append(theirs, property{name, value})
	}
	// A GIS takes names that differ only in case for one.
	find := func(list []property, name string) int {
		return slices.IndexFunc(list, func(p property) bool { return strings.EqualFold(p.name, name) })
	}
	rerun := !slices.ContainsFunc(own[:inEveryMap], func(p property) bool { return find(theirs, p.name) < 0 })
	all := own
	for _, p := range theirs {
		if at := find(all, p.name); at >= 0 && (rerun && at < len(own) || slices.Equal(all[at].value, p.value) && p.name == "label") {
			continue
		}
		for find(all, p.name) >= 0 {
			p.name = "input_" + p.name
		}
		all = append(all, p)
	}
	return all
}

func (s Solution) position(v int) position {
	p, _ := s.Problem.Graph.Point(v)
	return position{math.Remainder(p.X, 360), p.Y}
}

// route returns an edge as the input draws it, or else straight.
func (s Solution) route(u, v int) (lines [][]position) {
	for _, points := range s.Source.Route(u, v) {
		line := make([]position, len(points))
		for i, p := range points {
			line[i] = position{p.X, p.Y}
		}
		lines = append(lines, line)
	}
	if lines == nil {
		return straight(s.position(u), s.position(v))
	}
	return lines
}

// straight takes the short way round. Across the 180th meridian it is cut in two,
// or a map would draw it across the whole world.
func straight(a, b position) [][]position {
	if math.Abs(a[0]-b[0]) <= 180 {
		return [][]position{{a, b}}
	}
	before, after := 180-math.Abs(a[0]), 180-math.Abs(b[0])
	latitude := a[1]
	if before > 0 {
		latitude += (b[1] - a[1]) * before / (before + after)
	}
	meridian := math.Copysign(180, a[0])
	return [][]position{{a, {meridian, latitude}}, {{-meridian, latitude}, b}}
}
