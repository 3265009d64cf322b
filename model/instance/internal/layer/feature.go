// Package layer turns the features of a map, from any format, into a graph.
//
// Points and polygons are the sites. Lines are links between two sites, streets
// along which one may dig, or mere drawings. The steps are:
//
//   - sort.go parts the features into sites and lines, and counts what is left out;
//   - names.go matches the links that name their ends;
//   - lines.go finds where the other lines meet each other and the sites;
//   - reading.go weighs the evidence for links or streets;
//   - links.go or streets.go makes the edges;
//   - weights.go, labels.go and graph.go make the graph of them.
package layer

import (
	"fmt"
	"iter"
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Layer holds all the features of a file.
type Layer struct {
	Format   string // for the description
	CRS      string
	Features []Feature
}

// Add appends a feature.
func (l *Layer) Add(f Feature) {
	if len(l.Features) == cap(l.Features) {
		// Append alone grows a large slice by a quarter, and copies far more.
		l.Features = slices.Grow(l.Features, len(l.Features))
	}
	f.number = len(l.Features) + 1
	l.Features = append(l.Features, f)
}

// Feature is a thing on a map.
type Feature struct {
	Shape
	draft.Properties
	Line int

	number int // from 1; 0 for a row of a sites file
}

// String names the feature for a message. A file may be all on one line, so it gives the number too.
func (f *Feature) String() string {
	place := fmt.Sprint("line ", f.Line)
	if name, _ := f.Get("name"); name != "" {
		place = text.Quote(name) + ", " + place
	}
	if f.number == 0 {
		return fmt.Sprintf("a site of --sites (%s)", place)
	}
	return fmt.Sprintf("feature %d (%s)", f.number, place)
}

// Shape is a geometry, flattened. The zero Shape is none.
type Shape struct {
	Points   []geometry.Point
	Lines    draft.Route
	Polygons []geometry.Polygon
}

// AddLine passes over an empty line, and takes a lone point for a line of no length.
func (s *Shape) AddLine(line []geometry.Point) {
	if len(line) == 1 {
		line = []geometry.Point{line[0], line[0]}
	}
	if len(line) > 0 {
		s.Lines = append(s.Lines, line)
	}
}

// AddPolygon passes over empty rings.
func (s *Shape) AddPolygon(rings geometry.Polygon) {
	if len(rings) > 0 && len(rings[0]) > 0 {
		s.Polygons = append(s.Polygons, slices.DeleteFunc(rings, func(ring []geometry.Point) bool { return len(ring) == 0 }))
	}
}

// IsEmpty reports whether there is no geometry.
func (s *Shape) IsEmpty() bool { return len(s.Points)+len(s.Lines)+len(s.Polygons) == 0 }

// paths yields each point, each line and each ring.
func (s *Shape) paths() iter.Seq[[]geometry.Point] {
	return func(yield func([]geometry.Point) bool) {
		paths := slices.AppendSeq(slices.Clip(s.Lines), slices.Chunk(s.Points, 1))
		for _, polygon := range s.Polygons {
			paths = append(paths, polygon...)
		}
		slices.Values(paths)(yield)
	}
}
