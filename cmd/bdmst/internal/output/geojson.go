package output

import (
	"encoding/json"
	"io"
	"math"
)

// position is a longitude in [-180, 180] and a latitude.
type position [2]float64

type feature struct {
	Type       string     `json:"type"`
	Geometry   geometry   `json:"geometry"`
	Properties properties `json:"properties"`
}

type geometry struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
}

// properties holds the first three fields for a vertex, and the rest for an edge.
type properties struct {
	Label  *string `json:"label,omitempty"`
	Depth  *int    `json:"depth,omitempty"`
	Center *bool   `json:"center,omitempty"`

	U           *string  `json:"u,omitempty"`
	V           *string  `json:"v,omitempty"`
	Weight      *float64 `json:"weight,omitempty"`
	LongestPath *bool    `json:"longest_path,omitempty"`
}

// writeGeoJSON writes a point for each vertex and a line for each edge.
func writeGeoJSON(w io.Writer, s Solution) error {
	at := func(v int) position {
		p, _ := s.Problem.Graph.Point(v)
		return position{math.Remainder(p.X, 360), p.Y}
	}
	var features []feature
	for v, depth := range s.depths() {
		features = append(features, feature{"Feature", newGeometry("Point", at(v)),
			properties{Label: new(s.label(v)), Depth: &depth, Center: new(depth == 0)}})
	}
	onPath := s.onLongestPath()
	for _, e := range s.Tree {
		features = append(features, feature{"Feature", line(at(e.U), at(e.V)),
			properties{U: new(s.label(e.U)), V: new(s.label(e.V)), Weight: &e.Weight, LongestPath: new(onPath(e))}})
	}
	return json.NewEncoder(w).Encode(struct {
		Type     string    `json:"type"`
		Features []feature `json:"features"`
	}{"FeatureCollection", features})
}

// line takes the short way round. Across the 180th meridian it is cut in two,
// or a map would draw it across the whole world.
func line(a, b position) geometry {
	if math.Abs(a[0]-b[0]) <= 180 {
		return newGeometry("LineString", []position{a, b})
	}
	before, after := 180-math.Abs(a[0]), 180-math.Abs(b[0])
	latitude := a[1]
	if before > 0 {
		latitude += (b[1] - a[1]) * before / (before + after)
	}
	meridian := math.Copysign(180, a[0])
	return newGeometry("MultiLineString", [][]position{{a, {meridian, latitude}}, {{-meridian, latitude}, b}})
}

func newGeometry[C position | []position | [][]position](kind string, coordinates C) geometry {
	// Finite numbers always encode, and Format.Check has seen that they are.
	encoded, _ := json.Marshal(coordinates)
	return geometry{kind, encoded}
}
