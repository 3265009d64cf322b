// Package spatial finds near vertices in a graph whose weights come from
// points. It has its own k-d tree because gonum's cannot skip a subtree whose
// points are all in the asker's component, which a spanning tree needs.
package spatial

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// leafSize balances the depth of the tree against the scan of a leaf.
const leafSize = 12

type position [3]float64

func (p position) squaredDistance(q position) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return x*x + y*y + z*z
}

// Index is a k-d tree. Box 1 is the root, and box i has the halves 2i and 2i+1.
type Index struct {
	at    []position
	order []int32
	boxes []box
}

type box struct {
	from, to  int // in order
	low, high position
}

func (b *box) isLeaf() bool { return b.to-b.from <= leafSize }

func (b *box) squaredDistance(p position) float64 {
	var sum float64
	for axis, x := range p {
		if d := b.low[axis] - x; d > 0 {
			sum += d * d
		} else if d := x - b.high[axis]; d > 0 {
			sum += d * d
		}
	}
	return sum
}

// New indexes the points of g, which has a metric.
func New(g *model.Graph) *Index {
	n := g.Order()
	x := &Index{at: make([]position, n), order: make([]int32, n), boxes: make([]box, 4*n/leafSize+4)}
	for v := range n {
		p, _ := g.Point(v)
		x.order[v], x.at[v] = int32(v), position{p.X, p.Y}
		if g.Metric() == model.GreatCircle {
			sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
			sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
			x.at[v] = position{cosLat * cosLon, cosLat * sinLon, sinLat}
		}
	}
	x.build(1, 0, n)
	return x
}

func (x *Index) build(i, from, to int) {
	part := x.order[from:to]
	b := box{from, to, x.at[part[0]], x.at[part[0]]}
	for _, v := range part {
		for axis, c := range x.at[v] {
			b.low[axis], b.high[axis] = min(b.low[axis], c), max(b.high[axis], c)
		}
	}
	if x.boxes[i] = b; b.isLeaf() {
		return
	}
	widest := 0
	for axis := range b.low {
		if b.high[axis]-b.low[axis] > b.high[widest]-b.low[widest] {
			widest = axis
		}
	}
	slices.SortFunc(part, func(u, v int32) int { return cmp.Compare(x.at[u][widest], x.at[v][widest]) })
	x.build(2*i, from, (from+to)/2)
	x.build(2*i+1, (from+to)/2, to)
}

// search passes visit the other vertices nearer to v than the squared radius,
// which visit may lower, except those in a box to skip.
func (x *Index) search(i, v int, radius *float64, skip func(box int) bool, visit func(u int, squared float64)) {
	b, p := &x.boxes[i], x.at[v]
	if skip(i) || b.squaredDistance(p) >= *radius {
		return
	}
	if b.isLeaf() {
		for _, u := range x.order[b.from:b.to] {
			if d := p.squaredDistance(x.at[u]); d < *radius && int(u) != v {
				visit(int(u), d)
			}
		}
		return
	}
	nearer := 2 * i
	if x.boxes[nearer+1].squaredDistance(p) < x.boxes[nearer].squaredDistance(p) {
		nearer++
	}
	x.search(nearer, v, radius, skip, visit)
	x.search(nearer^1, v, radius, skip, visit)
}

// Nearest returns the k vertices nearest to v, nearest first.
func (x *Index) Nearest(v, k int) []int {
	found, distances, radius := make([]int, 0, k+1), make([]float64, 0, k+1), math.Inf(1)
	x.search(1, v, &radius, func(int) bool { return false }, func(u int, squared float64) {
		at, _ := slices.BinarySearch(distances, squared)
		found, distances = slices.Insert(found, at, u), slices.Insert(distances, at, squared)
		if len(found) >= k {
			found, distances, radius = found[:k], distances[:k], distances[k-1]
		}
	})
	return found
}

// Within yields each edge of the indexed graph that weighs at most limit, with U < V.
func (x *Index) Within(g *model.Graph, limit float64) iter.Seq[model.Edge] {
	return func(yield func(model.Edge) bool) {
		// Weights grow with distance, so none is lighter beyond an edge that is
		// too heavy. The margin covers the rounding of both.
		radius, more := math.Inf(1), true
		for v := 0; v < len(x.at) && more; v++ {
			x.search(1, v, &radius, func(int) bool { return !more }, func(u int, squared float64) {
				if w, _ := g.Weight(u, v); w > limit {
					radius = min(radius, math.Pow(math.Sqrt(squared)*(1+1e-9)+1e-14, 2))
				} else if u > v && more {
					more = yield(model.Edge{U: v, V: u, Weight: w})
				}
			})
		}
	}
}

// Exits takes the component of each vertex, itself a vertex, and returns a
// shortest usable edge out of each component that has one.
func (x *Index) Exits(component []int, usable func(u, v int) bool) []model.Pair {
	owner := make([]int, len(x.boxes))
	x.findOwners(1, component, owner)
	radius, exit := slices.Repeat([]float64{math.Inf(1)}, len(component)), make([]model.Pair, len(component))
	for _, vertex := range x.order {
		v, c := int(vertex), component[vertex]
		x.search(1, v, &radius[c], func(box int) bool { return owner[box] == c }, func(u int, squared float64) {
			if component[u] != c && usable(u, v) {
				radius[c], exit[c] = squared, model.Pair{U: v, V: u}
			}
		})
	}
	return slices.DeleteFunc(exit, func(e model.Pair) bool { return e.U == e.V })
}

// findOwners records the component that holds all of each box, or -1.
func (x *Index) findOwners(i int, component, owner []int) int {
	b := &x.boxes[i]
	owner[i] = component[x.order[b.from]]
	if b.isLeaf() {
		if slices.ContainsFunc(x.order[b.from:b.to], func(v int32) bool { return component[v] != owner[i] }) {
			owner[i] = -1
		}
	} else if left, right := x.findOwners(2*i, component, owner), x.findOwners(2*i+1, component, owner); left != right || left < 0 {
		owner[i] = -1
	}
	return owner[i]
}
