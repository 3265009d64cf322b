package dag

import (
	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// Limits are rows: the coefficients of a tree's arcs and center sum to at most
// [Graph.Most]. The network's own rows come first. Then each node has one for its
// vertex's ports,
//
//	arcs out ≤ (ports − 1) · arcs in,
//
// where the source's arc or a center vertex takes no port. One row for each
// depth is much stronger than their sum: it lets a vertex that is a tenth present
// have only a tenth of the children.
type limits struct {
	ports   []int
	source  int
	rows    []structure.Row
	entries map[model.Pair][]structure.Entry
	// favored lists the negative terms of the rows.
	favored []favor
}

type favor struct {
	row int
	structure.Term
}

func newLimits(net *structure.Network) *limits {
	if !net.HasLimits {
		return nil
	}
	l := &limits{ports: net.Ports, source: net.Source, rows: net.Rows, entries: net.Entries()}
	for i, row := range net.Rows {
		for _, t := range row.Terms {
			if t.Coefficient < 0 {
				l.favored = append(l.favored, favor{i, t})
			}
		}
	}
	return l
}

// Rows returns the number of rows.
func (g *Graph) Rows() int {
	if g.limits == nil {
		return 0
	}
	return len(g.limits.rows) + len(g.In)
}

// Most returns the right-hand side of a row.
func (g *Graph) Most(row int) int64 {
	if row < len(g.limits.rows) {
		return g.limits.rows[row].Most
	}
	return 0
}

// ArcTerms visits the coefficients of the arc between two nodes.
func (g *Graph) ArcTerms(tail, head int, visit func(row int, coefficient int64)) {
	l, u, v := g.limits, tail%g.N, head%g.N
	if l.ports[u] != structure.Unlimited {
		visit(len(l.rows)+tail, 1)
	}
	l.enter(head, v, u != l.source, visit)
	l.edge(u, v, visit)
}

// CenterTerms visits the coefficients of a center.
func (g *Graph) CenterTerms(c Center, visit func(row int, coefficient int64)) {
	l, u, v := g.limits, int(c.U), int(c.V)
	if l.enter(u, u, u != v, visit); u != v {
		l.enter(v, v, true, visit)
		l.edge(u, v, visit)
	}
}

func (l *limits) enter(node, v int, takesPort bool, visit func(int, int64)) {
	if free := int64(l.ports[v]); free != structure.Unlimited {
		if takesPort {
			free--
		}
		if free != 0 {
			visit(len(l.rows)+node, -free)
		}
	}
}

func (l *limits) edge(u, v int, visit func(int, int64)) {
	if len(l.rows) > 0 {
		for _, e := range l.entries[model.Pair{U: u, V: v}.Sorted()] {
			visit(e.Row, e.Coefficient)
		}
	}
}

// MostToll returns the greatest multiplier that a row may have, if all of them
// together are to move the cost of an arc, a center or a bound by at most total.
func (g *Graph) MostToll(row int, total int64) int64 {
	l := g.limits
	if row < len(l.rows) {
		r := l.rows[row]
		return total / 2 / int64(len(l.rows)) / max(r.Largest, r.Most, -r.Most)
	}
	if ports := l.ports[(row-len(l.rows))%g.N]; ports != structure.Unlimited {
		return total / 4 / int64(max(1, ports))
	}
	return 0
}

// Rebates writes, for each node, the most that the rows take off the cost of an
// arc into it, given their multipliers.
func (g *Graph) Rebates(rebates, tolls []int64) {
	l := g.limits
	byEdge, byVertex := map[model.Pair]int64{}, make([]int64, g.N)
	for _, f := range l.favored {
		if toll := tolls[f.row]; toll > 0 {
			byEdge[f.Pair] -= toll * f.Coefficient
			byVertex[f.U], byVertex[f.V] = max(byVertex[f.U], byEdge[f.Pair]), max(byVertex[f.V], byEdge[f.Pair])
		}
	}
	for node := g.N; node < len(g.In); node++ {
		rebates[node] = byVertex[node%g.N] + tolls[len(l.rows)+node]*int64(l.ports[node%g.N])
	}
}
