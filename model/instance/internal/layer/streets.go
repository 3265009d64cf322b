package layer

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/draft"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// streets is a network in its connected pieces.
type streets struct {
	*network
	surface geometry.Surface
	pieceOf []int     // by node
	length  []float64 // by piece; 0 for a site on no street
}

// drop leads from a site to the nearest point of a street.
type drop struct {
	site int
	geometry.Foot
}

// joinStreets makes an edge of each stretch and each drop, and the graph.
func (b *builder) joinStreets(n *network) error {
	b.Drawing.IsStreets = true
	s := newStreets(n, b.surface)
	isUsed := slices.Repeat([]bool{true}, len(s.length))
	var drops []drop
	if n.sites > 0 {
		var takesDrops []bool
		takesDrops, drops = s.chooseDrops(b.additions.Roots)
		if err := b.checkDrops(s, takesDrops, drops); err != nil {
			return err
		}
		isUsed = b.usePieces(s, takesDrops)
	}
	b.mentionNearMiss(n)
	feet := make([]geometry.Foot, len(drops))
	for i, d := range drops {
		feet[i] = d.Foot
	}
	// Only rounding may move a drop along its street, whatever --snap is.
	dropNodes := n.CutAt(feet, b.usualSnap()/10)
	vertexOf := b.addJunctions(n)
	b.edges = slices.Grow(b.edges, len(n.Nodes)+len(n.lines))
	for i, l := range n.lines {
		if isUsed[s.pieceOfLine(i)] {
			b.addStretches(l, n.Stretches(i), vertexOf)
		}
	}
	for i, d := range drops {
		ends := model.Pair{U: d.site, V: vertexOf[dropNodes[i]]}
		drawn := draft.DrawnEdge{Route: draft.Route{{n.Nodes[d.site], n.Nodes[dropNodes[i]]}}, IsDrop: true}
		b.edges = append(b.edges, edge{Pair: ends, link: n.lines[d.Line].link, length: d.Gap, DrawnEdge: drawn})
	}
	b.joinTwins()
	if n.sites == 0 {
		b.mentionPieces()
	}
	return b.finish("as streets")
}

// addJunctions makes one of each node that is no site, and returns the vertex of each node.
func (b *builder) addJunctions(n *network) (vertexOf []int) {
	b.vertices = slices.Grow(b.vertices, len(n.Nodes)-n.sites)
	vertexOf = b.numberEnds(n)
	for node, v := range vertexOf {
		if v < 0 {
			vertexOf[node] = len(b.vertices)
			b.vertices = append(b.vertices, vertex{origin: junction, at: n.Nodes[node]})
		}
	}
	return vertexOf
}

func (b *builder) addStretches(l line, stretches []geometry.Stretch, vertexOf []int) {
	for _, stretch := range stretches {
		route := draft.Route{stretch.Path}
		if len(stretches) == 1 {
			route = l.route
		}
		if stretch.From != stretch.To {
			b.addEdge(model.Pair{U: vertexOf[stretch.From], V: vertexOf[stretch.To]}, l.link, route)
		}
	}
}

func newStreets(n *network, surface geometry.Surface) streets {
	pieceOf, count := n.Pieces()
	s := streets{n, surface, pieceOf, make([]float64, count)}
	for i, l := range n.lines {
		s.length[s.pieceOfLine(i)] += l.length
	}
	return s
}

func (s streets) pieceOfLine(i int) int { return s.pieceOf[s.Ends[i][0]] }

func (s streets) pieceNearest(p geometry.Point) int {
	foot, _ := s.Index().Nearest(p)
	return s.pieceOfLine(foot.Line)
}

// chooseDrops lays them to the longest piece, or to those nearest the roots if
// that makes them shorter in all. So a root beside a scrap of footpath does not
// draw the whole town to it.
func (s streets) chooseDrops(roots []geometry.Point) (takesDrops []bool, _ []drop) {
	longest, nearRoots := make([]bool, len(s.length)), make([]bool, len(s.length))
	longest[slices.Index(s.length, slices.Max(s.length))] = true
	for _, root := range roots {
		nearRoots[s.pieceNearest(root)] = true
	}
	drops := s.dropsTo(longest)
	if roots != nil && !slices.Equal(nearRoots, longest) {
		if others := s.dropsTo(nearRoots); lengthOf(others) <= lengthOf(drops) {
			return nearRoots, others
		}
	}
	return longest, drops
}

