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
func (net *Network) Hops(sources ...int) (hops, order []int) {
	f := net.newFlood()
	return f.hops, f.spread(sources...)
}

// Farthest returns the vertex with the most hops that every tree has, or None.
// It takes what [Network.Hops] returns.
func (net *Network) Farthest(hops, order []int) int {
	for v := 0; len(order) < net.N && v < net.N; v++ {
		if hops[v] == Unreached && !net.Optional[v] {
			return v
		}
	}
	for _, v := range slices.Backward(order) {
		if !net.Optional[v] {
			return v
		}
	}
	return None
}

// Components returns the vertices of each connected part, in increasing order.
// All that the source reaches are one part, without it.
func (net *Network) Components() (parts [][]int) {
	f := net.newFlood()
	for v := range net.Graph.Order() {
		if !f.seen.has(v) {
			part := slices.Clip(slices.DeleteFunc(f.spread(v), func(u int) bool { return u == net.Source }))
			slices.Sort(part)
			parts = append(parts, part)
		}
	}
	return parts
}

// Stranded returns the needed vertices outside the part that has a center
// candidate and the most of them, and the parts that matter: that one and theirs.
func (net *Network) Stranded() (parts [][]int, stranded []int) {
	isCandidate := func(v int) bool {
		if net.Source == None {
			return net.Candidate[v]
		}
		_, ok := net.Weight(net.Source, v)
		return ok
	}
	var needed [][]int
	all, main := net.Components(), None
	for i, part := range all {
		own := slices.DeleteFunc(slices.Clone(part), func(v int) bool { return net.Optional[v] })
		if slices.ContainsFunc(part, isCandidate) && (main == None || len(own) > len(needed[main])) {
			main = i
		}
		needed = append(needed, own)
	}
	for i, part := range all {
		if i == main || len(needed[i]) > 0 {
			parts = append(parts, part)
		}
		if i != main {
			stranded = append(stranded, needed[i]...)
		}
	}
	slices.Sort(stranded)
	return parts, stranded
}

// ShallowTree hangs each vertex on its lightest edge that leads a hop nearer to
// the center, which reaches all that are needed. It leaves out the optional
// vertices that none of those hangs on.
func (net *Network) ShallowTree(center []int) model.Tree {
	hops, order := net.Hops(center...)
	tree := make(model.Tree, 0, len(hops)-1)
	if len(center) == 2 {
		tree = append(tree, net.Link(center[0], center[1]))
	}
	// Neighbors differ by a hop at most, so a byte tells them apart, and stays in the cache.
	lowHops, left := make([]byte, len(hops)), slices.Clone(net.Optional)
	for v, count := range hops {
		lowHops[v] = byte(count)
	}
	if !net.HasOptional {
		// Any order will do, and that of memory is the fastest.
		sortVertices(order[len(center):], net.N)
	}
	for _, v := range slices.Backward(order[len(center):]) {
		if left[v] {
			continue
		}
		best := model.Edge{V: v, Weight: math.Inf(1)}
		try := func(u int, w float64) {
			if w < best.Weight {
				best.U, best.Weight = u, w
			}
		}
		if hops[v] == 1 {
			for _, u := range center {
				if w, ok := net.Weight(u, v); ok {
					try(u, w)
				}
			}
		} else {
			for u, w := range net.Neighbors(v) {
				if w < best.Weight && lowHops[u]+1 == lowHops[v] {
					try(u, w)
				}
			}
		}
		tree, left[best.U] = append(tree, best), false
	}
	return tree
}
