package structure

import (
	"math/bits"
	"slices"
)

// A search of a large graph spends its time waiting for memory. So these read
// compact lists, and read them in the order in which they are stored.

// adjacency has the other ends of each vertex's links, without their weights.
type adjacency struct {
	start []int
	ends  []int32
}

func (net *Network) listLinks() adjacency {
	a := adjacency{make([]int, net.N+1), make([]int32, 0, 2*(net.Graph.Size()+len(net.Problem.AllRoots())))}
	for v := range net.N {
		for u := range net.Neighbors(v) {
			a.ends = append(a.ends, int32(u))
		}
		a.start[v+1] = len(a.ends)
	}
	return a
}

func (a adjacency) of(v int) []int32 { return a.ends[a.start[v]:a.start[v+1]] }

// vertexSet has a bit for each vertex, and so stays in the cache.
type vertexSet []uint64

func newVertexSet(n int) vertexSet { return make(vertexSet, (n+63)/64) }

func (s vertexSet) has(v int) bool { return s[v>>6]&(1<<(v&63)) != 0 }
func (s vertexSet) add(v int)      { s[v>>6] |= 1 << (v & 63) }

// flood is a breadth-first search, which can go on from further sources.
type flood struct {
	net   *Network
	seen  vertexSet
	hops  []int
	order []int
}

func (net *Network) newFlood() *flood {
	return &flood{net, newVertexSet(net.N), slices.Repeat([]int{Unreached}, net.N), make([]int, 0, net.N)}
}

func (f *flood) visit(v, hops int) {
	f.seen.add(v)
	f.hops[v], f.order = hops, append(f.order, v)
}

// spread returns the vertices that it newly reaches, in order of their hops.
func (f *flood) spread(sources ...int) []int {
	first := len(f.order)
	for _, v := range sources {
		f.visit(v, 0)
	}
	if f.net.dense() {
		f.spreadByPairs(first)
	} else {
		f.spreadByLists(first)
	}
	return slices.Clip(f.order[first:])
}

// spreadByPairs asks only about the vertices left, which makes a complete graph linear.
func (f *flood) spreadByPairs(next int) {
	var left []int
	for v := range f.hops {
		if !f.seen.has(v) {
			left = append(left, v)
		}
	}
	for ; next < len(f.order); next++ {
		u := f.order[next]
		left = slices.DeleteFunc(left, func(v int) bool {
			_, ok := f.net.Weight(u, v)
			if ok {
				f.visit(v, f.hops[u]+1)
			}
			return ok
		})
	}
}

func (f *flood) spreadByLists(next int) {
	// A level of fewer vertices lies too scattered to gain from being sorted.
	wide := max(1024, f.net.N/256)
	links := f.net.adjacency()
	for hops := 1; next < len(f.order); hops++ {
		level := f.order[next:]
		next = len(f.order)
		for _, u := range level {
			for _, v := range links.of(u) {
				if !f.seen.has(int(v)) {
					f.visit(int(v), hops)
				}
			}
		}
		if len(f.order)-next >= wide {
			sortVertices(f.order[next:], f.net.N)
		}
	}
}

// sortVertices sorts distinct vertices below n, in time linear in n/64 and their number.
func sortVertices(vertices []int, n int) {
	set := newVertexSet(n)
	for _, v := range vertices {
		set.add(v)
	}
	vertices = vertices[:0]
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			vertices = append(vertices, 64*i+bits.TrailingZeros64(word))
		}
	}
}
