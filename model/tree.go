package model

import (
	"math"
	"slices"
)

// Tree is the edges of a spanning tree on the vertices 0 to len(t). Methods
// other than Weight assume that it is one, which [Verify] checks.
type Tree []Edge

// Weight returns the sum of the edge weights. The sum is compensated, so a
// large weight does not swallow the small ones.
func (t Tree) Weight() float64 {
	var sum, lost float64
	for _, e := range t {
		next := sum + e.Weight
		if math.Abs(sum) >= math.Abs(e.Weight) {
			lost += (sum - next) + e.Weight
		} else {
			lost += (e.Weight - next) + sum
		}
		sum = next
	}
	return sum + lost
}

// Diameter returns the number of edges on a longest path.
func (t Tree) Diameter() int { return len(t.LongestPath()) - 1 }

// LongestPath returns the vertices of a path with the most edges.
func (t Tree) LongestPath() []int {
	n := len(t) + 1
	end := t.walk(n, 0).farthest()
	from := t.walk(n, end)
	return from.pathTo(from.farthest())
}

// Center returns the middle vertex of a longest path, or its two middle
// vertices if the diameter is odd.
func (t Tree) Center() []int {
	path := t.LongestPath()
	center := slices.Clone(path[(len(path)-1)/2 : len(path)/2+1])
	slices.Sort(center)
	return center
}

// Hang directs the tree away from the given roots. It returns each vertex's
// parent, -1 for a root, and its number of edges from the nearest root.
func (t Tree) Hang(roots ...int) (parent, depth []int) {
	w := t.walk(len(t)+1, roots...)
	return w.parent, w.depth
}

// walk is a breadth-first search of a forest.
type walk struct{ order, parent, depth []int }

func (t Tree) walk(n int, roots ...int) walk {
	// Edge i is the half-edges 2i and 2i+1, chained per vertex.
	first, next := slices.Repeat([]int{-1}, n), make([]int, 2*len(t))
	for i, e := range t {
		next[2*i], first[e.U] = first[e.U], 2*i
		next[2*i+1], first[e.V] = first[e.V], 2*i+1
	}
	w := walk{append(make([]int, 0, n), roots...), slices.Repeat([]int{-1}, n), slices.Repeat([]int{-1}, n)}
	for _, r := range roots {
		w.depth[r] = 0
	}
	for i := 0; i < len(w.order); i++ {
		u := w.order[i]
		for half := first[u]; half >= 0; half = next[half] {
			if v := t[half/2].U + t[half/2].V - u; w.depth[v] < 0 {
				w.order, w.parent[v], w.depth[v] = append(w.order, v), u, w.depth[u]+1
			}
		}
	}
	return w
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