// dropsTo gives a drop to each site that is not on one of the pieces.
func (s streets) dropsTo(pieces []bool) (drops []drop) {
	paths, index := s.paths(func(i int) bool { return pieces[s.pieceOfLine(i)] }), s.Index()
	if slices.ContainsFunc(paths, func(path []geometry.Point) bool { return path == nil }) {
		index = s.surface.IndexLines(paths)
	}
	sites, points := make([]int, 0, s.sites), make([]geometry.Point, 0, s.sites)
	for site, at := range s.Nodes[:s.sites] {
		if geometry.IsPlaced(at) && !pieces[s.pieceOf[site]] {
			sites, points = append(sites, site), append(points, at)
		}
	}
	drops = make([]drop, len(sites))
	for i, foot := range index.NearestToEach(points) {
		drops[i] = drop{sites[i], foot}
	}
	return drops
}

func lengthOf(drops []drop) (length float64) {
	for _, d := range drops {
		length += d.Gap
	}
	return length
}

// checkDrops refuses sites that are nowhere near the streets, and points out a drop far longer than the others.
func (b *builder) checkDrops(s streets, takesDrops []bool, drops []drop) error {
	if len(drops) == 0 {
		return nil
	}
	var streetLength float64
	for piece, length := range s.length {
		if takesDrops[piece] {
			streetLength += length
		}
	}
	gaps, longest := make([]float64, len(drops)), drops[0]
	for i, d := range drops {
		gaps[i] = d.Gap
		if d.Gap > longest.Gap {
			longest = d
		}
	}
	if b.Lines == "" && 2*countAbove(gaps, streetLength) > s.sites {
		return fmt.Errorf("most sites are far from the lines, and %v is %s from them; see that they are of one place and that no coordinates are swapped, "+
			"then give --lines streets for such drops, or --lines ignore if the lines are drawings", b.vertices[longest.site], b.spell(longest.Gap))
	}
	const farLonger = 10
	usual := draft.Quantile(gaps, 0.5)
	long := min(farLonger*max(usual, b.snap()), streetLength/4)
	if count := countAbove(gaps, long); count > 0 {
		b.Doubt("laid %s; the longest is %s, for %v, and the median is %s", text.Plural(count, "long drop"), b.spell(longest.Gap), b.vertices[longest.site], b.spell(usual))
	}
	return nil
}

func countAbove(values []float64, limit float64) (count int) {
	for _, x := range values {
		if x > limit {
			count++
		}
	}
	return count
}

// usePieces returns those that take drops or have a site on them, and warns of all that take none.
func (b *builder) usePieces(s streets, takesDrops []bool) (isUsed []bool) {
	isUsed = slices.Clone(takesDrops)
	for site := range s.sites {
		isUsed[s.pieceOf[site]] = true
	}
	pieces, idle, largest := 0, 0, -1
	var idleLength, allLength float64
	for piece, length := range s.length {
		if length == 0 {
			continue
		}
		pieces, allLength = pieces+1, allLength+length
		if !takesDrops[piece] {
			idle, idleLength = idle+1, idleLength+length
			if largest < 0 || length > s.length[largest] {
				largest = piece
			}
		}
	}
	if idle > 0 {
		b.Drawing.NearestTakesNoDrops = func(p geometry.Point) bool { return !takesDrops[s.pieceNearest(p)] }
		example := slices.IndexFunc(s.Ends, func(ends [2]int) bool { return s.pieceOf[ends[0]] == largest })
		b.Doubt("the streets are in %d pieces, and no drops go to %d of them, with %.2g%% of the length; the longest of those has %v; --snap joins pieces that nearly meet",
			pieces, idle, 100*idleLength/allLength, s.lines[example].link)
	}
	return isUsed
}
