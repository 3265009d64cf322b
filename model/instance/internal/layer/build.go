package layer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/heading"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// surveyed is a layer whose surface is known. Building a graph does not change it.
type surveyed struct {
	layer   Layer
	surface geometry.Surface
	// doubt is about that surface, and is raised if weights are measured on it.
	doubt string
	// largest is the largest size of a coordinate.
	largest float64
	// linkNames are the properties that links may have.
	linkNames heading.Row
}

// builder holds one graph in the making.
type builder struct {
	*draft.Draft
	*surveyed
	additions draft.Additions

	// The sites come first among the vertices.
	vertices []vertex
	links    []*link
	edges    []edge
	leftOut  tally
	// arePlacesChecked keeps [builder.checkPlaces] from warning twice.
	arePlacesChecked bool
	// endNames are the properties that name the links' ends, if there are such.
	endNames [2]string
}

// origin is where a vertex comes from.
type origin int

const (
	fromPoint origin = iota
	fromPolygon
	fromSitesFile
	fromLines // a site that is only the end of lines
	junction
)

// vertex is a site or a junction. One that comes from lines has no feature.
type vertex struct {
	*Feature
	origin origin
	at     geometry.Point
	label  string
}

// link is a feature that joins places, by its lines or by naming two sites.
type link struct {
	*Feature
	route  draft.Route // its lines, each once
	length float64
}

// edge is all of a link, a stretch of it, or a drop that is priced like it.
// One with no link joins two sites in one place.
type edge struct {
	model.Pair
	link   *link
	length float64
	draft.DrawnEdge
}

// Build does what d asks for: it makes the graph, or lists sites or edges.
func (l Layer) Build(d *draft.Draft) error {
	d.Used |= draft.LabelOption
	s, err := l.survey(d)
	switch {
	case err != nil:
		return err
	case d.ForSites:
		return (&builder{Draft: d, surveyed: s}).listSites()
	case d.Known != nil:
		return (&builder{Draft: d, surveyed: s}).listEdges()
	}
	return s.draw(d, draft.Additions{})
}

func (s *surveyed) draw(d *draft.Draft, additions draft.Additions) error {
	b := &builder{Draft: d, surveyed: s, additions: additions}
	earlier := len(d.Warnings)
	if err := b.makeGraph(); err != nil {
		return err
	}
	if b.links != nil {
		options, system := d.Options, d.CRS
		d.Drawing.Warnings = slices.Clone(d.Warnings[earlier:])
		d.Drawing.Redraw = func(additions draft.Additions) (*draft.Draft, error) {
			again := &draft.Draft{Options: options, CRS: system}
			return again, s.draw(again, additions)
		}
	}
	return nil
}

func (b *builder) makeGraph() error {
	if err := b.sortFeatures(); err != nil {
		return err
	}
	if b.links == nil && !slices.ContainsFunc(b.vertices, vertex.isPlaced) {
		return errors.New("it has no points, lines or polygons")
	}
	if b.links == nil {
		return b.joinAllSites("")
	}
	b.Used |= draft.LineOptions
	if b.Lines == asDrawings {
		return b.joinAllSites(", lines ignored")
	}
	unnamed := b.links
	if b.Lines != asStreets && b.additions.Sites == nil {
		var err error
		if unnamed, err = b.joinByNames(); err != nil {
			return err
		}
	}
	return b.joinByPositions(unnamed)
}

func (l Layer) survey(d *draft.Draft) (*surveyed, error) {
	// The ends of the paths are evidence enough, and far fewer than their points.
	evidence := draft.Evidence{CRS: l.CRS, Geometry: true, Points: make([]geometry.Point, 0, 2*len(l.Features))}
	for i := range l.Features {
		f := &l.Features[i]
		for path := range f.paths() {
			evidence.Points = append(evidence.Points, path[0], path[len(path)-1])
		}
	}
	degrees, doubt := d.InDegrees(evidence)
	if d.Known != nil && l.CRS == "" {
		degrees = d.Known.Geographic()
	}
	s := &surveyed{layer: l, surface: draft.SurfaceOf(degrees), doubt: doubt, linkNames: l.linkProperties()}
	for i := range l.Features {
		for path := range l.Features[i].paths() {
			if err := s.checkPath(path); err != nil {
				return nil, text.Errorf(l.Features[i].Line, "feature %d: %w", i+1, err)
			}
		}
	}
	return s, nil
}

func (s *surveyed) checkPath(path []geometry.Point) error {
	for _, p := range path {
		s.largest = max(s.largest, math.Abs(p.X), math.Abs(p.Y))
		if s.surface == geometry.Globe && !draft.OnGlobe(p) {
			return fmt.Errorf("longitude %g, latitude %g is not on the globe, and may be swapped; the longitude comes first, and --coordinates plane reads a plane", p.X, p.Y)
		}
		if !(s.largest <= draft.MaxCoordinate) {
			return fmt.Errorf("the position (%g, %g) is not within ±%g", p.X, p.Y, draft.MaxCoordinate)
		}
	}
	return nil
}

func (v vertex) isPlaced() bool { return geometry.IsPlaced(v.at) }

// String names the vertex for a message.
func (v vertex) String() string {
	if v.Feature != nil {
		return v.Feature.String()
	}
	return text.Quote(v.label)
}

func (b *builder) positions() []geometry.Point {
	points := make([]geometry.Point, len(b.vertices))
	for i, v := range b.vertices {
		points[i] = v.at
	}
	return points
}

// checkPlaces corrects or refuses the sites' positions.
func (b *builder) checkPlaces() error {
	if b.arePlacesChecked {
		return nil
	}
	b.arePlacesChecked = true
	points := b.positions()
	err := b.CheckPlaces(points, b.surface, func(v int) string { return b.vertices[v].String() })
	for v, p := range points {
		b.vertices[v].at = p
	}
	return err
}
