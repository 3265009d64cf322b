package layer

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// The values of --lines.
const (
	asLinks    = "links"
	asStreets  = "streets"
	asDrawings = "ignore"
)

// joinByPositions makes the graph, with the edges of the links that name no ends.
func (b *builder) joinByPositions(unnamed []*link) error {
	if len(unnamed) == 0 {
		return b.finish("as links, with ends matched by name")
	}
	if err := b.checkPlaces(); err != nil {
		return err
	}
	n, err := b.newNetwork(b.linesOf(unnamed))
	if err != nil {
		return err
	}
	reading, err := b.chooseReading(n)
	switch {
	case err != nil:
		return err
	case reading == asStreets:
		return b.joinStreets(n)
	case reading == asDrawings:
		b.leaveOutLines(n)
		return b.joinAllSites(", lines ignored")
	case b.edges != nil:
		return b.joinLinks(n, "name or position")
	}
	return b.joinLinks(n, "position")
}

// chooseReading takes --lines, or else follows the evidence.
func (b *builder) chooseReading(n *network) (string, error) {
	switch {
	case len(n.lines) == 0 && b.edges == nil:
		return asDrawings, nil
	case b.Lines == asStreets:
		return asStreets, b.joinPassingLines(n)
	}
	// Sites from another file get drops, however short, unless the lines need them in order to meet.
	if b.additions.Sites == nil || b.Lines == asLinks || n.sites <= len(n.lines)+1 && !n.isInOnePiece() {
		b.matchEndsDrawnByHand(n)
	}
	if b.Lines == asLinks || b.edges != nil || n.isDense() {
		return asLinks, nil
	}
	if err := b.joinPassingLines(n); err != nil {
		return "", err
	}
	return b.readingFrom(b.gatherEvidence(n), n.lines[0].link)
}

func (b *builder) joinPassingLines(n *network) error {
	if err := n.JoinPassingLines(); err != nil {
		return crowded(err)
	}
	return nil
}

func (n *network) isInOnePiece() bool {
	piece, _ := n.Pieces()
	return !slices.ContainsFunc(n.Ends, func(ends [2]int) bool { return piece[ends[0]] != piece[n.Ends[0][0]] })
}

// isDense recognizes more links than could be drawn without crossings, which streets never are.
func (n *network) isDense() bool {
	pairs, sites := map[model.Pair]bool{}, map[int]bool{}
	for _, l := range n.lines {
		if !l.hasSites() {
			return false
		}
		ends := l.nodes().Sorted()
		pairs[ends] = true
		sites[ends.U], sites[ends.V] = true, true
	}
	return len(pairs) > 3*len(sites)
}

// readingFrom is the one place that decides what lines are. The first case that fits decides.
func (b *builder) readingFrom(e evidence, first *link) (string, error) {
	const choices = "give --lines links if each line is a link between two sites, --lines streets if one may dig along them, or --lines ignore if they are drawings"
	switch {
	case e.junction != nil && e.byHand > e.lines:
		return "", fmt.Errorf("most lines end near sites but not at them, and %v does not just join two; %s", e.junction, choices)
	case e.junction != nil:
		return asStreets, nil
	case e.links == 0 && b.additions.Sites == nil && e.areDrawings():
		return asDrawings, nil
	case e.links == 0 && b.additions.Sites == nil && e.loops == e.lines:
		return "", fmt.Errorf("its lines, such as %v, are rings that join no sites; %s", first, choices)
	case e.links == 0, e.hasBuildingApart, e.apart != nil && e.looseLength > e.linkLength:
		return asStreets, nil
	case e.apart != nil && e.loose != nil:
		return "", fmt.Errorf("%v ends where there is no site, and no line leads to %v; move the end, widen --snap, or %s", e.loose, e.apart, choices)
	}
	if e.passing != nil {
		b.Doubt("took %v for a link between its ends alone, though it passes a site or another line; --lines streets joins them there, and --lines links confirms this", e.passing)
	}
	return asLinks, nil
}

// mentionSitesApart explains why there may be no plan on links.
func (b *builder) mentionSitesApart() {
	if b.edges == nil || b.Drawing.IsStreets || b.Lines != "" || !b.areLinksDrawn() {
		return
	}
	var apart []vertex
	for v, hasEdge := range b.haveEdges() {
		if !hasEdge {
			apart = append(apart, b.vertices[v])
		}
	}
	if apart != nil {
		b.Doubt("no link ends at %s, %s; --lines streets gives each a drop to the nearest line", text.Plural(len(apart), "site"), naming(len(apart), apart[0].String()))
	}
}
