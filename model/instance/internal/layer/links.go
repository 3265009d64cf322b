package layer

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// addEdge takes a link that is not drawn for a straight one.
func (b *builder) addEdge(ends model.Pair, l *link, route draft.Route) {
	length := b.surface.Length(route...)
	if route == nil {
		length = b.surface.Distance(b.vertices[ends.U].at, b.vertices[ends.V].at)
	}
	b.edges = append(b.edges, edge{ends, l, length, draft.DrawnEdge{Route: route}})
}

// joinLinks makes an edge of each line from one site to another, and the graph.
func (b *builder) joinLinks(n *network, matchedBy string) error {
	if err := b.checkEnds(n); err != nil {
		return err
	}
	b.edges = slices.Grow(b.edges, len(n.lines))
	vertexOf := b.numberEnds(n)
	for _, l := range n.lines {
		if l.isLink() {
			b.addEdge(model.Pair{U: vertexOf[l.ends[0].node], V: vertexOf[l.ends[1].node]}, l.link, l.route)
		}
	}
	if len(b.edges) == 0 {
		return fmt.Errorf("no line runs from one site to another, not even %v; try --lines streets, --lines ignore or --snap", n.lines[0].link)
	}
	b.leaveOutLines(n)
	b.joinTwins()
	if n.sites == 0 {
		b.mentionPieces()
		b.mentionNearMiss(n)
	}
	return b.finish("as links, with ends matched by " + matchedBy)
}

// checkEnds refuses an end between two sites, and points out the widest gap to a site.
func (b *builder) checkEnds(n *network) error {
	var widest *line
	var gap float64
	var site int
	for i, l := range n.lines {
		for _, e := range l.ends {
			if !l.isLink() || n.sites == 0 {
				continue
			}
			if e.hasRival {
				return fmt.Errorf("%v ends at (%g, %g), where %v is not the only site; move the end, or name the link's ends in properties for --from-column and --to-column",
					l.link, e.at.X, e.at.Y, b.vertices[e.node])
			}
			if size := b.surface.Distance(e.at, n.Nodes[e.node]); e.isByHand && size > max(gap, roundingGap*l.length) {
				widest, gap, site = &n.lines[i], size, e.node
			}
		}
	}
	if widest != nil {
		b.Doubt("took each end of a line for the site nearest to it, though that of %v is %s from %v; --snap sets a limit", widest.link, b.spell(gap), b.vertices[site])
	}
	return nil
}

// leaveOutLines counts those that are no links.
func (b *builder) leaveOutLines(n *network) {
	for _, l := range n.lines {
		switch {
		case l.isLink():
		case l.hasSites() && n.sites > 0:
			b.leftOut.add(drawnLine, l.link.Feature)
		default:
			b.leftOut.add(strayLine, l.link.Feature)
		}
	}
}

// joinTwins joins each site to the first in its place that has an edge. Links
// that name their ends may keep two such sites apart.
func (b *builder) joinTwins() {
	hasEdge := b.haveEdges()
	firstAt := map[geometry.Point]int{}
	for v, site := range slices.Backward(b.vertices) {
		if hasEdge[v] && site.isPlaced() && site.origin != junction {
			firstAt[site.at] = v
		}
	}
	var twins []int
	for v, site := range b.vertices {
		hasOwnLink := hasEdge[v] && !b.Drawing.IsStreets
		if u, ok := firstAt[site.at]; ok && u != v && !hasOwnLink && site.origin != junction {
			joint := edge{Pair: model.Pair{U: u, V: v}, DrawnEdge: draft.DrawnEdge{IsDrop: b.Drawing.IsStreets}}
			b.edges, twins = append(b.edges, joint), append(twins, v)
		}
	}
	if twins != nil {
		b.Doubt("joined %s to another in the same place, at no cost but by one more hop, %s", text.Plural(len(twins), "site"), naming(len(twins), b.vertices[twins[0]].String()))
	}
}

func (b *builder) haveEdges() []bool {
	has := make([]bool, len(b.vertices))
	for _, e := range b.edges {
		has[e.U], has[e.V] = true, true
	}
	return has
}
