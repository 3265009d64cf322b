package draft

import (
	"github.com/bdmst/bdmst/model"
	"github.com/bdmst/bdmst/model/instance/internal/text"
)

// MentionZeros is for a graph that came as a matrix, in which many programs
// write 0 for no edge. A zero is in no doubt between two vertices in one place,
// nor alone in a matrix that marks its gaps in another way.
func (d *Draft) MentionZeros() {
	g := d.Graph
	zeros, example := 0, model.Edge{}
	// Vertices in one place have the same weights, so one comparison each will do.
	twin := make([]int, g.Order())
	for v := range twin {
		twin[v] = v
	}
	for e := range g.Edges() {
		switch {
		case e.Weight != 0 || twin[e.U] == twin[e.V]:
		case twin[e.V] == e.V && twin[e.U] == e.U && areTwins(g, e.U, e.V):
			twin[e.V] = e.U
		default:
			if zeros++; zeros == 1 {
				example = e
			}
		}
	}
	if zeros > 1 || zeros == 1 && g.Complete() {
		d.Doubt("took %s for free edges, as between %s and %s; if a zero means no edge, give --zero-is-missing",
			text.Plural(zeros, "zero"), text.Quote(g.Label(example.U)), text.Quote(g.Label(example.V)))
	}
}

// areTwins reports whether u and v have the same weights, and most of them not
// zero: with zeros for gaps, two leaves of a star have the same weights too.
func areTwins(g *model.Graph, u, v int) bool {
	zeros := 0
	for other := range g.Order() {
		a, _ := g.Weight(u, other)
		if b, _ := g.Weight(v, other); a != b && other != u && other != v {
			return false
		} else if a == 0 {
			zeros++
		}
	}
	return 2*zeros < g.Order()-1
}
