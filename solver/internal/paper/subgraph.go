package paper

// A graph has a tree of height h from a center exactly when breadth-first search
// from it reaches every vertex in h steps. With bit sets a search costs n²/64.

import (
	"iter"
	"math/bits"
)

type bitset []uint64

func (b bitset) flip(v int) { b[v>>6] ^= 1 << (v & 63) }

// common yields the members of both b and c.
func (b bitset) common(c bitset) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range b {
			for word &= c[i]; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// subgraph is the graph less some edges, with its layers from the last center.
type subgraph struct {
	*search
	words            int
	adjacent, layers bitset // one row per vertex, and per depth
	unseen           bitset
	depth            []int
}

func newSubgraph(s *search) *subgraph {
	words := (s.n + 63) / 64
	g := &subgraph{
		search: s, words: words, depth: make([]int, s.n),
		adjacent: make(bitset, s.n*words), layers: make(bitset, (s.height+1)*words), unseen: make(bitset, words),
	}
	for e := range s.edges {
		g.toggle(e)
	}
	return g
}

func (g *subgraph) neighbors(v int) bitset { return g.adjacent[v*g.words:][:g.words] }
func (g *subgraph) layer(d int) bitset     { return g.layers[d*g.words:][:g.words] }

// toggle deletes the edge e, or puts it back.
func (g *subgraph) toggle(e int) {
	u, v := g.edges[e].U, g.edges[e].V
	g.neighbors(u).flip(v)
	g.neighbors(v).flip(u)
}

// spans finds the layers from c, and reports whether they hold every vertex.
func (g *subgraph) spans(c center) bool {
	for i := range g.unseen {
		g.unseen[i] = ^uint64(0)
	}
	left := g.n
	place := func(v, d int) {
		g.layer(d).flip(v)
		g.unseen.flip(v)
		g.depth[v] = d
		left--
	}
	clear(g.layer(0))
	if place(c.a, 0); c.b != c.a {
		place(c.b, 0)
	}
	for d := 1; d <= g.height && left > 0; d++ {
		clear(g.layer(d))
		above := g.layer(d - 1)
		for u := range above.common(above) {
			for v := range g.neighbors(u).common(g.unseen) {
				place(v, d)
			}
		}
	}
	return left == 0
}

// parents yields the neighbors of v in the layer above it.
func (g *subgraph) parents(v int) iter.Seq[int] {
	return g.neighbors(v).common(g.layer(g.depth[v] - 1))
}

// layeredTree returns the tree of the last successful spans(c).
func (g *subgraph) layeredTree(c center, buffer []int) []int {
	return g.hang(c, g.parents, buffer)
}

// hang gives every vertex outside c one of its possible parents: the one along
// a required edge, or else the nearest.
func (s *search) hang(c center, parents func(v int) iter.Seq[int], buffer []int) []int {
	tree := buffer[:0]
	if c.a != c.b {
		tree = append(tree, s.edge(c.a, c.b))
	}
	for v := range s.n {
		if v == c.a || v == c.b {
			continue
		}
		best := len(s.edges)
		for u := range parents(v) {
			e := s.edge(u, v)
			if s.isRequired[e] {
				best = e
				break
			}
			best = min(best, e)
		}
		tree = append(tree, best)
	}
	return tree
}
