package model

import (
	"slices"

	"github.com/bdmst/bdmst/internal/base/sum"
)

// Tree is the edges of a spanning tree or, with several roots or optional sites,
// of a forest on some of the vertices. Methods other than Weight assume that it
// has no cycle, which [Verify] checks.
type Tree []Edge

// Weight returns the sum of the edge weights. The sum is compensated, so a
// large weight does not swallow the small ones.
func (t Tree) Weight() float64 {
	var total sum.Sum
	for _, e := range t {
		total.Add(e.Weight)
	}
	return total.Value()
}

// order returns a number above every end of an edge, and above the given vertices.
func (t Tree) order(vertices ...int) int {
	last := len(t)
	for _, e := range t {
		last = max(last, e.U, e.V)
	}
	for _, v := range vertices {
		last = max(last, v)
	}
	return last + 1
}

// Diameter returns the number of edges on a longest path.
func (t Tree) Diameter() int { return len(t.LongestPath()) - 1 }

// LongestPath returns the vertices of a path with the most edges. Without any
// edge, that is the vertex 0.
func (t Tree) LongestPath() []int {
	if len(t) == 0 {
		return []int{0}
	}
	return t.neighbors(t.order()).longestPath()
}

func (a neighbors) longestPath() []int {
	from := a.walk(a.ends()...)
	return from.pathTo(from.farthest())
}

// ends returns one end of a longest path in each tree.
func (a neighbors) ends() []int {
	w := a.walk()
	for v := range w.depth {
		if w.depth[v] < 0 && len(a.of(v)) > 0 {
			w.spread(a, v)
		}
	}
	return w.farthestInEach()
}

// eccentricities returns the most edges between each vertex and another of its tree.
func (a neighbors) eccentricities() []int {
	from := a.walk(a.ends()...)
	back := a.walk(from.farthestInEach()...)
	for v, depth := range from.depth {
		back.depth[v] = max(0, depth, back.depth[v])
	}
	return back.depth
}

// Center returns the middle vertex of a longest path, or its two middle
// vertices if the diameter is odd.
func (t Tree) Center() []int { return middle(t.LongestPath()) }

func middle(path []int) []int {
	center := slices.Clone(path[(len(path)-1)/2 : len(path)/2+1])
	slices.Sort(center)
	return center
}

// Hang directs the tree away from the given roots. It returns each vertex's
// parent, -1 for a root, and its number of edges from the nearest root. Both are
// -1 for a vertex that is not reached, and the lists may end before such a vertex.
func (t Tree) Hang(roots ...int) (parent, depth []int) {
	w := t.walk(t.order(roots...), roots...)
	return w.parent, w.depth
}

// neighbors lists those of each vertex in a forest, the last edge's first.
type neighbors struct{ start, list []int32 }

func (t Tree) neighbors(n int) neighbors {
	a := neighbors{make([]int32, n+1), make([]int32, 2*len(t))}
	for _, e := range t {
		a.start[e.U]++
		a.start[e.V]++
	}
	for v := range n {
		a.start[v+1] += a.start[v]
	}
	for _, e := range t {
		a.start[e.U]--
		a.list[a.start[e.U]] = int32(e.V)
		a.start[e.V]--
		a.list[a.start[e.V]] = int32(e.U)
	}
	return a
}

func (a neighbors) of(v int) []int32 { return a.list[a.start[v]:a.start[v+1]] }

// walk is a breadth-first search of a forest.
type walk struct{ order, parent, depth []int }

func (t Tree) walk(n int, roots ...int) walk { return t.neighbors(n).walk(roots...) }

func (a neighbors) walk(roots ...int) walk {
	n := len(a.start) - 1
	w := walk{make([]int, 0, n), slices.Repeat([]int{-1}, n), slices.Repeat([]int{-1}, n)}
	w.spread(a, roots...)
	return w
}

func (w *walk) spread(a neighbors, roots ...int) {
	i := len(w.order)
	for _, r := range roots {
		w.order, w.depth[r] = append(w.order, r), 0
	}
	for ; i < len(w.order); i++ {
		u := w.order[i]
		for _, v := range a.of(u) {
			if w.depth[v] < 0 {
				w.order, w.parent[v], w.depth[v] = append(w.order, int(v)), u, w.depth[u]+1
			}
		}
	}
}

// farthestInEach returns the last vertex reached from each root.
func (w walk) farthestInEach() (last []int) {
	tree := make([]int, len(w.parent))
	for _, v := range w.order {
		if p := w.parent[v]; p < 0 {
			tree[v], last = len(last), append(last, v)
		} else {
			tree[v], last[tree[p]] = tree[p], v
		}
	}
	return last
}

func (w walk) farthest() int { return w.order[len(w.order)-1] }

func (w walk) pathTo(v int) []int {
	var path []int
	for ; v >= 0; v = w.parent[v] {
		path = append(path, v)
	}
	slices.Reverse(path)
	return path
}

// cycle returns the closed path that the edge uv makes in the forest t.
func (t Tree) cycle(n, u, v int) []int { return append(t.walk(n, u).pathTo(v), u) }
