package proof

import (
	"container/heap"
	"math"
	"math/big"
	"slices"

	"github.com/bdmst/bdmst/model"
)

// direct returns the bound of an argument that needs nothing from the file but its number.
func (net *network) direct(f *file, b *body) *big.Float {
	rule := b.below(5)
	if b.end(); rule == 0 {
		return net.spanningWeight(f)
	}
	shows := []func() bool{func() bool { return net.noCenterReaches(f) }, net.requiresTooLongPath, net.overloadsHub, net.lacksPorts}
	if !shows[rule-1]() {
		refuse("rule %d does not show that there is no tree", rule)
	}
	return exactly(math.Inf(1))
}

// spanningWeight prices the lightest tree that has every vertex and required link, by Prim's algorithm.
func (net *network) spanningWeight(f *file) *big.Float {
	if slices.Contains(net.optional, true) {
		refuse("a plan need not span the network")
	}
	total, joined, best := exactly(0), make([]bool, net.n), slices.Repeat([]float64{math.Inf(1)}, net.n)
	for fringe := (&offers{{}}); fringe.Len() > 0; {
		next := (*fringe)[0]
		if heap.Pop(fringe); joined[next.to] {
			continue
		}
		stopIf(f.ctx.Err())
		u := next.to
		joined[u], total = true, plus(total, plus(exactly(next.weight), exactly(net.cost[u])))
		for v, w := range net.links(u) {
			rank := w
			if holds(net.required, u, v) || max(u, v) == net.source && net.isFixedRoot(min(u, v)) {
				rank = math.Inf(-1)
			}
			if !joined[v] && rank < best[v] {
				best[v] = rank
				heap.Push(fringe, offer{v, rank, w})
			}
		}
	}
	if slices.Contains(joined, false) {
		return exactly(math.Inf(1))
	}
	return total
}

type offer struct {
	to           int
	rank, weight float64
}

type offers []offer

func (h offers) Len() int           { return len(h) }
func (h offers) Less(i, j int) bool { return h[i].rank < h[j].rank }
func (h offers) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *offers) Push(x any)        { *h = append(*h, x.(offer)) }
func (h *offers) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }

// noCenterReaches reports whether each center is too far from some vertex that every plan has.
func (net *network) noCenterReaches(f *file) bool {
	// Each such witness rules out all that are too far from it. The bit of a vertex says that it is.
	var tooFar [][]uint64
	count := 0
	for c := range net.centers() {
		if slices.ContainsFunc(tooFar, func(bits []uint64) bool { return bits[c.U]&bits[c.V] != 0 }) {
			continue
		}
		stopIf(f.ctx.Err())
		witness, farthest := none, net.depth
		for v, hops := range net.hops(c.U, c.V) {
			if hops > farthest && !net.optional[v] {
				witness, farthest = v, hops
			}
		}
		if witness == none {
			return false
		} else if count%64 == 0 {
			tooFar = append(tooFar, make([]uint64, net.n))
		}
		for v, hops := range net.hops(witness) {
			if hops > net.depth {
				tooFar[count/64][v] |= 1 << (count % 64)
			}
		}
		count++
	}
	return true
}

// requiresTooLongPath reports whether the required edges, which form a forest, break the limit alone.
func (net *network) requiresTooLongPath() bool {
	p, forest := net.p, model.Tree{}
	for e := range net.required {
		forest = append(forest, model.Edge{U: e.U, V: e.V})
	}
	if !p.Rooted {
		return forest.Diameter() > p.Diameter
	}
	var fixed []int
	for _, root := range p.AllRoots() {
		if !root.Optional {
			fixed = append(fixed, root.Vertex)
		}
	}
	_, depths := forest.Hang(fixed...)
	return slices.Max(depths) > p.Hops || (forest.Diameter()+1)/2 > p.Hops
}

// overloadsHub reports a vertex that is the only neighbor of more needed ones than it has ports.
func (net *network) overloadsHub() bool {
	free := slices.Clone(net.ports)
	for v := range net.p.Graph.Order() {
		var neighbors []int
		for u := range net.links(v) {
			if neighbors = append(neighbors, u); len(neighbors) > 1 {
				break
			}
		}
		if len(neighbors) == 1 && !net.optional[v] {
			free[neighbors[0]]--
		}
	}
	return slices.Min(free) < 0
}

// lacksPorts reports that even the roomiest tree is too small. That has every possible
// root at the top, and the vertices with more ports above those with fewer.
func (net *network) lacksPorts() bool {
	var top, rest []int
	needed := 0
	for v := range net.p.Graph.Order() {
		if _, isRoot := net.roots[v]; isRoot || net.p.Rooted && net.candidate[v] {
			top = append(top, net.degree(v, net.ports[v]))
		} else if ports := net.degree(v, net.ports[v]); ports > 0 {
			rest = append(rest, ports)
		}
		if !net.optional[v] {
			needed++
		}
	}
	slices.Sort(rest)
	slices.Reverse(rest)
	switch {
	case net.p.Rooted:
	case len(rest) < 2:
		return true
	case net.centerEdge:
		top, rest = []int{rest[0] - 1, rest[1] - 1}, rest[2:]
	default:
		top, rest = rest[:1], rest[1:]
	}
	held, free := len(top), 0
	for _, ports := range top {
		free += ports
	}
	for depth := 0; depth < net.p.Depth() && free > 0; depth++ {
		level := rest[:min(free, len(rest))]
		held, rest, free = held+len(level), rest[len(level):], 0
		for _, ports := range level {
			free += ports - 1
		}
	}
	return held < needed
}
