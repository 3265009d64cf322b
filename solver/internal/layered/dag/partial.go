package dag

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bdmst/bdmst/internal/problem/structure"
	"github.com/bdmst/bdmst/model"
)

// BuildPartial returns a layered graph that lists only about the given number of
// cheapest arcs into each node, and its scale. It is good for a bound by dual
// ascent and for nothing else. It relaxes p, whose depth is at least 1: no edge
// is required, and an odd diameter becomes the next even one, which has no
// center edges to list.
func BuildPartial(ctx context.Context, p model.Problem, listed int) (*Graph, *Scale, error) {
	p.Required = nil
	if p.HasCenterEdge() {
		p.Diameter++
	}
	n, usable := p.Graph.Order(), structure.Usable(p)
	// The edges of a root follow those of the vertices.
	edges, cut := make([][]link, n+1), make([]bool, n)
	var all []link
	for v := range n {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		all = all[:0]
		for u, w := range usable.Neighbors(v) {
			all = append(all, link{int32(u), w})
		}
		if p.Rooted && v == p.Root {
			edges[n] = slices.Clone(all)
		}
		edges[v] = lightest(all, listed)
		cut[v] = len(edges[v]) < len(all)
	}
	scale := scaleFor(p, func(yield func(model.Edge) bool) {
		for _, links := range edges {
			for _, l := range links {
				if !yield(model.Edge{Weight: l.weight}) {
					return
				}
			}
		}
	}, math.Inf(1))

	g := &Graph{N: n, Depth: min(p.Depth(), n-1), neighbors: make([][]Arc, n), partial: make([]bool, n)}
	for v, links := range edges[:n] {
		g.neighbors[v], edges[v] = make([]Arc, len(links)), nil
		for i, l := range links {
			g.neighbors[v][i] = Arc{l.to, scale.plainCost(l.weight)}
		}
	}
	g.layer(p)
	g.partial = append(g.partial, slices.Repeat(cut, g.Depth)...)
	if p.Rooted {
		clear(g.In[n : 2*n])
		clear(g.partial[n : 2*n])
		for _, l := range edges[n] {
			g.In[n+int(l.to)] = []Arc{{int32(p.Root), scale.plainCost(l.weight)}}
		}
	}
	return g, scale, nil
}

type link struct {
	to     int32
	weight float64
}

// lightest returns about count links, and at most twice as many, lightest first.
// None of the others is lighter than the last. It overwrites links.
func lightest(links []link, count int) []link {
	// A sample with this many below the threshold finds it to within a fifth.
	const sampled = 25
	if stride := max(1, count/sampled); len(links) > count {
		var sample []float64
		for i := 0; i < len(links); i += stride {
			sample = append(sample, links[i].weight)
		}
		slices.Sort(sample)
		threshold := sample[count/stride-1]
		links = slices.DeleteFunc(links, func(l link) bool { return l.weight > threshold })
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.weight, b.weight) })
	return slices.Clone(links[:min(len(links), 2*count)])
}
