package layer

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
)

// line is a path with two ends: all of a link, or a part of one that branches.
type line struct {
	link   *link
	route  draft.Route // as it is drawn
	path   []geometry.Point
	length float64
	ends   [2]end
}

// end is where a line ends.
type end struct {
	at geometry.Point
	// node is its site, if it has one, and otherwise its node among the lines.
	node   int
	isSite bool
	// isByHand is set if the site is beyond the snapping distance, and hasRival if another is about as near.
	isByHand, hasRival bool
}

func (l *line) isLink() bool { return l.hasSites() && !l.isLoop() }

func (l *line) isLoop() bool { return l.ends[0].node == l.ends[1].node }

func (l *line) nodes() model.Pair { return model.Pair{U: l.ends[0].node, V: l.ends[1].node} }

func (l *line) endsAt(node int) bool { return node == l.ends[0].node || node == l.ends[1].node }

func (l *line) hasSites() bool { return l.ends[0].isSite && l.ends[1].isSite }

// The gap at the end of a line, as a share of the line's length.
const (
	exactGap    = 1e-5 // is no gap
	roundingGap = 1e-4 // comes from rounding the coordinates
	drawingGap  = 0.02 // may come from drawing by hand
)

// clearlyNearer is how many times farther off any other site must be.
const clearlyNearer = 3

// network is the lines, and where they meet each other and the sites.
type network struct {
	*geometry.Noding
	lines []line
	// sites counts the first nodes. If there are none, the ends of the lines are the sites.
	sites int
}

// perMetre is the unit of distances on the globe.
const perMetre = 1e-3

// snap returns the snapping distance, in the unit of the surface.
func (b *builder) snap() float64 {
	switch {
	case b.Snap == nil:
		return b.usualSnap()
	case b.surface == geometry.Globe:
		return *b.Snap * perMetre
	}
	return *b.Snap
}

func (b *builder) usualSnap() float64 {
	if b.surface == geometry.Globe {
		return 0.1 * perMetre // the sixth decimal of a degree
	}
	const metres = 0.05
	if b.CRS != "" {
		return metres
	}
	// Small coordinates may be in a far larger unit.
	return min(metres, exactGap*b.largest)
}

func (b *builder) linesOf(links []*link) (lines []line) {
	lines = make([]line, 0, len(links))
	add := func(l *link, route draft.Route, path []geometry.Point) {
		if length := b.surface.Length(route...); length > 0 {
			lines = append(lines, line{link: l, route: route, path: path, length: length})
		} else {
			b.leftOut.add(drawnLine, l.Feature)
		}
	}
	for _, l := range links {
		if l.route == nil {
			b.leftOut.add(noGeometry, l.Feature)
		} else if path := b.surface.Chain(l.route); path != nil {
			add(l, l.route, path)
		} else {
			for i, part := range l.route {
				add(l, l.route[i:i+1], part)
			}
		}
	}
	return lines
}

// newNetwork joins the ends of the lines to the sites and to each other.
func (b *builder) newNetwork(lines []line) (*network, error) {
	n := &network{lines: lines}
	var sites []geometry.Point
	if b.Known != nil || slices.ContainsFunc(b.vertices, vertex.isPlaced) {
		sites, n.sites = b.positions(), len(b.vertices)
	}
	tolerance := func(i int, isDeadEnd bool) float64 {
		switch {
		case b.Snap != nil:
			return b.snap()
		case isDeadEnd:
			// A short line keeps its ends apart.
			return max(roundingGap*lines[i].length, min(b.snap(), lines[i].length/10))
		}
		// An end that leads on needs no help, and the line beside it may be a tunnel.
		return exactGap * lines[i].length
	}
	var err error
	if n.Noding, err = b.surface.Node(n.paths(nil), sites, geometry.Tolerance{Site: b.snap(), End: tolerance}); err != nil {
		return nil, crowded(err)
	}
	for i := range lines {
		for side, at := range geometry.Tips(lines[i].path) {
			node := n.Ends[i][side]
			lines[i].ends[side] = end{at: at, node: node, isSite: n.sites == 0 || node < n.sites}
		}
	}
	return n, nil
}

func crowded(err error) error {
	return fmt.Errorf("%w (the limit is %d for each end); give a smaller --snap", err, geometry.MostNear)
}

// paths returns those of the lines, with nil for any that a test refuses.
func (n *network) paths(wanted func(line int) bool) [][]geometry.Point {
	paths := make([][]geometry.Point, len(n.lines))
	for i, l := range n.lines {
		if wanted == nil || wanted(i) {
			paths[i] = l.path
		}
	}
	return paths
}

// matchEndsDrawnByHand gives the other ends the nearest site, if it is near for a line of their length.
func (b *builder) matchEndsDrawnByHand(n *network) {
	if b.Snap != nil || n.sites == 0 {
		return
	}
	sites := b.surface.IndexPoints(n.Nodes[:n.sites])
	for i := range n.lines {
		for side := range 2 {
			e := &n.lines[i].ends[side]
			if e.isSite {
				continue
			}
			if nearest, ok := sites.Nearest(e.at); ok && nearest.Gap <= drawingGap*n.lines[i].length {
				isElsewhere := func(f geometry.Foot) bool { return f.At != nearest.At }
				hasRival := slices.ContainsFunc(sites.Within(e.at, clearlyNearer*nearest.Gap), isElsewhere)
				*e = end{at: e.at, node: nearest.Line, isSite: true, isByHand: true, hasRival: hasRival}
			}
		}
	}
}

// endCounts returns how many lines end at each node.
func (n *network) endCounts() []int {
	counts := make([]int, len(n.Nodes))
	for _, l := range n.lines {
		counts[l.ends[0].node]++
		counts[l.ends[1].node]++
	}
	return counts
}

// numberEnds returns the vertex of each node, or -1. On a map with no sites, it makes one of each end.
func (b *builder) numberEnds(n *network) (vertexOf []int) {
	vertexOf = slices.Repeat([]int{-1}, len(n.Nodes))
	for v := range n.sites {
		vertexOf[v] = v
	}
	if n.sites > 0 {
		return vertexOf
	}
	b.Drawing.IsNumbered = true
	for _, ends := range n.Ends {
		for _, node := range ends {
			if vertexOf[node] < 0 {
				vertexOf[node] = len(b.vertices)
				b.vertices = append(b.vertices, vertex{origin: fromLines, at: n.Nodes[node]})
			}
		}
	}
	return vertexOf
}
