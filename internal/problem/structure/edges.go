// Package structure answers the questions about a problem that need no search:
// its components, its minimum spanning tree, and whether its limit can be met.
package structure

import (
	"iter"

	"github.com/bdmst/bdmst/model"
)

// Edges is a problem's graph without its forbidden edges.
type Edges struct {
	Graph               *model.Graph
	required, forbidden pairs
}

// pairs is a set of edges that is quick to ask when it has few.
type pairs struct {
	degree []int32
	set    map[model.Pair]bool
}

func newPairs(n int, list []model.Pair) (p pairs) {
	if len(list) > 0 {
		p = pairs{make([]int32, n), map[model.Pair]bool{}}
	}
	for _, e := range list {
		if !p.set[e.Sorted()] {
			p.set[e.Sorted()] = true
			p.degree[e.U]++
			p.degree[e.V]++
		}
	}
	return p
}

func (p *pairs) has(u, v int) bool {
	return p.degree != nil && p.degree[u] > 0 && p.degree[v] > 0 && p.set[model.Pair{U: u, V: v}.Sorted()]
}

// Usable returns the edges that a tree of p may have.
func Usable(p model.Problem) *Edges {
	n := p.Graph.Order()
	return &Edges{p.Graph, newPairs(n, p.Required), newPairs(n, p.Forbidden)}
}

// Required reports whether every tree must have the edge uv.
func (e *Edges) Required(u, v int) bool { return e.required.has(u, v) }

// Forbidden reports whether no tree may have the edge uv.
func (e *Edges) Forbidden(u, v int) bool { return e.forbidden.has(u, v) }

// RequiredCount returns the number of distinct required edges.
func (e *Edges) RequiredCount() int { return len(e.required.set) }

// Weight returns the weight of the edge uv, if a tree may have it.
func (e *Edges) Weight(u, v int) (w float64, ok bool) {
	w, ok = e.Graph.Weight(u, v)
	return w, ok && !e.forbidden.has(u, v)
}

// Edge returns the edge uv with its weight.
func (e *Edges) Edge(u, v int) model.Edge {
	w, _ := e.Graph.Weight(u, v)
	return model.Edge{U: u, V: v, Weight: w}
}

// Neighbors yields the usable edges at v, in the order of their other ends.
func (e *Edges) Neighbors(v int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for u, w := range e.Graph.Neighbors(v) {
			if !e.forbidden.has(u, v) && !yield(u, w) {
				return
			}
		}
	}
}

// Degree returns the number of usable edges at v.
func (e *Edges) Degree(v int) (degree int) {
	if e.Graph.Complete() {
		if degree = e.Graph.Order() - 1; e.forbidden.degree != nil {
			degree = max(0, degree-int(e.forbidden.degree[v]))
		}
		return degree
	}
	for range e.Neighbors(v) {
		degree++
	}
	return degree
}

// dense reports whether trying a pair of vertices is likely to find an edge.
func (e *Edges) dense() bool { return 8*e.Graph.Size() >= e.Graph.Order()*e.Graph.Order() }

// Candidates reports for each vertex whether it may be the root, the center,
// or the end of the center edge that Problem.Centers asks for.
func Candidates(p model.Problem) []bool {
	candidate := make([]bool, p.Graph.Order())
	for v := range candidate {
		candidate[v] = len(p.Centers) == 0 && (!p.Rooted || v == p.Root)
	}
	for _, v := range p.Centers {
		candidate[v] = true
	}
	return candidate
}
