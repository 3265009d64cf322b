package layer

import (
	"fmt"
	"slices"

	"github.com/bdmst/bdmst/internal/base/partition"
	"github.com/bdmst/bdmst/model/instance/internal/geometry"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// mentionNearMiss points out the end that comes nearest to another line, if it may be meant to meet it.
func (b *builder) mentionNearMiss(n *network) {
	linesAt := make([][]int, len(n.Nodes))
	for i := range n.lines {
		for _, node := range n.NodesOf(i) {
			linesAt[node] = append(linesAt[node], i)
		}
	}
	var nearest geometry.Foot
	count, short := 0, 0
	for node := n.sites; node < len(linesAt); node++ {
		own, tolerance := linesAt[node], b.snap()
		if len(own) == 1 {
			tolerance = drawingGap * n.lines[own[0]].length
		} else if !b.Drawing.IsStreets || own == nil {
			continue
		}
		near := n.Index().Within(n.Nodes[node], tolerance)
		// A short spur ends near the line that it leaves.
		isApart := func(f geometry.Foot) bool {
			return !slices.Contains(own, f.Line) && !slices.Contains(linesAt[n.neighbor(own[0], node)], f.Line)
		}
		if at := slices.IndexFunc(near, isApart); at >= 0 {
			if count++; count == 1 || near[at].Gap < nearest.Gap {
				nearest, short = near[at], own[0]
			}
		}
	}
	if count > 0 {
		b.Doubt("did not join %s to a line nearby; the nearest is that of %v, %s from %v; --snap joins ends within a distance",
			text.Plural(count, "end"), n.lines[short].link, b.spell(nearest.Gap), n.lines[nearest.Line].link)
	}
}

// neighbor returns the node of a line that follows its first, or else the one before its last.
func (n *network) neighbor(line, end int) int {
	nodes := n.NodesOf(line)
	if nodes[0] == end {
		return nodes[1]
	}
	return nodes[len(nodes)-2]
}

// spell writes a distance in the unit of --snap.
func (b *builder) spell(distance float64) string {
	unit := ""
	if b.surface == geometry.Globe {
		distance, unit = distance/perMetre, " m"
	}
	if distance >= 100 {
		return fmt.Sprintf("%.0f%s", distance, unit)
	}
	return fmt.Sprintf("%.3g%s", distance, unit)
}

// mentionPieces explains why a map of lines alone may have no plan.
func (b *builder) mentionPieces() {
	parts, pieces := partition.New(len(b.vertices)), 0
	for _, hasEdge := range b.haveEdges() {
		if hasEdge {
			pieces++
		}
	}
	for _, e := range b.edges {
		if parts.Join(e.U, e.V) {
			pieces--
		}
	}
	if pieces > 1 {
		b.Doubt("took every end of a line for a site, and the lines are in %d pieces; --sites gives the places to serve instead, and --snap joins pieces that nearly meet", pieces)
	}
}
