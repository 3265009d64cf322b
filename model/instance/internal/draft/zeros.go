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
		case zeros < 2 && twin[e.V] == e.V && twin[e.U] == e.U && areTwins(g, e.U, e.V):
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

// MentionMinusOnes is for a matrix too, in which -1 may stand for no edge.
func (d *Draft) MentionMinusOnes() {
	count := 0
	for e := range d.Graph.Edges() {
		if e.Weight == -1 {
			count++
		} else if e.Weight < 0 {
			return
		}
	}
	if count > 1 {
		d.Doubt("took -1 for the weight of %s; if it means no edge, leave those cells blank", text.Plural(count, "edge"))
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
