package layer

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
)

// listEdges finds the links among the edges of a known graph. Their sites are
// the map's own, by label, or else the graph's vertices.
func (b *builder) listEdges() error {
	if err := b.sortFeatures(); err != nil {
		return err
	}
	var labels []string
	var err error
	if slices.ContainsFunc(b.vertices, func(v vertex) bool { return v.origin == fromPoint }) {
		// What the reader would say of the labels is of no use for a list.
		quiet := *b
		quiet.Draft = &draft.Draft{}
		labels, err = quiet.makeLabels()
	} else {
		labels = b.takeKnownSites()
	}
	if err != nil {
		return err
	}
	unnamed, err := b.joinByNames()
	if err == nil {
		err = b.listByPosition(unnamed)
	}
	for i := 0; i < len(b.edges) && err == nil; i++ {
		err = b.List(labels[b.edges[i].U], labels[b.edges[i].V], b.edges[i].line())
	}
	return err
}

func (b *builder) takeKnownSites() (labels []string) {
	b.vertices = nil
	for v, at := range draft.PointsOf(b.Known, b.Known.Order()) {
		if b.Known.Geographic() != (b.surface == geometry.Globe) {
			at = geometry.Nowhere
		}
		b.vertices = append(b.vertices, vertex{origin: fromLines, at: at, label: b.Known.Label(v)})
	}
	return labelsOf(b.vertices)
}

func (b *builder) listByPosition(links []*link) error {
	if len(links) == 0 {
		return nil
	}
	n, err := b.newNetwork(b.linesOf(links))
	if err != nil {
		return err
	}
	b.matchEndsDrawnByHand(n)
	if err := b.checkEnds(n); err != nil {
		return err
	}
	if err := b.joinPassingLines(n); err != nil {
		return err
	}
	for i, l := range n.lines {
		if at := slices.IndexFunc(l.ends[:], func(e end) bool { return !e.isSite }); at >= 0 {
			return fmt.Errorf("%v ends at (%g, %g), where there is no site; move the end, or name its ends in the properties from and to", l.link, l.ends[at].at.X, l.ends[at].at.Y)
		}
		for _, ends := range b.edgesAlong(n, i) {
			b.addEdge(ends, l.link, l.route)
		}
	}
	return nil
}

// edgesAlong returns the stretches of a street that the known graph has cut, or else the line's two ends.
func (b *builder) edgesAlong(n *network, i int) (stretches []model.Pair) {
	whole := n.lines[i].nodes()
	isEdge := func(ends model.Pair) bool { _, ok := b.Known.Weight(ends.U, ends.V); return ok }
	if b.vertices[0].origin != fromLines || whole.U != whole.V && isEdge(whole) {
		return []model.Pair{whole}
	}
	from := whole.U
	for _, to := range n.NodesOf(i)[1:] {
		// A vertex near the street need not be on it.
		if stretch := (model.Pair{U: from, V: to}); to < n.sites && from != to && isEdge(stretch) {
			stretches, from = append(stretches, stretch), to
		}
	}
	if from != whole.V {
		return []model.Pair{whole}
	}
	return stretches
}
