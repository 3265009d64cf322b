// Package gis reads maps. Points are sites. Lines are the links that may be
// built; with no lines, any two sites may be linked.
package gis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/network"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// Shape is a geometry, flattened. The zero Shape is none.
type Shape struct {
	Points  []model.Point
	Lines   draft.Route
	HasArea bool
}

func (s *Shape) addLine(line []model.Point) error {
	if len(line) == 1 {
		return errors.New("a line has only one position")
	} else if len(line) > 1 {
		s.Lines = append(s.Lines, line)
	}
	return nil
}

// Feature is a thing on a map.
type Feature struct {
	Shape
	draft.Properties
	Line int
}

// Layer holds all the features of a file.
type Layer struct {
	Format   string // for the description
	CRS      string
	Features []Feature
}

// wgs84 is the coordinate system of KML, and of GeoJSON that states none.
const wgs84 = "EPSG:4326"

var nowhere = model.Point{X: math.NaN(), Y: math.NaN()}

// builder turns a layer into a network, whose nodes are the sites.
type builder struct {
	*draft.Draft
	network.Network
	at        network.Positions
	madeSites bool // the file has no points
}

// Build makes the graph.
func (l Layer) Build(d *draft.Draft) error {
	b := &builder{Draft: d}
	b.Drawn = &b.at
	d.Used |= draft.LabelOption
	if err := b.chooseMetric(l); err != nil {
		return err
	}
	if err := b.sort(l.Features); err != nil {
		return err
	}
	if d.ForSites {
		d.SitesInDegrees = b.at.Geographic
		for v, site := range b.Nodes {
			d.Sites = append(d.Sites, draft.Site{Properties: site.Properties, At: b.at.Points[v], Line: site.Line})
		}
		return nil
	}
	if err := b.labelSites(); err != nil {
		return err
	}
	if b.Edges == nil && d.Known == nil {
		return b.joinAll(l.Format)
	}
	rule, err := b.findEnds()
	if err != nil {
		return err
	}
	return b.Build(fmt.Sprintf("%s lines with ends matched by %s", l.Format, rule), d)
}

func (f Feature) positions() []model.Point { return append(slices.Concat(f.Lines...), f.Points...) }

func (b *builder) chooseMetric(l Layer) error {
	evidence := draft.Evidence{CRS: l.CRS, Geometry: true}
	for _, f := range l.Features {
		evidence.Points = append(evidence.Points, f.positions()...)
	}
	if b.at.Geographic, b.at.Doubt = b.InDegrees(evidence); b.Known != nil && l.CRS == "" {
		b.at.Geographic = b.Known.Geographic()
	}
	for _, f := range l.Features {
		for _, p := range f.positions() {
			if b.at.Geographic && !draft.OnGlobe(p) {
				return text.Errorf(f.Line, "longitude %g, latitude %g is not on the globe; the longitude comes first, and --coordinates plane reads a plane", p.X, p.Y)
			} else if !(max(math.Abs(p.X), math.Abs(p.Y)) <= maxCoordinate) {
				return text.Errorf(f.Line, "the position (%g, %g) is not within ±%g", p.X, p.Y, maxCoordinate)
			}
		}
	}
	return nil
}

// maxCoordinate keeps the length of any line within model.MaxWeight.
const maxCoordinate = model.MaxWeight / 1e10

// sort makes sites and links of the features. One with no geometry is a link if it names two ends.
func (b *builder) sort(features []Feature) error {
	var areas []Feature
	for _, f := range features {
		e := network.Element{Properties: f.Properties, Line: f.Line, Route: f.Lines}
		switch {
		case f.Lines != nil || f.Points == nil && !f.HasArea && b.namesEnds(e):
			b.Edges = append(b.Edges, e)
		case f.Points != nil:
			for _, p := range f.Points {
				b.addSite(e, p)
			}
		case f.HasArea:
			areas = append(areas, f)
		default:
			b.addSite(e, nowhere)
		}
	}
	const advice = "ogr2ogr -dialect sqlite -sql 'SELECT ST_Centroid(geometry), * FROM layer' makes points of polygons"
	switch empty := b.Nodes == nil && b.Edges == nil; {
	case empty && areas != nil:
		return errors.New("it has only polygons, which are neither sites nor links; " + advice)
	case empty && b.Known == nil:
		return errors.New("it has no points or lines")
	case areas != nil:
		b.Doubt("left out %s, the first on line %d; if they are sites, %s", text.Plural(len(areas), "polygon"), areas[0].Line, advice)
	}
	return draft.CheckSize(len(b.Nodes), len(b.Edges))
}

func (b *builder) addSite(e network.Element, p model.Point) {
	b.Nodes, b.at.Points = append(b.Nodes, e), append(b.at.Points, p)
}

// joinAll makes the complete graph on the sites.
func (b *builder) joinAll(format string) (err error) {
	labels := b.siteLabels()
	for v, site := range b.Nodes {
		if math.IsNaN(b.at.Points[v].X) {
			return text.Errorf(site.Line, "the site %s has no geometry; give it a point, or remove it", text.Quote(site.ID))
		}
		b.Properties = append(b.Properties, site.Properties)
	}
	if b.at.Doubt != "" {
		b.Doubt("%s", b.at.Doubt)
	}
	b.MentionLookalikes(labels)
	if b.Description = format + " points, Euclidean distance"; b.at.Geographic {
		b.Description = format + " points, great-circle km"
	}
	b.Graph, err = model.NewPoints(labels, b.at.Points, b.at.Metric())
	return err
}
