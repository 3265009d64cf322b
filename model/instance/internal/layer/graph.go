package layer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// joinAllSites makes the complete graph on the sites.
func (b *builder) joinAllSites(note string) error {
	if !slices.ContainsFunc(b.vertices, vertex.isPlaced) {
		return errors.New("without its lines it has no sites; if those are in another file, make that the input")
	}
	if err := b.checkPlaces(); err != nil {
		return err
	}
	labels, err := b.settleVertices()
	if err != nil {
		return err
	}
	if b.doubt != "" {
		b.Doubt("%s", b.doubt)
	}
	b.leftOut.report(b.Draft)
	b.Description = fmt.Sprintf("%s %s%s, %s", b.layer.Format, b.describeSites(), note, b.describeDistance())
	b.Graph, err = model.NewPoints(labels, b.positions(), b.surface.Metric())
	return err
}

func (b *builder) describeDistance() string {
	if b.surface == geometry.Globe {
		return "great-circle km"
	}
	return "Euclidean distance"
}

func (b *builder) describeSites() string {
	switch points, polygons := b.count(fromPoint), b.count(fromPolygon); {
	case polygons == 0:
		return "points"
	case points == 0:
		return "polygons at their centroids"
	}
	return "points, and polygons at their centroids"
}

func (b *builder) count(o origin) (count int) {
	for _, v := range b.vertices {
		if v.origin == o {
			count++
		}
	}
	return count
}

// finish makes the graph of the edges. The reading says what the lines were taken for.
func (b *builder) finish(reading string) error {
	weigh, rule, err := b.chooseWeights()
	if err != nil {
		return err
	}
	weights := b.keepCheapestEdges(weigh)
	labels, err := b.settleVertices()
	if err != nil {
		return err
	}
	b.leftOut.report(b.Draft)
	list := draft.EdgeList{Edges: make([]model.Edge, 0, len(b.edges))}
	b.Drawing.Edges = make(map[model.Pair]draft.DrawnEdge, len(b.edges))
	for i, e := range b.edges {
		if err := list.Add(e.U, e.V, weights[i], e.line()); err != nil {
			return err
		}
		b.Drawing.Edges[e.Sorted()] = e.DrawnEdge
	}
	if err := b.SetEdges(labels, &list); err != nil {
		return err
	}
	if slices.ContainsFunc(b.vertices, vertex.isPlaced) {
		b.Place(b.positions(), b.surface == geometry.Globe)
	}
	if junctions := b.Drawing.Junctions; b.Drawing.IsStreets {
		reading += fmt.Sprintf(", with %s and %s", text.Plural(len(labels)-junctions, "site"), text.Plural(junctions, "junction"))
	}
	b.Description = fmt.Sprintf("%s lines %s, %s", b.layer.Format, reading, rule)
	return nil
}

func (e *edge) line() int {
	if e.link == nil {
		return 0
	}
	return e.link.Line
}

// keepCheapestEdges keeps one edge between any two vertices, and returns the weights.
func (b *builder) keepCheapestEdges(weigh weigher) (weights []float64) {
	all := b.edges
	b.edges, weights = all[:0], make([]float64, 0, len(all))
	between := make(map[model.Pair]int, len(all))
	for i := range all {
		e, weight := all[i], 0.0
		if e.link != nil {
			weight = weigh(&all[i])
		}
		k, isParallel := between[e.Sorted()]
		switch {
		case math.IsNaN(weight):
			b.leftOut.add(unplacedLink, e.link.Feature)
		case !isParallel || e.U == e.V || b.ZeroIsMissing && (weight == 0 || weights[k] == 0):
			between[e.Sorted()] = len(b.edges)
			b.edges, weights = append(b.edges, e), append(weights, weight)
		default:
			if e.link != nil && (!b.Drawing.IsStreets || b.runTogether(e, b.edges[k])) {
				b.leftOut.add(doubledLine, e.link.Feature)
			}
			if weight < weights[k] {
				b.edges[k], weights[k] = e, weight
			}
		}
	}
	return weights
}

// runTogether tells a doubled street from two that join the same junctions by different ways.
func (b *builder) runTogether(e, other edge) bool {
	middle := func(e edge) geometry.Point {
		return b.surface.Centroid([]geometry.Polygon{{slices.Concat(e.Route...)}})
	}
	return math.Abs(e.length-other.length) <= b.usualSnap() && b.surface.Distance(middle(e), middle(other)) <= b.usualSnap()
}

// settleVertices leaves out those that nothing needs, and returns the labels of the others.
func (b *builder) settleVertices() (labels []string, _ error) {
	b.leaveOutUnusedVertices()
	b.mentionSitesApart()
	if polygons := b.count(fromPolygon); polygons > 0 && b.count(fromPoint) > 0 {
		b.Warn("took %s for sites too, at the centroid", text.Plural(polygons, "polygon"))
	}
	b.Drawing.Junctions = b.count(junction)
	b.Drawing.HasOwnSites = b.count(fromLines) == 0
	b.Properties = make([]draft.Properties, len(b.vertices)-b.Drawing.Junctions)
	for v := range b.Properties {
		if f := b.vertices[v].Feature; f != nil {
			b.Properties[v] = f.Properties
		}
	}
	return b.makeLabels()
}

// leaveOutUnusedVertices renumbers the others. A site with no edge stays, unless it may be no site at all.
func (b *builder) leaveOutUnusedVertices() {
	hasEdge := b.haveEdges()
	isMap := slices.ContainsFunc(b.vertices, vertex.isPlaced)
	number := make([]int, len(b.vertices))
	kept := make([]vertex, 0, len(b.vertices))
	for v, site := range b.vertices {
		switch {
		case hasEdge[v]:
		case site.origin == junction || site.origin == fromLines && site.label == "":
			continue
		case isMap && !site.isPlaced() && site.Feature != nil:
			b.leftOut.add(noGeometry, site.Feature)
			continue
		case site.origin == fromPolygon && b.endNames[0] != "":
			b.leftOut.add(unlinkedPolygon, site.Feature)
			continue
		}
		number[v] = len(kept)
		kept = append(kept, site)
	}
	for i := range b.edges {
		e := &b.edges[i]
		e.U, e.V = number[e.U], number[e.V]
	}
	b.vertices = kept
}
