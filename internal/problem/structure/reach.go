package structure

import (
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// Unreached is the number of hops to a vertex in another component.
const Unreached = math.MaxInt32

// Hops returns the fewest edges from a source to each vertex, and the vertices
// reached, in order of those hops.
func (e *Edges) Hops(sources ...int) (hops, order []int) {
	hops = slices.Repeat([]int{Unreached}, e.Graph.Order())
	return hops, e.spread(hops, sources)
}

// spread is a breadth-first search over the vertices whose hops are Unreached.
func (e *Edges) spread(hops, sources []int) (order []int) {
	order = slices.Clone(sources)
	for _, v := range sources {
		hops[v] = 0
	}
	// Asking only about the vertices left makes a complete graph linear.
	var left []int
	for v := 0; e.dense() && v < len(hops); v++ {
		if hops[v] == Unreached {
			left = append(left, v)
		}
	}
	for i := 0; i < len(order); i++ {
		u := order[i]
		if e.dense() {
			left = slices.DeleteFunc(left, func(v int) bool {
				_, ok := e.Weight(u, v)
				if ok {
					hops[v], order = hops[u]+1, append(order, v)
				}
				return ok
			})
			continue
		}
		for v := range e.Neighbors(u) {
			if hops[v] == Unreached {
				hops[v], order = hops[u]+1, append(order, v)
			}
		}
	}
	return order
}

// Components returns the vertices of each connected part, in increasing order.
func Components(p model.Problem) (parts [][]int) {
	edges, hops := Usable(p), slices.Repeat([]int{Unreached}, p.Graph.Order())
	for v := range hops {
		if hops[v] == Unreached {
			part := edges.spread(hops, []int{v})
			slices.Sort(part)
			parts = append(parts, part)
		}
	}
	return parts
}

// ShallowTree hangs each vertex on its lightest edge that leads a hop nearer to
// the center, from which every vertex can be reached.
func (e *Edges) ShallowTree(center []int) model.Tree {
	hops, order := e.Hops(center...)
	tree := make(model.Tree, 0, len(hops)-1)
	if len(center) == 2 {
		tree = append(tree, e.Edge(center[0], center[1]))
	}
	for _, v := range order[len(center):] {
		best := model.Edge{V: v, Weight: math.Inf(1)}
		try := func(u int, w float64) {
			if w < best.Weight {
				best.U, best.Weight = u, w
			}
		}
		if hops[v] == 1 {
			for _, u := range center {
				if w, ok := e.Weight(u, v); ok {
					try(u, w)
				}
			}
		} else {
			for u, w := range e.Neighbors(v) {
				if hops[u] < hops[v] {
					try(u, w)
				}
			}
		}
		tree = append(tree, best)
	}
	return tree
}
