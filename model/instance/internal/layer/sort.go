package layer

import (
	"slices"

	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
)

// sortFeatures makes the sites and the links. A feature with no geometry is a
// link if it names two ends. Otherwise it is a site for now, as a link may name it.
func (b *builder) sortFeatures() error {
	namesEnds := b.endTest()
	b.vertices = make([]vertex, 0, len(b.layer.Features)+len(b.additions.Sites))
	for i := range b.layer.Features {
		switch f := &b.layer.Features[i]; {
		case f.Lines != nil:
			b.addLink(f)
		case f.Points != nil:
			for _, p := range f.Points {
				b.vertices = append(b.vertices, vertex{Feature: f, at: p})
			}
		case f.Polygons != nil:
			b.vertices = append(b.vertices, vertex{Feature: f, origin: fromPolygon, at: b.surface.Centroid(f.Polygons)})
		case namesEnds(f):
			b.addLink(f)
		default:
			b.vertices = append(b.vertices, vertex{Feature: f, at: geometry.Nowhere})
		}
	}
	b.addDrawnSites()
	if b.links != nil {
		b.leaveOutCopies()
	}
	for _, s := range b.additions.Sites {
		b.vertices = append(b.vertices, vertex{Feature: &Feature{Properties: s.Properties, Line: s.Line}, origin: fromSitesFile, at: s.At})
	}
	b.leaveOutBoundaries()
	return draft.CheckSize(len(b.vertices), len(b.links))
}

func (b *builder) addLink(f *Feature) {
	route := b.surface.Distinct(f.Lines)
	if len(route) < len(f.Lines) {
		b.leftOut.add(doubledLine, f)
	}
	b.links = append(b.links, &link{f, route, b.surface.Length(route...)})
}

// addDrawnSites takes the point of a feature whose lines start from it, such as a
// mast with its tower. Any other point among lines only holds their label.
func (b *builder) addDrawnSites() {
	var taken map[geometry.Point]bool
	for _, l := range b.links {
		if len(l.Points) != 1 || !slices.ContainsFunc(l.route, func(line []geometry.Point) bool { return line[0] == l.Points[0] || line[len(line)-1] == l.Points[0] }) {
			continue
		}
		if taken == nil {
			taken = map[geometry.Point]bool{}
			for _, v := range b.vertices {
				taken[v.at] = true
			}
		}
		if !taken[l.Points[0]] {
			taken[l.Points[0]] = true
			b.vertices = append(b.vertices, vertex{Feature: l.Feature, at: l.Points[0]})
		}
	}
}

// leaveOutCopies removes a site that has the place and the properties of an
// earlier one, as lines could not tell the two apart.
func (b *builder) leaveOutCopies() {
	firstAt := make(map[geometry.Point]*Feature, len(b.vertices))
	b.vertices = slices.DeleteFunc(b.vertices, func(v vertex) bool {
		first, taken := firstAt[v.at]
		if !taken && v.isPlaced() {
			firstAt[v.at] = v.Feature
		}
		isCopy := taken && slices.Equal(first.Properties, v.Properties)
		if isCopy {
			b.leftOut.add(doubledSite, v.Feature)
		}
		return isCopy
	})
}

// leaveOutBoundaries applies where there are points too. A boundary holds
// several sites. An outline or a sector holds one, as most polygons then do.
func (b *builder) leaveOutBoundaries() {
	polygons, points := 0, 0
	for _, v := range b.vertices {
		if v.origin == fromPolygon {
			polygons++
		} else if v.isPlaced() {
			points++
		}
	}
	if polygons == 0 || points == 0 {
		return
	}
	held := b.countHeld()
	holding := 0
	for _, h := range held {
		holding += min(h.points, 1)
	}
	var kept []vertex
	for v, site := range b.vertices {
		if held[v].isBoundary() || held[v].points > 0 && 2*holding > polygons {
			b.leftOut.add(boundary, site.Feature)
		} else {
			kept = append(kept, site)
		}
	}
	b.vertices = kept
}

// contents counts, up to a few, the other sites within a polygon.
type contents struct{ points, polygons int }

// isBoundary allows a building the centroids of two parts or neighbors.
func (c contents) isBoundary() bool { return c.points > 1 || c.points+c.polygons > 2 }

func (b *builder) countHeld() []contents {
	const enough = 3
	points, centroids := b.positions(), b.positions()
	for v, site := range b.vertices {
		if site.origin == fromPolygon {
			points[v] = geometry.Nowhere
		} else {
			centroids[v] = geometry.Nowhere
		}
	}
	pointIndex, centroidIndex := b.surface.IndexPoints(points), b.surface.IndexPoints(centroids)
	held := make([]contents, len(b.vertices))
	for v, site := range b.vertices {
		if site.origin == fromPolygon {
			others := slices.DeleteFunc(centroidIndex.Inside(site.Polygons, enough+1), func(other int) bool { return other == v })
			held[v] = contents{len(pointIndex.Inside(site.Polygons, enough)), len(others)}
		}
	}
	return held
}

// listSites lists the features that are sites, for a sites file.
func (b *builder) listSites() error {
	b.FromColumn, b.ToColumn = "", ""
	if err := b.sortFeatures(); err != nil {
		return err
	}
	b.SitesInDegrees = b.surface == geometry.Globe
	b.Sites = make([]draft.Site, 0, len(b.vertices))
	for _, v := range b.vertices {
		b.Sites = append(b.Sites, draft.Site{Properties: v.Properties, At: v.at, Line: v.Line, IsBlank: !v.isPlaced()})
	}
	b.leftOut.report(b.Draft)
	return nil
}
