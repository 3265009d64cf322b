package proof

import (
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/bdmst/bdmst/model"
)

const none = -1

// network is a problem as one tree of limited depth, which hangs from a center: a
// candidate vertex, or an edge at one. Several roots, or one that has a cost or is a
// choice, hang from an added last vertex, the source, by links that weigh their costs.
type network struct {
	p                model.Problem
	n, source, depth int
	centerEdge       bool
	// These are by vertex. One with n ports has no limit, and a link to the source takes none.
	candidate, optional []bool
	cost                []float64
	ports               []int

	roots               map[int]model.Root // nil without a source
	required, forbidden map[model.Pair]bool
}

func lower(p model.Problem) *network {
	order := p.Graph.Order()
	net := &network{p: p, n: order, source: none, depth: min(p.Depth(), order-1), centerEdge: p.HasCenterEdge() && order > 1}
	centers, roots := p.Centers, p.AllRoots()
	if len(roots) == 1 && !roots[0].Optional && roots[0].Cost == 0 {
		centers = []int{roots[0].Vertex}
	} else if p.Rooted {
		net.source, net.n, net.depth, net.roots = order, order+1, net.depth+1, map[int]model.Root{}
		centers = []int{net.source}
	}
	net.candidate, net.optional = slices.Repeat([]bool{len(centers) == 0}, net.n), make([]bool, net.n)
	net.cost, net.ports = make([]float64, net.n), slices.Repeat([]int{net.n}, net.n)
	for _, v := range centers {
		net.candidate[v] = true
	}
	for v, site := range p.Sites {
		net.optional[v], net.cost[v] = site.Optional, site.Cost
	}
	for v := range order {
		if limit, ok := p.DegreeLimit(v); ok {
			net.ports[v] = min(limit, net.n)
		}
	}
	for _, root := range roots {
		if net.optional[root.Vertex] = net.optional[root.Vertex] && root.Optional; net.source != none {
			net.roots[root.Vertex] = root
		}
	}
	net.required, net.forbidden = map[model.Pair]bool{}, map[model.Pair]bool{}
	for _, e := range p.Required {
		net.required[e.Sorted()], net.optional[e.U], net.optional[e.V] = true, false, false
	}
	for _, e := range p.Forbidden {
		net.forbidden[e.Sorted()] = true
	}
	return net
}

func holds(pairs map[model.Pair]bool, u, v int) bool {
	return len(pairs) > 0 && pairs[model.Pair{U: u, V: v}.Sorted()]
}

func (net *network) isFixedRoot(v int) bool {
	root, ok := net.roots[v]
	return ok && !root.Optional
}

func (net *network) admits(u, v int, weight float64) bool {
	return (net.p.MaxWeight == nil || weight <= *net.p.MaxWeight) && !holds(net.forbidden, u, v)
}

// links yields the other end and the weight of each link at v that a plan may have.
func (net *network) links(v int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if v == net.source {
			for _, root := range net.p.Roots {
				if !yield(root.Vertex, root.Cost) {
					return
				}
			}
			return
		}
		for u, w := range net.p.Graph.Neighbors(v) {
			if net.admits(u, v, w) && !yield(u, w) {
				return
			}
		}
		if root, ok := net.roots[v]; ok {
			yield(net.source, root.Cost)
		}
	}
}

// degree counts the edges at v that a plan may have, up to most.
func (net *network) degree(v, most int) (count int) {
	for u := range net.links(v) {
		if count == most {
			break
		} else if u != net.source {
			count++
		}
	}
	return count
}

// hops returns the fewest links from any of the starts to each vertex, or math.MaxInt.
func (net *network) hops(starts ...int) []int {
	hops := slices.Repeat([]int{math.MaxInt}, net.n)
	for _, v := range starts {
		hops[v] = 0
	}
	for i := 0; i < len(starts); i++ {
		for u := range net.links(starts[i]) {
			if hops[u] == math.MaxInt {
				hops[u], starts = hops[starts[i]]+1, append(starts, u)
			}
		}
	}
	return hops
}

// centers yields the ends of each center, which are the same for a vertex, and the weight between them.
func (net *network) centers() iter.Seq[model.Edge] {
	return func(yield func(model.Edge) bool) {
		for u := range net.n {
			if !net.centerEdge {
				if net.candidate[u] && !yield(model.Edge{U: u, V: u}) {
					return
				}
				continue
			}
			for v, w := range net.links(u) {
				if u < v && (net.candidate[u] || net.candidate[v]) && !yield(model.Edge{U: u, V: v, Weight: w}) {
					return
				}
			}
		}
	}
}

func (net *network) name(v int) string {
	if v == net.source {
		return "the source"
	}
	return strconv.Quote(net.p.Graph.Label(v))
}
